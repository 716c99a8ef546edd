/** What the command line offers to scripts. */
import { join } from "node:path";
import { ROOT, flitwork } from "../helpers.js";

const matrix = (name) => join(ROOT, `examples/matrix-${name}.csv`);

export const CALLS = [
  "list",
  "describe mesh:k=3",
  "new mesh:k=3 mine.rasm",
  "asm mine.rasm -o rom.hex",
  "disasm rom.hex",
  "exec figure-8 --set R1=10 --trace",
  "route mesh:k=3 0 8 --trace",
  "source-route bmin 0 31",
  "verify ring:k=4 --program ring-no-dateline --witness hang.yaml",
  "run hang.yaml",
  "run mesh:k=3 --cycles 300",
  "sweep mesh:k=3 --loads 0.1 --cycles 300 --jobs 1",
  "permutations omega:n=2",
  "reliability omega:n=2",
  "diagnose mesh:k=3 --fail-link 4:0",
  "distance omega:n=2",
  "twins fat-tree:k=4,n=2",
  "tables mesh:k=3",
  "model omega:n=2 --core slotted --packet-flits 1",
  "multiply A B",
  "convert mesh:k=3",
  "synth mesh:k=3",
  "size ring:k=4 --load 0.2 --cycles 300",
  "study collinear-matrix-array",
];

/** In the order of `flitwork --help`. */
export function commandNames() {
  return flitwork("--help").stdout.match(/(?<=^ {2})(?!help|flitwork)[a-z][a-z-]*/gm);
}

export function flagsOf(command) {
  return flitwork([command, "--help-all"]).stdout.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm);
}

function pathsIn(value, path) {
  if (Array.isArray(value)) return value.flatMap((item) => pathsIn(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [path];
  return Object.entries(value).flatMap(([name, item]) => pathsIn(item, `${path}.${name}`));
}

/** Such as `.path[].router`. */
export function fieldsOf(call, folder) {
  const words = call
    .split(" ")
    .map((word) => (/^[AB]$/.test(word) ? matrix(word.toLowerCase()) : word));
  return [...new Set(pathsIn(flitwork([...words, "--json"], folder).json, ""))];
}
