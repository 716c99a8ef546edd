import type { Command } from "commander";
import { type SizeOptions, size } from "../../../commands/index.js";
import { FIELDS, type Settings } from "../../../experiments/index.js";
import { numberOrText, sizeReport } from "../../../reports/index.js";
import {
  type Flags,
  addFirmwareOptions,
  addOverrides,
  addSettings,
  host,
  withExperiment,
} from "../flags/experiment.js";
import { MATRIX_FLAG, TRACE_FLAG } from "../flags/traffic.js";
import { printWarnings } from "../host/errors.js";
import { ProgressLine } from "../host/progress.js";
import { EXIT, print, printJson } from "../host/terminal.js";

type SizeFlags = Flags & Pick<SizeOptions, "latency" | "latencyOf" | "method" | "anyFaults">;

export function addSize(program: Command, exit: (code: number) => void): Command {
  const command = addOverrides(program.command("size <network>"))
    .description("Size each router's handlers, and find the clock that a load and latency need")
    .option("--latency <cycles>", "Find the least --ipc that meets this at --load", numberOrText)
    .option("--latency-of <figure>", "mean, p50, p95, p99 or max (default: mean)")
    .option("--method <method>", "Size what synth writes by this method: shortest or up-down")
    .option(
      "--any-faults <n>",
      "Also size what synth writes for every set of n failed links",
      numberOrText,
    );
  addFirmwareOptions(command)
    .option("--traffic <pattern>", "A pattern from flitwork list (default: uniform)")
    .option(...MATRIX_FLAG)
    .option(...TRACE_FLAG)
    .option("--load <flits>", "Find the least --ipc that carries this", numberOrText);
  const settings = (Object.keys(FIELDS) as (keyof Settings)[]).filter(
    (name) => name !== "routingDelay",
  );
  return addSettings(command, settings).action((network: string, flags: SizeFlags) => {
    const { latency, latencyOf, method, anyFaults } = flags;
    const progress = new ProgressLine();
    const result = withExperiment(network, flags, (experiment) =>
      size(experiment, {
        ...host(),
        latency,
        latencyOf,
        method,
        anyFaults,
        onProgress: ({ stage, done, total }) => progress.show(stage, done, total),
      }),
    );
    progress.clear();
    printWarnings(result.proof.warnings);
    if (flags.json) printJson(result);
    else print(sizeReport(result));
    exit(result.passed ? EXIT.done : EXIT.fault);
  });
}
