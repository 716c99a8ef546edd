import { LATENCY_FIGURES, type SizeOptions, size } from "../../../../commands/index.js";
import { FIELD_NAMES } from "../../../../experiments/index.js";
import { numberOrText, sizeReport } from "../../../../reports/index.js";
import { NETWORK_AND_OVERRIDES, firmwareFlags } from "../../flags/run.js";
import type { Flags } from "../../flags/table.js";
import { trafficFlags } from "../../flags/traffic.js";
import { printWarnings } from "../../host/errors.js";
import { type Subcommand, analyse, showResult } from "../../subcommand.js";

type SizeFlags = Flags & Pick<SizeOptions, "latency" | "latencyOf" | "method" | "anyFaults">;

export const SIZE_COMMAND: Subcommand<SizeFlags> = {
  name: "size",
  arguments: NETWORK_AND_OVERRIDES,
  group: "analyse",
  summary: "Size the handlers, and find the clock for a load and latency",
  examples: ["size ring:k=8 --load 0.2 --latency 40"],
  flags: () => ({
    "--latency <cycles>": {
      help: "Find the least --ipc that meets this at --load",
      parse: numberOrText,
    },
    "--latency-of <figure>": {
      help: "mean, p50, p95, p99 or max (default: mean)",
      values: LATENCY_FIGURES,
    },
    "--method <shortest|up-down>": "Size what synth writes by this method",
    "--any-faults <n>": {
      help: "Also size what synth writes for every set of n failed links",
      parse: numberOrText,
    },
    ...trafficFlags(),
    ...firmwareFlags(FIELD_NAMES.filter((name) => name !== "routingDelay")),
    "--load <flits>": { help: "Find the least --ipc that carries this", parse: numberOrText },
  }),
  run(flags, network) {
    const { latency, latencyOf, method, anyFaults } = flags;
    const result = analyse(network, flags, (experiment, options) =>
      size(experiment, { ...options, latency, latencyOf, method, anyFaults }),
    );
    printWarnings(result.proof.warnings);
    return showResult(flags, result, sizeReport, result.passed);
  },
};
