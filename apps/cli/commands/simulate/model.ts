import { MODELS } from "../../../../analysis/index.js";
import { type ModelEstimates, type ModelResult, model } from "../../../../commands/model.js";
import { FIELDS, type ModelRow, checkLoads } from "../../../../experiments/index.js";
import { describeSetup, flagOf } from "../../../../reports/index.js";
import { InputError, aligned, percent } from "../../../../support/index.js";
import { withExperiment, withFlagNames } from "../../flags/experiment.js";
import { NETWORK_AND_OVERRIDES, runFlags } from "../../flags/run.js";
import { fieldFlags } from "../../flags/table.js";
import { defineCommand, showResult } from "../../subcommand.js";
import { parseValues } from "../../sweep/axes.js";

export const MODEL_NAMES = MODELS.map(({ name }) => name);

export const MODEL_COMMAND = defineCommand({
  name: "model",
  arguments: NETWORK_AND_OVERRIDES,
  group: "simulate",
  summary: "Estimate throughput and latency from analytic models",
  examples: ["model omega --core slotted --packet-flits 1"],
  flags: () => ({
    "--model <name>": {
      help: `One of ${MODEL_NAMES.join(", ")} (default: each that applies)`,
      values: MODEL_NAMES,
    },
    "--loads <loads>": "As in 0.05:0.5:0.05 or 0.1,0.2",
    ...runFlags(),
    ...fieldFlags(["load"], { help: `${FIELDS.load.meaning} (default: ten, up to 1)` }),
  }),
  run(flags, network) {
    const { loads: text } = flags;
    if (text !== undefined && flags.load !== undefined)
      throw new InputError("give --load or --loads, but not both");
    const loads =
      text === undefined
        ? undefined
        : withFlagNames(() => checkLoads(parseValues("--loads", text, true) as number[]));
    const result = withExperiment(network, flags, (experiment, host) =>
      model(experiment, { ...host, loads, model: flags.model }),
    );
    return showResult(flags, result, modelReport, result.models.length > 0);
  },
});

/** The least and the most that a terminal receives, if they differ. */
function formatSpread({ byDestination = [] }: ModelRow): string {
  const [least, most] = [Math.min, Math.max].map((pick) =>
    byDestination.reduce((a, b) => pick(a, b), byDestination.at(0) ?? 0).toFixed(4),
  );
  return least === most ? "" : `${least} to ${most}`;
}

function formatTable(rows: readonly ModelRow[]): string[] {
  const columns: [string, (row: ModelRow) => string][] = [
    ["Offered", (row) => row.offeredLoad.toFixed(4)],
    ["Accepted", (row) => row.acceptedLoad.toFixed(4)],
    ["Latency", (row) => row.meanLatency?.toFixed(2) ?? "-"],
    ["Dropped", (row) => percent(row.droppedFraction, (value) => value.toFixed(2))],
  ];
  if (rows.some(formatSpread)) columns.push(["By destination", formatSpread]);
  if (rows.some(({ unsettled }) => unsettled))
    columns.push(["", (row) => (row.unsettled ? "did not converge" : "")]);
  const cells = rows.map((row) => columns.map(([, cell]) => cell(row)));
  return aligned([columns.map(([heading]) => heading), ...cells], [...columns.keys()]);
}

const formatFlags = ({ chosen }: ModelEstimates): string =>
  Object.entries(chosen)
    .map(([name, value]) => `${flagOf(name)} ${String(value)}`)
    .join(" ");

function areSame(rows: readonly ModelRow[], others: readonly ModelRow[]): boolean {
  const figures = ["acceptedLoad", "meanLatency", "droppedFraction"] as const;
  return rows.every(
    (row, at) =>
      formatSpread(row) === formatSpread(others[at]) &&
      figures.every((figure) => Math.abs((row[figure] ?? -1) - (others[at][figure] ?? -1)) < 1e-6),
  );
}

function modelLines(each: ModelEstimates, at: number, all: readonly ModelEstimates[]): string[] {
  const { name, summary, source, assumptions, rows } = each;
  const flags = formatFlags(each);
  const twin = all.slice(0, at).find((other) => areSame(other.rows, rows));
  return [
    "",
    `${name}${flags && `, with ${flags}`}: ${summary}`,
    ...[
      ...(twin ? [`Its figures are the same as those of ${twin.name}.`] : formatTable(rows)),
      ...assumptions,
      `From ${source}.`,
    ].map((line) => `  ${line}`),
  ];
}

function modelReport({ models, unfit, experiment }: ModelResult): string[] {
  const setup = describeSetup([experiment]).join(", ");
  const needs = aligned(unfit.map(({ name, reason }) => [`  ${name}`, reason]));
  const none = unfit.length + models.length > 1 ? "No model applies" : "The model does not apply";
  if (models.length === 0)
    return [
      `${none} to ${setup}:`,
      ...needs,
      "",
      "For any network, flitwork verify gives a bound on throughput, and flitwork route a lone packet's latency.",
    ];
  const flags = formatFlags(models[0]);
  return [
    `Estimates for ${setup}. Loads are in flits per terminal per cycle, and latencies in cycles.`,
    ...(flags
      ? [`${none} to these routers as they are, so options were chosen, as shown after each name.`]
      : []),
    ...models.flatMap(modelLines),
    ...(needs.length > 0 ? ["", "These do not apply:", ...needs] : []),
    "",
    `To compare with a simulation, give flitwork sweep the same options, and ${flags && `${flags} `}--model ${models[0].name}`,
  ];
}
