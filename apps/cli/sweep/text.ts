/** A sweep's table and plot, for a terminal. */
import {
  type Curve,
  type SweepResult,
  optionalColumns,
  modelColumns,
  rounded,
  timingOf,
  unfitLines,
} from "../../../experiments/index.js";
import { aligned } from "../../../support/index.js";
import { resourceText } from "../../common/text/run-report.js";

const [WIDTH, HEIGHT] = [64, 16];
const MARKS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const markOf = (curve: number): string => MARKS[curve] ?? "+";

function saturationText({ highestCarried, lowestSaturated, rows }: Curve): string {
  if (rows.length === 1 && rows[0].memoryBandwidth !== undefined && rows[0].status === "ok")
    return "A machine makes its own load, so it has one point.";
  const status =
    rows.find(({ offeredLoad }) => offeredLoad === lowestSaturated)?.status ?? "saturated";
  const dropped = Math.max(0, ...rows.map(({ droppedFraction }) => droppedFraction));
  if (lowestSaturated === null && highestCarried !== null && dropped > 0)
    return `It does not saturate up to ${rounded(highestCarried)}, but drops as much as ${(100 * dropped).toFixed(2)}% of packets.`;
  if (lowestSaturated === null)
    return highestCarried === null
      ? "It has no results."
      : `It carries every load that was tried, up to ${rounded(highestCarried)}.`;
  const where =
    highestCarried === null
      ? `even at ${rounded(lowestSaturated)}`
      : `between ${rounded(highestCarried)} and ${rounded(lowestSaturated)}`;
  return `It ${{ saturated: "saturates", deadlocked: "deadlocks", faulted: "meets a program check", ok: "" }[status]} ${where}.`;
}

function curveLines(curve: Curve, at: number): string[] {
  const { label, rows, busiestChannel, bottleneck, model, unfitModels } = curve;
  const more = optionalColumns(rows);
  if (rows.some(({ droppedFraction }) => droppedFraction > 0))
    more.push(["Dropped", (row) => `${(100 * row.droppedFraction).toFixed(2)}%`]);
  more.push(...modelColumns(curve));
  const cells = rows.map((row) => [
    `  ${row.offeredLoad.toFixed(4)}`,
    row.acceptedLoad.toFixed(4),
    row.meanLatency?.toFixed(2) ?? "-",
    row.latencyInterval95 === null ? "" : `± ${row.latencyInterval95.toFixed(2)}`,
    ...more.map(([, cell]) => cell(row)),
    row.status,
  ]);
  const runs = Math.max(0, ...rows.map((row) => row.runs));
  return [
    `${markOf(at)}: ${label}${runs > 1 ? ` (the mean of ${runs} runs at each load)` : ""}`,
    ...aligned(
      [["  Offered", "Accepted", "Latency", "", ...more.map(([heading]) => heading), ""], ...cells],
      [0, 1, 2, ...more.map((_, at) => 4 + at)],
    ),
    `  ${saturationText(curve)}`,
    ...(busiestChannel ? [`  Busiest ${resourceText(busiestChannel)}`] : []),
    ...(bottleneck && bottleneck.kind !== "channel"
      ? [`  Limited by the ${resourceText(bottleneck)}`]
      : []),
    ...(model ? [`  The model is ${model.name}; flitwork model states its assumptions.`] : []),
    ...(unfitModels
      ? ["It has no model:", ...unfitLines(unfitModels)].map((line) => `  ${line}`)
      : []),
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
  const right = curves.reduce(
    (most, { highestCarried, lowestSaturated }) =>
      Math.max(most, lowestSaturated ?? highestCarried ?? 0),
    0,
  );
  const grid = Array.from({ length: HEIGHT + 2 }, () => Array<string>(WIDTH + 1).fill(" "));
  curves.forEach(({ rows }, at) => {
    for (const { offeredLoad, meanLatency, status } of rows.filter(
      (row) => row.offeredLoad <= right,
    )) {
      if (meanLatency === null && status === "ok") continue;
      const line =
        grid[
          meanLatency === null || meanLatency > top
            ? 0
            : 1 + HEIGHT - Math.round((HEIGHT * meanLatency) / top)
        ];
      const column = Math.round((WIDTH * offeredLoad) / right);
      line[column] = [" ", markOf(at)].includes(line[column]) ? markOf(at) : "*";
    }
  });
  const estimates = curves.flatMap(({ model }) => model?.rows ?? []);
  const dots = estimates.flatMap(({ offeredLoad: x, meanLatency: y }) =>
    y !== null && y <= top && x <= right ? [[x, y]] : [],
  );
  for (const [x, y] of dots) {
    const line = grid[1 + HEIGHT - Math.round((HEIGHT * y) / top)];
    const column = Math.round((WIDTH * x) / right);
    if (line[column] === " ") line[column] = ".";
  }
  // Enough that the five labels differ, and that each is near its line.
  const decimals = top >= 20 ? 0 : top >= 2 ? 1 : 2;
  const side = (row: number): string =>
    row === 0
      ? "beyond"
      : (row - 1) % 4 === 0
        ? ((top * (HEIGHT + 1 - row)) / HEIGHT).toFixed(decimals)
        : "";
  const ticks = [0, 1, 2, 3, 4].map((quarter) => rounded((right * quarter) / 4).padEnd(WIDTH / 4));
  return [
    `Mean latency, in cycles${dots.length > 0 ? "; dots are the models" : ""}`,
    ...grid.map((line, row) => `${side(row).padStart(7)} |${line.join("")}`.trimEnd()),
    `${" ".repeat(8)}+${`+${"-".repeat(WIDTH / 4 - 1)}`.repeat(4)}+`,
    `${" ".repeat(9)}${ticks.join("")}`.trimEnd(),
    `${" ".repeat(9)}Offered load, in flits per terminal per cycle`,
  ];
}

export function sweepReport({ curves, points }: SweepResult): string[] {
  const timings = new Set(
    points.map(({ experiment }) => {
      const { core, routingDelay, ipc } = experiment;
      if (core === "slotted" || experiment.lookAhead) return timingOf(experiment);
      return routingDelay === "firmware"
        ? `firmware at ${ipc} per cycle`
        : `a fixed ${routingDelay} per router`;
    }),
  );
  const isLimited = curves.some(({ bottleneck }) => bottleneck?.kind === "handler");
  return [
    `Loads are in flits per terminal per cycle, and latencies in cycles, with 95% intervals. Routing time: ${[...timings].join("; ")}.`,
    "",
    ...curves.flatMap(curveLines),
    ...plotLines(curves),
    ...(isLimited
      ? [
          "",
          "The handlers limit what a network can carry. To compare algorithms rather than code, use --routing-delay 1.",
        ]
      : []),
  ];
}
