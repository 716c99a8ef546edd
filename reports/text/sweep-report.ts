/** A sweep's table and plot, for a terminal. */
import {
  type Curve,
  type CurveRow,
  type Point,
  type SweepResult,
  createNamer,
  unfitLines,
} from "../../experiments/index.js";
import {
  aligned,
  consecutive,
  groupBy,
  grouped,
  largestOf,
  percent,
  present,
  significant,
  upTo,
} from "../../support/index.js";
import { modelColumns, optionalColumns } from "../curve-columns.js";
import { describeLimits, describeRepeats, describeTiming } from "../descriptions.js";
import { resourceText } from "../resources.js";
import { faultLines } from "./faults.js";

const [WIDTH, HEIGHT] = [64, 16];
const MARKS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const markOf = (curve: number): string => MARKS[curve] ?? "+";

function statusText({ status, mayBeSaturated, cyclesNeeded }: CurveRow): string {
  if (status === "ok" && mayBeSaturated) return "ok, but never idle";
  return cyclesNeeded ? `${status}: needs about ${grouped(cyclesNeeded)} cycles` : status;
}

function limitLines(curve: Curve): string[] {
  const { saturation, lowestSaturated, rows } = curve;
  const last = rows.at(-1);
  if (!last) return ["It has no results."];
  if (rows.length === 1 && last.memoryBandwidth !== undefined && last.status === "ok")
    return ["A machine makes its own load, so it has one point."];
  const lines = describeLimits(curve).map((limit) => `It ${limit}.`);
  const refused = rows.find(({ offeredLoad }) => offeredLoad === lowestSaturated);
  if (refused?.runsCarried)
    lines.push(
      `At ${significant(refused.offeredLoad)}, ${refused.runsCarried} of its ${refused.runs} runs carried the load.`,
    );
  if (refused && rows.some((row) => row.offeredLoad > refused.offeredLoad && row.status === "ok"))
    lines.push("A higher load that is ok was carried for a time, and would not be for ever.");
  if (refused || saturation.high !== null) return lines;
  const carried =
    saturation.low === null
      ? "No run could tell whether it carries its load."
      : `It does not saturate up to ${significant(saturation.low)}.`;
  return [carried, ...lines];
}

/** Says which run ended at a program check or a deadlock, so that it can be run again alone. */
function stopLines(points: readonly Point[]): string[] {
  const stopped = points.find(({ fault, deadlock }) => fault ?? deadlock);
  if (!stopped) return [];
  const { load, seed, faults } = stopped.experiment;
  const random = faults.find((fault) => "random" in fault);
  const flags = `${load === undefined ? "" : `--load ${load} `}--seed ${seed}${random ? ` --fault-seed ${random.seed}` : ""}`;
  return [
    ...(stopped.fault ? faultLines(stopped.fault, createNamer(stopped)) : []),
    `To see it, give flitwork run this curve's settings and ${flags}`,
  ];
}

function curveLines(curve: Curve, at: number, points: readonly Point[]): string[] {
  const { label, rows, busiestChannel, bottleneck, model, unfitModels } = curve;
  const more = optionalColumns(rows);
  if (rows.some(({ droppedFraction }) => droppedFraction > 0))
    more.push(["Dropped", (row) => percent(row.droppedFraction, (value) => value.toFixed(2))]);
  more.push(...modelColumns(curve));
  const cells = rows.map((row) => [
    `  ${row.offeredLoad.toFixed(4)}`,
    row.acceptedLoad.toFixed(4),
    row.meanLatency?.toFixed(2) ?? "-",
    row.latencyInterval95 === null ? "" : `± ${row.latencyInterval95.toFixed(2)}`,
    ...more.map(([, cell]) => cell(row)),
    statusText(row),
  ]);
  const repeats = describeRepeats(rows);
  const nameOf = createNamer(points.at(0) ?? {});
  const notes = present([
    ...limitLines(curve),
    ...stopLines(points),
    busiestChannel && `Busiest ${resourceText(busiestChannel, nameOf)}`,
    bottleneck &&
      (bottleneck.kind !== "channel" || bottleneck.fromTerminal) &&
      `Limited by the ${resourceText(bottleneck, nameOf)}`,
    model && `The model is ${model.name}; flitwork model states its assumptions.`,
    ...(unfitModels ? ["It has no model:", ...unfitLines(unfitModels)] : []),
  ]);
  return [
    `${markOf(at)}: ${label}${repeats && ` (the mean over ${repeats})`}`,
    ...aligned(
      [["  Offered", "Accepted", "Latency", "", ...more.map(([heading]) => heading), ""], ...cells],
      [0, 1, 2, ...consecutive(4, more.length)],
    ),
    ...notes.map((line) => `  ${line}`),
    "",
  ];
}

