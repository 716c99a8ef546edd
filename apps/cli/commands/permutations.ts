import type { Command } from "commander";
import { permutations } from "../../../commands/index.js";
import { numberOrText, permutationsReport } from "../../../reports/index.js";
import { InputError } from "../../../support/index.js";
import {
  type Flags,
  addFirmwareOptions,
  addSettings,
  host,
  withExperiment,
} from "../flags/experiment.js";
import { MATRIX_FLAG } from "../flags/traffic.js";
import { printWarnings } from "../host/errors.js";
import { ProgressLine } from "../host/progress.js";
import { EXIT, print, printJson } from "../host/terminal.js";

interface PermutationFlags extends Flags {
  readonly permutation?: string;
  readonly count?: boolean;
  readonly samples?: number;
}

/** As in `0,2,1,3` or `[0 2 - 3]`. What is no number is left as text, to be refused. */
function listOf(text: string): (number | null)[] {
  return (text.match(/[^\s,;[\]()]+/g) ?? []).map((word) =>
    word === "-" || word === "null" ? null : (numberOrText(word) as number),
  );
}

export function addPermutations(program: Command, exit: (code: number) => void): Command {
  const command = addFirmwareOptions(
    program
      .command("permutations <network>")
      .description("Say which permutations cross in one pass, and count them"),
  )
    .option("--traffic <pattern>", "Test this pattern (default: each that is a permutation)")
    .option("--permutation <list>", "Test these destinations, as in 0,2,1,3; - sends nothing")
    .option(...MATRIX_FLAG)
    .option("--count", "Count those that pass (default: unless one is tested)")
    .option("--no-count", "Do not count them")
    .option("--samples <n>", "Count by sampling this many at random", numberOrText);
  return addSettings(command, ["sharedBus", "partitions", "instructionBudget", "seed"]).action(
    (network: string, flags: PermutationFlags) => {
      const { permutation, count, samples } = flags;
      if (permutation !== undefined && (flags.traffic ?? flags.matrixFile) !== undefined)
        throw new InputError(
          `--permutation and ${flags.traffic === undefined ? "--matrix-file" : "--traffic"} each give the permutation; use one`,
        );
      const progress = new ProgressLine();
      const result = withExperiment(network, flags, (experiment) =>
        permutations(experiment, {
          ...host(),
          permutation: permutation === undefined ? undefined : listOf(permutation),
          count,
          samples,
          onProgress: ({ stage, done, total }) => progress.show(stage, done, total),
        }),
      );
      progress.clear();
      printWarnings(result.warnings);
      if (flags.json) printJson(result);
      else print(permutationsReport(result));
      exit(result.passes === undefined || result.passes ? EXIT.done : EXIT.fault);
    },
  );
}
