import type { Command } from "commander";
import { routesHold } from "../../../analysis/index.js";
import { type SynthOptions, synth } from "../../../commands/index.js";
import { verifyReport } from "../../../reports/index.js";
import { InputError } from "../../../support/index.js";
import {
  type Flags,
  addOverrides,
  addSettings,
  host,
  withExperiment,
} from "../flags/experiment.js";
import { addFaultFlags } from "../flags/faults.js";
import { graphFileFrom } from "../flags/network-argument.js";
import { isFile, isSameFile } from "../host/files.js";
import { checkWritable, writeFiles } from "../host/output-files.js";
import { ProgressLine } from "../host/progress.js";
import { EXIT, print, printError, printJson, writeOutput } from "../host/terminal.js";

interface SynthFlags extends Flags, Pick<SynthOptions, "method"> {
  readonly output?: string;
}

export function addSynth(program: Command, exit: (code: number) => void): Command {
  const command = addOverrides(program.command("synth <network>"))
    .description("Write deadlock-free firmware for any connected network, and prove it")
    .option("-o, --output <file>", "Write it to this file (default: standard output)")
    .option(
      "--method <method>",
      "shortest, in as few classes as can be found, or up-down, in one (default: shortest, if it is small and takes at most 4)",
    );
  return addSettings(addFaultFlags(command), ["vcs"]).action(
    (network: string, flags: SynthFlags) => {
      const file = flags.output === "-" ? undefined : flags.output;
      if (file !== undefined && isFile(network) && isSameFile(file, network))
        throw new InputError(`--output: that would overwrite ${file}; choose another name`);
      if (file !== undefined) checkWritable(file);
      const progress = new ProgressLine();
      const options: SynthOptions = {
        ...host(),
        method: flags.method,
        onProgress: ({ stage, done, total }) => progress.show(stage, done, total),
      };
      const result = withExperiment(network, flags, (experiment) =>
        synth(experiment, options, graphFileFrom(file, network)),
      );
      progress.clear();
      const { proof, source, summary } = result;
      // Losses that no firmware could prevent are in the report, and are no reason to keep this back.
      const isSound = routesHold(proof);
      const files = file !== undefined && isSound ? [file] : [];
      writeFiles(files.map((path) => [path, source]));
      const program = file ?? proof.program;
      const cost = proof.cost && {
        ...proof.cost,
        neverRan: proof.cost.neverRan.map((word) => ({ ...word, file: program })),
      };
      const report = [
        `Synthesised ${summary}.`,
        ...verifyReport({ ...proof, program, cost }),
        ...files.map((path) => `Wrote ${path}`),
      ];
      if (flags.json) printJson({ ...result, files });
      else if (file !== undefined || !isSound) print(report);
      else {
        writeOutput(source);
        printError((proof.passed ? report.slice(0, 2) : report).join("\n"));
      }
      exit(isSound ? EXIT.done : EXIT.fault);
    },
  );
}