/** A `^` is a load that was not carried, or a latency that is off the top. Where curves meet, there is a `*`. */
function plotLines(curves: readonly Curve[]): string[] {
  const latencies = curves
    .map(({ rows }) => rows.flatMap(({ meanLatency }) => meanLatency ?? []))
    .filter((each) => each.length > 0);
  if (latencies.flat().length < 2) return [];
  const top = Math.min(
    Math.max(...latencies.flat()),
    4 * Math.max(...latencies.map((each) => Math.min(...each))),
  );
  const right = largestOf(
    curves,
    ({ rows, lowestSaturated }) => lowestSaturated ?? rows.at(-1)?.offeredLoad ?? 0,
  );
  const grid = Array.from({ length: HEIGHT + 2 }, () => Array<string>(WIDTH + 1).fill(" "));
  const cellAt = (load: number, latency: number | null): [line: string[], column: number] => [
    grid[latency === null || latency > top ? 0 : 1 + HEIGHT - Math.round((HEIGHT * latency) / top)],
    Math.round((WIDTH * load) / right),
  ];
  curves.forEach(({ rows }, at) => {
    for (const { offeredLoad, meanLatency, status } of rows) {
      if (offeredLoad > right) continue;
      if (meanLatency === null && (status === "ok" || status === "inconclusive")) continue;
      const [line, column] = cellAt(offeredLoad, meanLatency);
      line[column] = [" ", markOf(at)].includes(line[column]) ? markOf(at) : "*";
    }
  });
  const estimates = curves.flatMap(({ model }) => model?.rows ?? []);
  const dots = estimates.flatMap(({ offeredLoad: x, meanLatency: y }) =>
    y !== null && y <= top && x <= right ? [[x, y]] : [],
  );
  for (const [x, y] of dots) {
    const [line, column] = cellAt(x, y);
    if (line[column] === " ") line[column] = ".";
  }
  // Enough that the five labels differ, and that each is near its line.
  const decimals = top >= 20 ? 0 : top >= 2 ? 1 : 2;
  const tick = (row: number): string => ((top * (HEIGHT + 1 - row)) / HEIGHT).toFixed(decimals);
  const side = (row: number): string => (row === 0 ? "beyond" : row % 4 === 1 ? tick(row) : "");
  const ticks = upTo(5).map((quarter) => significant((right * quarter) / 4).padEnd(WIDTH / 4));
  return [
    `Mean latency, in cycles${dots.length > 0 ? "; dots are the models" : ""}`,
    ...grid.map((line, row) => `${side(row).padStart(7)} |${line.join("")}`.trimEnd()),
    `${" ".repeat(8)}+${`+${"-".repeat(WIDTH / 4 - 1)}`.repeat(4)}+`,
    `${" ".repeat(9)}${ticks.join("")}`.trimEnd(),
    `${" ".repeat(9)}Offered load, in flits per terminal per cycle`,
  ];
}

/** What could make a comparison of these curves unfair. */
function cautions({ curves, points }: SweepResult): string[] {
  const vcs = new Set(
    points.flatMap(({ experiment }) => (experiment.core === "slotted" ? [] : experiment.vcs)),
  );
  const isChosen = curves.some(({ varied }) => "vcs" in varied || "num_vcs" in varied);
  const rows = curves.flatMap(({ rows }) => rows);
  return present([
    curves.some(({ bottleneck }) => bottleneck?.kind === "handler") &&
      "The handlers limit what a network can carry. To compare algorithms rather than code, use --routing-delay 1.",
    vcs.size > 1 &&
      !isChosen &&
      `The curves differ in their virtual channels: ${[...vcs].join(", ")}. To compare like with like, use --vcs ${Math.max(...vcs)}.`,
    curves.length > 1 &&
      rows.some(({ droppedFraction }) => droppedFraction > 0) &&
      "Dropped packets have no latency and leave room for the rest, so a curve that drops more can look faster and saturate later.",
    rows.some(({ faultSets }) => faultSets > 1) &&
      rows.every(({ seeds }) => seeds === 1) &&
      "Every run has one seed, so the intervals leave out the chance in the traffic. Add --seeds 1:5.",
    rows.some(({ status }) => status === "inconclusive") &&
      "An inconclusive row shows what its runs saw, which may be far from the steady state. More --effort, or more --cycles if you gave them, may settle it.",
  ]);
}

export function sweepReport(result: SweepResult): string[] {
  const { curves, points } = result;
  const timings = new Set(
    points.map(({ experiment }) => {
      const { core, routingDelay, ipc } = experiment;
      if (core === "slotted" || experiment.lookAhead) return describeTiming(experiment);
      return routingDelay === "firmware"
        ? `firmware at ${ipc} per cycle`
        : `a fixed ${routingDelay} per router`;
    }),
  );
  const byCurve = groupBy(points, ({ curve }) => curve);
  const notes = cautions(result);
  return [
    `Loads are in flits per terminal per cycle, and latencies in cycles, with 95% intervals. Routing time: ${[...timings].join("; ")}.`,
    "",
    ...curves.flatMap((curve, at) => curveLines(curve, at, byCurve.get(at) ?? [])),
    ...plotLines(curves),
    ...(notes.length > 0 ? ["", ...notes] : []),
  ];
}
