import type { Command } from "commander";
import { printExperiment, standalone } from "../../../experiments/index.js";
import { type Flags, host, withExperiment } from "../flags/experiment.js";
import { addRunFlags } from "../flags/run.js";
import { checkOutputs, writeFiles } from "../host/output-files.js";
import { print, printJson, writeOutput } from "../host/terminal.js";

interface ConvertFlags extends Flags {
  readonly output?: string;
  readonly json?: boolean;
}

export function addConvert(program: Command): Command {
  const command = program
    .command("convert <network>")
    .description("Write a BookSim2 file, a graph or a command line as an experiment in YAML")
    .option("-o, --output <file>", "Write it there; as JSON if the name ends in .json");
  return addRunFlags(command).action((network: string, flags: ConvertFlags) => {
    const { output, json } = flags;
    checkOutputs({ output }, [network, ...(flags.overrides as string[])]);
    const experiment = withExperiment(network, flags, (given) => standalone(given, host()));
    const text = printExperiment(experiment, /\.json$/i.test(output ?? "") ? "json" : "yaml");
    if (output !== undefined) writeFiles([[output, text]]);
    if (json) printJson(experiment);
    else if (output === undefined) writeOutput(text);
    else if (output !== "-") print(`Wrote ${output}`);
  });
}
