/** A build step. It saves what need not be worked out at each start, and runs the usual commands so that the functions which they need are compiled. */
import { writeFileSync } from "node:fs";
import v8 from "node:v8";
import { loadBundle, scripts } from "./bundle.js";

const COMMANDS = {
  cli: [
    "--help",
    "list",
    "describe mesh",
    "convert mesh:k=2",
    "distance mesh:k=2",
    "model crossbar:k=2 --load 0.1",
  ],
  everyday: [
    "asm torus --listing",
    "exec figure-8 --set R1=10 --trace",
    "route mesh 0 9 --trace",
    "verify mesh:k=3",
    "run torus:k=3 --cycles 100 --traffic transpose",
    "run mesh:k=2 --cycles 100 --routing-delay 1 --json",
    "run examples/three-packets.yaml",
    "asm examples/sidestep.rasm",
  ],
};

async function save(): Promise<void> {
  // Bytecode is marked with V8's flags, and would be refused at every start if a command had changed one here.
  v8.setFlagsFromString = () => {};
  loadBundle("cli", __dirname, require).saveAll();
  for (const bundle of ["cli", "everyday"] as const) {
    const { main } = loadBundle(bundle, __dirname, require);
    for (const command of COMMANDS[bundle])
      if ((await main(command.split(" "))) !== 0) throw new Error(`flitwork ${command} failed`);
  }
  for (const [path, script] of scripts) writeFileSync(path, script.createCachedData());
}

void save();
