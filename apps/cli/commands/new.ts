import type { Command } from "commander";
import { starterProgram } from "../../../commands/index.js";
import { networkOf } from "../../../experiments/index.js";
import { asTyped } from "../../../reports/index.js";
import { InputError } from "../../../support/index.js";
import { networkName } from "../../../topology/index.js";
import { host, withExperiment } from "../flags/experiment.js";
import { graphFileFrom } from "../flags/network-argument.js";
import { isFile } from "../host/files.js";
import { writeFiles } from "../host/output-files.js";
import { print, printJson } from "../host/terminal.js";

interface NewFlags {
  readonly program?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function addNew(program: Command): Command {
  return program
    .command("new <network> <file>")
    .description("Start a program from the bundled one, or for a graph from a synthesised one")
    .option("--program <name>", "The bundled program to start from")
    .option("--force", "Replace the file if it exists")
    .action((argument: string, file: string, flags: NewFlags) => {
      const graphFile = graphFileFrom(file, argument);
      const [spec, source] = withExperiment(argument, {}, (experiment) => {
        const spec = networkOf(experiment, host());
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
      if (flags.json) printJson({ file, network: networkName(spec), source });
      else
        print([
          `Wrote ${file}. Edit it, and then try:`,
          ...next.map((command) => `  flitwork ${command}`),
        ]);
    });
}
