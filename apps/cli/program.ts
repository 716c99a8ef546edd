import { Command } from "commander";
import { VERSION } from "../../experiments/index.js";
import { addAsm } from "./commands/asm.js";
import { addConvert } from "./commands/convert.js";
import { addDebug } from "./commands/debug.js";
import { addDescribe } from "./commands/describe.js";
import { addDiagnose } from "./commands/diagnose.js";
import { addDisasm } from "./commands/disasm.js";
import { addDistance } from "./commands/distance.js";
import { addExec } from "./commands/exec.js";
import { addList } from "./commands/list.js";
import { addModel } from "./commands/model.js";
import { addMultiply } from "./commands/multiply.js";
import { addNew } from "./commands/new.js";
import { addPermutations } from "./commands/permutations.js";
import { addReliability } from "./commands/reliability.js";
import { addReport } from "./commands/report.js";
import { addRoute } from "./commands/route.js";
import { addRun } from "./commands/run.js";
import { addSize } from "./commands/size.js";
import { addSourceRoute } from "./commands/source-route.js";
import { addStudy } from "./commands/study.js";
import { addSweep } from "./commands/sweep.js";
import { addSynth } from "./commands/synth.js";
import { addTables } from "./commands/tables.js";
import { addTwins } from "./commands/twins.js";
import { addVerify } from "./commands/verify.js";
import { addWorkbench } from "./commands/workbench.js";
import { EXAMPLES, FIRST_STEPS, examplesText } from "./examples.js";
import { writeError, writeOutput } from "./host/terminal.js";

const HINTS = `
A NETWORK is a topology with optional parameters (mesh, mesh:k=16,n=2), an
experiment file (.yaml, .json), a BookSim2 file (.cfg), a graph (.dot, .anynet,
.csv), or a .rasm file that names its .topology.
${examplesText("Try", FIRST_STEPS)}`;

type Name = keyof typeof EXAMPLES;

const COMMANDS: Record<Name, (program: Command, exit: (code: number) => void) => Command> = {
  list: addList,
  describe: addDescribe,
  new: addNew,
  asm: addAsm,
  disasm: addDisasm,
  exec: addExec,
  route: addRoute,
  "source-route": addSourceRoute,
  verify: addVerify,
  permutations: addPermutations,
  reliability: addReliability,
  diagnose: addDiagnose,
  distance: addDistance,
  twins: addTwins,
  tables: addTables,
  run: addRun,
  sweep: addSweep,
  report: addReport,
  model: addModel,
  multiply: addMultiply,
  debug: addDebug,
  convert: addConvert,
  synth: addSynth,
  size: addSize,
  study: addStudy,
  workbench: addWorkbench,
};

/** Each command gives its exit code to `exit`. If one is `named`, the others are left out, since their flags slow each start. */
export function createProgram(exit: (code: number) => void, named = ""): Command {
  const program = new Command("flitwork")
    .description("Write routing programs, and run them on interconnection networks.")
    .version(VERSION)
    .addHelpText("after", HINTS)
    .exitOverride()
    .configureOutput({ writeOut: writeOutput, writeErr: writeError, outputError: () => {} });
  for (const name of (Object.hasOwn(COMMANDS, named) ? [named] : Object.keys(COMMANDS)) as Name[])
    COMMANDS[name](program, exit)
      .option("--json", "Print one JSON document")
      .addHelpText("after", examplesText("Examples", EXAMPLES[name]));
  return program;
}
