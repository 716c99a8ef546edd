/** A build step. It parses the bundled programs, and runs the usual commands so that the functions which they need are compiled. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BYTECODE, loadBundle } from "./bundle.js";

const COMMANDS = [
  "asm torus --listing",
  "exec figure-8 --set R1=10 --trace",
  "route mesh 0 9 --trace",
  "verify mesh:k=3",
  "run torus:k=3 --cycles 100",
  "run mesh:k=2 --cycles 100 --routing-delay 1 --json",
];

async function save(): Promise<void> {
  const [{ main, saveParses }, script] = loadBundle(__dirname, require);
  saveParses();
  for (const command of COMMANDS) {
    if ((await main(command.split(" "))) !== 0) throw new Error(`flitwork ${command} failed`);
  }
  writeFileSync(join(__dirname, BYTECODE), script.createCachedData());
}

void save();
