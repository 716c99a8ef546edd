import { permutations } from "../../../../commands/permutations/permutations.js";
import { fieldsTagged } from "../../../../experiments/index.js";
import { permutationsReport } from "../../../../reports/index.js";
import { InputError, numberOrText } from "../../../../support/index.js";
import { firmwareFlags } from "../../flags/run.js";
import { numeric } from "../../flags/table.js";
import { patternFlags } from "../../flags/traffic.js";
import { analyse, defineCommand, showResult } from "../../subcommand.js";

/** Reads `0,2,1,3` or `[0 2 - 3]`. Any other word is left as text, for the library to refuse. */
function parsePermutation(text: string): (number | null)[] {
  return (text.match(/[^\s,;[\]()]+/g) ?? []).map((word) =>
    word === "-" || word === "null" ? null : (numberOrText(word) as number),
  );
}

export const PERMUTATIONS_COMMAND = defineCommand({
  name: "permutations",
  arguments: "<network>",
  group: "analyse",
  summary: "Say which permutations cross in one pass, and count them",
  examples: ["permutations omega:n=3"],
  flags: () => ({
    "--permutation <list>": "Test these destinations, as in 0,2,1,3; - sends nothing",
    "--count": "Count those that pass (default: unless one is tested)",
    "--no-count": "Do not count them",
    "--samples <n>": numeric("Count by sampling this many at random"),
    ...patternFlags("Test this pattern (default: each that is a permutation)"),
    ...firmwareFlags(["sharedBus", ...fieldsTagged("routes")]),
  }),
  run(flags, network) {
    const { permutation, count, samples } = flags;
    if (permutation !== undefined && (flags.traffic ?? flags.matrixFile) !== undefined)
      throw new InputError(
        `--permutation and ${flags.traffic === undefined ? "--matrix-file" : "--traffic"} each give the permutation; use one`,
      );
    const list = permutation === undefined ? undefined : parsePermutation(permutation);
    const result = analyse(network, flags, (experiment, options) =>
      permutations(experiment, { ...options, permutation: list, count, samples }),
    );
    const hasPassed = result.passes === undefined || !!result.passes;
    return showResult(flags, result, permutationsReport, hasPassed);
  },
});
