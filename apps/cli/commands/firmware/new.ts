import { starterProgram } from "../../../../commands/new.js";
import { resolveNetwork } from "../../../../experiments/index.js";
import { asTyped } from "../../../../reports/index.js";
import { InputError } from "../../../../support/index.js";
import { networkName } from "../../../../topology/index.js";
import { withExperiment } from "../../flags/experiment.js";
import { graphFileFrom } from "../../flags/network-argument.js";
import { programNames } from "../../flags/run.js";
import { isFile } from "../../host/files.js";
import { writeFiles } from "../../host/output-files.js";
import { defineCommand, showResult } from "../../subcommand.js";

export const NEW_COMMAND = defineCommand({
  name: "new",
  arguments: "<network> <file>",
  group: "firmware",
  summary: "Start a program from a bundled or a synthesised one",
  examples: ["new mesh:k=4 mine.rasm"],
  flags: () => ({
    "--program <name>": { help: "The bundled program to start from", values: programNames() },
    "--force": "Replace the file if it exists",
  }),
  run(flags, argument, file) {
    const graphFile = graphFileFrom(file, argument);
    const [spec, source] = withExperiment(argument, {}, (experiment, host) => {
      const spec = resolveNetwork(experiment, host);
      return [spec, starterProgram(spec, flags.program, graphFile)] as const;
    });
    const network = typeof spec === "string" ? spec : asTyped(argument);
    if (isFile(file) && !flags.force)
      throw new InputError(
        `${file} already exists; choose another name, or add --force to replace it`,
      );
    writeFiles([[file, source]]);
    const typed = asTyped(file);
    const standsAlone =
      /\.rasm$/i.test(file) && (typeof spec === "string" || !/^\.topology graph$/m.test(source));
    const target = standsAlone ? typed : `${network} --program ${typed}`;
    const next = [
      `asm ${typed} --listing`,
      `route ${target} 0 1 --trace`,
      `run ${target}`,
      `describe ${network}`,
    ];
    return showResult(flags, { file, network: networkName(spec), source }, () => [
      `Wrote ${file}. Edit it, and then try:`,
      ...next.map((command) => `  flitwork ${command}`),
    ]);
  },
});
