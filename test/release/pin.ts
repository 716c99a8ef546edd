/** `npm run pin`: stores a file of each format, and the command line's flags and fields, under this release's version. */
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeFragment } from "../../apps/workbench/workspace/link.js";
import { VERSION } from "../../index.js";
import { ROOT, flitwork, inFolder } from "../helpers.js";
import { CALLS, commandNames, fieldsOf, flagsOf } from "./surface.js";

const folder = join(ROOT, "test/fixtures/releases", VERSION);
if (existsSync(folder)) throw new Error(`${VERSION} is pinned already; raise the version first`);
mkdirSync(folder, { recursive: true });

const save = (name, text) => writeFileSync(join(folder, name), text);
const saveJson = (name, data) => save(name, `${JSON.stringify(data, null, 2)}\n`);
function output(command) {
  const { status, stdout, stderr } = flitwork(command, folder);
  if (status !== 0) throw new Error(`flitwork ${command}: ${stderr}`);
  return stdout;
}

output("new mesh:k=4 program.rasm --program mesh-adaptive");
output("asm program.rasm -o image.json");
output("asm program.rasm -o rom.hex");
output(
  "convert program.rasm --load 0.1 --traffic transpose --fail-link 5:0 --cycles 500 -o experiment.yaml",
);
save("result.json", output("run experiment.yaml --json"));
output("sweep mesh:k=3 --vary vcs=1,2 --loads 0.1,0.9 --cycles 300 --out sweep");
// These are drawn again from the rest.
for (const name of readdirSync(join(folder, "sweep")))
  if (/\.(svg|html)$/.test(name)) rmSync(join(folder, "sweep", name));
const program = {
  name: "program.rasm",
  source: readFileSync(join(folder, "program.rasm"), "utf8"),
};
const work = {
  experiment: {
    network: "mesh:k=4,n=2",
    program,
    load: 0.1,
    faults: [{ cycle: 0, router: 5, port: 0 }],
  },
  pair: [1, 14],
  breakpoints: [{ file: program.name, line: 20 }],
};
saveJson("link.json", work);
save("link.txt", `${await encodeFragment(work)}\n`);

const listed = (names, of) => Object.fromEntries(names.map((name) => [name, of(name).join(" ")]));
saveJson("flags.json", listed(commandNames(), flagsOf));
inFolder({}, (scratch) =>
  saveJson(
    "fields.json",
    listed(CALLS, (call) => fieldsOf(call, scratch)),
  ),
);
