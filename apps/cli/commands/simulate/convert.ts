import { standalone } from "../../../../experiments/index.js";
import { withExperiment } from "../../flags/experiment.js";
import { NETWORK_AND_OVERRIDES, runFlags } from "../../flags/run.js";
import { checkOutputs, experimentText, writeFiles } from "../../host/output-files.js";
import { EXIT, print, printJson, writeOutput } from "../../host/terminal.js";
import { defineCommand } from "../../subcommand.js";

export const CONVERT_COMMAND = defineCommand({
  name: "convert",
  arguments: NETWORK_AND_OVERRIDES,
  group: "simulate",
  summary: "Write a BookSim2 file, a graph or flags as an experiment file",
  examples: ["convert mesh:k=4 --load 0.2 -o experiment.yaml"],
  flags: () => ({
    "-o, --output <file>": "Write it there; as JSON if the name ends in .json",
    ...runFlags(),
  }),
  run(flags, network) {
    const output = flags.output === "-" ? undefined : flags.output;
    checkOutputs({ output }, [network, ...(flags.overrides ?? [])]);
    const experiment = withExperiment(network, flags, standalone);
    const text = experimentText(experiment, output);
    if (output !== undefined) writeFiles([[output, text]]);
    if (flags.json) printJson(experiment);
    else if (output === undefined) writeOutput(text);
    else print(`Wrote ${output}`);
    return EXIT.done;
  },
});
