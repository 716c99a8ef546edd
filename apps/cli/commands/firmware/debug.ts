import { build } from "../../../../commands/asm/assemble.js";
import {
  type Debuggee,
  Debugger,
  type Session,
  loneHandler,
  network as networkSubject,
} from "../../../../debugger/index.js";
import { type ExperimentInput, loadProgram } from "../../../../experiments/index.js";
import { splitLines } from "../../../../isa/index.js";
import { flagOf } from "../../../../reports/index.js";
import { InputError } from "../../../../support/index.js";
import { parseNetwork } from "../../../../topology/index.js";
import { Console } from "../../debug/console.js";
import { parseSettings, withExperiment } from "../../flags/experiment.js";
import { NETWORK_AND_OVERRIDES, runFlags, runFlagsByName } from "../../flags/run.js";
import { type Flags, repeatable } from "../../flags/table.js";
import { readText } from "../../host/files.js";
import { host } from "../../host/host.js";
import { defineCommand } from "../../subcommand.js";

export const DEBUG_COMMAND = defineCommand({
  name: "debug",
  arguments: NETWORK_AND_OVERRIDES,
  group: "firmware",
  summary: "Step through a handler, a packet or a run, in both directions",
  examples: ["debug mesh --packet 0:63"],
  flags: () => ({
    "--set <name=value>": repeatable(
      "Debug a lone handler, with a register or a name set as in exec",
    ),
    "--script <file>": "Take the commands from a file",
    "--ex <command>": repeatable("Run this command first; may be repeated"),
    ...runFlags(),
    "--packet <src:dest>": "Send only this one packet",
  }),
  async run(flags, network) {
    const { script, ex = [], json = false } = flags;
    const text = script === undefined ? undefined : readText(script).replace(/\r?\n$/, "");
    const console = new Console(openSession(network, flags, flags.set), json);
    for (const line of ex) await console.execute(line, "--ex");
    if (text === undefined) await console.readInput();
    else await console.runScript(splitLines(text), script ?? "");
    return console.close();
  },
});

function openSession(network: string, flags: Flags, set: string[] | undefined): Session {
  const chosen: Session["chosen"] = {};
  return withExperiment(network, flags, (first) => {
    // A reload reads an experiment's file again, as the program may be in it. Standard input can be read only once.
    const experiment = (): ExperimentInput => ({
      ...(network === "-" ? first : withExperiment(network, flags, (again) => again)),
      ...chosen,
    });
    const isLone = set !== undefined || (first.network === undefined && hasNoNetwork(first));
    const subject = isLone ? lone(experiment, flags, set) : networkSubject(experiment, host());
    return { debug: new Debugger(subject), chosen, isAtFault: false, displays: [] };
  });
}

function hasNoNetwork({ program }: ExperimentInput): boolean {
  return program !== undefined && build(program, host()).image?.network === null;
}

function lone(experiment: () => ExperimentInput, flags: Flags, set: string[] = []): Debuggee {
  const { network, seed, instructionBudget } = experiment();
  const usable = ["network", "program", "seed", "instructionBudget"];
  const idle = [...runFlagsByName().keys()].find((name) => name in flags && !usable.includes(name));
  if (idle)
    throw new InputError(
      `${flagOf(idle)} needs a network, but this is a lone handler, as it has --set or no .topology`,
    );
  const program = (): NonNullable<ExperimentInput["program"]> =>
    experiment().program ??
    (typeof network === "object"
      ? loadProgram({ network }, host()).embedded
      : parseNetwork(network ?? "").topology);
  const options = { ...host(), network, seed, instructionBudget, set: parseSettings(set) };
  return loneHandler(program, options);
}
