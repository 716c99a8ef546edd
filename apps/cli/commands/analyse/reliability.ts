import { RELIABILITY_OPTIONS } from "../../../../commands/reliability/options.js";
import { reliability } from "../../../../commands/reliability/reliability.js";
import { fieldsTagged } from "../../../../experiments/index.js";
import { reliabilityReport } from "../../../../reports/index.js";
import { parseInteger } from "../../../../support/index.js";
import { NETWORK_AND_OVERRIDES, firmwareFlags } from "../../flags/run.js";
import { malformed, numeric } from "../../flags/table.js";
import { analyse, defineCommand, showResult } from "../../subcommand.js";

function parsePair(text: string): (number | undefined)[] {
  const pair = text.split(/:|,|->/).map(parseInteger);
  if (pair.length === 2 && !pair.includes(undefined)) return pair;
  throw malformed("--pair", text, "SRC:DEST, as in 0:63");
}

export const RELIABILITY_COMMAND = defineCommand({
  name: "reliability",
  arguments: NETWORK_AND_OVERRIDES,
  group: "analyse",
  summary: "Find pairs served and time to failure under random faults",
  examples: ["reliability extra-stage-cube:n=3"],
  flags: () => ({
    "--parts <links|routers|both>": "What can fail (default: links)",
    "--spare-terminal-routers": "Routers that hold a terminal never fail",
    "--probability <p>": numeric("That each part has failed (default: 0.01)"),
    "--fault-count <n>": numeric("Or: just this many parts have failed"),
    "--time <t>": numeric("Or: parts have been failing for this long"),
    "--failure-rate <rate>": numeric(
      "Of one part, per hour (default: times are in a part's mean lifetimes)",
    ),
    "--pair <src:dest>": {
      help: "For terminal reliability (default: the first terminal, and the furthest from it)",
      parse: parsePair,
    },
    "--samples <n>": numeric("Draw this many (default: as many as are quick)"),
    "--exact": "Try every set of faults, even if that is slow",
    ...firmwareFlags(fieldsTagged("routes")),
  }),
  run(flags, network) {
    const given = Object.keys(RELIABILITY_OPTIONS).map((name) => [name, flags[name]] as const);
    const result = analyse(network, flags, (experiment, options) =>
      reliability(experiment, { ...options, ...Object.fromEntries(given) }),
    );
    return showResult(flags, result, reliabilityReport);
  },
});
