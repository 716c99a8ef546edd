/** Latency, throughput and losses against load. */
import type { Curve, CurveRow, SweepResult } from "../../experiments/index.js";
import {
  LOAD_UNIT,
  counted,
  joined,
  largestOf,
  maximum,
  minBy,
  present,
  toDigits,
} from "../../support/index.js";
import {
  describeLimits,
  describeRepeats,
  describeRouters,
  describeSetup,
  describeTiming,
} from "../descriptions.js";
import { fits, shortened } from "../svg-text.js";
import { type Bar, KEY_WIDTH, MOST_CURVES, type Pair, Pen, addKey } from "./pen.js";
import { AXIS, COLUMN, GREY, MARGIN, Sheet, yAxis } from "./sheet.js";
import { type Markish, frame, line } from "@observablehq/plot";

/** The latency axis ends at this many times the highest of the curves' least latencies. */
const HEADROOM = 4;
const HEIGHT = 250;

/** Rounds up to a round number, for the end of an axis. */
export function roundedUp(value: number): number {
  if (!(value > 0)) return 1;
  const unit = 10 ** Math.floor(Math.log10(value));
  const step = value < 2 * unit ? unit / 5 : value < 5 * unit ? unit / 2 : unit;
  return toDigits(Math.ceil(value / step - 1e-9) * step, 3);
}

type Quantity = "acceptedLoad" | "meanLatency" | "droppedFraction";

function estimated({ model }: Curve, quantity: Quantity): Pair[] {
  const scale = quantity === "droppedFraction" ? 100 : 1;
  return (model?.rows ?? []).flatMap(({ offeredLoad, [quantity]: value }) =>
    value === null ? [] : [[offeredLoad, scale * value] as const],
  );
}

function modelMarks(curves: readonly Curve[], quantity: Quantity, [right, top]: Pair): Markish[] {
  return curves.flatMap((curve, at) => {
    const points = estimated(curve, quantity).filter(([x]) => x <= right);
    return points.length > 0 ? [new Pen(at).band(cutOff(points, top))] : [];
  });
}

function addLegend(
  sheet: Sheet,
  { curves, points }: SweepResult,
  quantity: Quantity,
  notes: readonly (string | false)[],
): void {
  const timings = new Map(
    points.map(({ curve, experiment }) => [curve, describeTiming(experiment)]),
  );
  const kinds = [...new Set(timings.values())];
  const routers = new Map(
    points.map(({ curve, experiment }) => [curve, describeRouters(experiment)]),
  );
  const routerKinds = [...new Set(routers.values())];
  const modelName = (curve: Curve): string | undefined =>
    estimated(curve, quantity).length > 0 ? curve.model?.name : undefined;
  const models = new Set(present(curves.map(modelName)));
  sheet.y += 7;
  curves.slice(0, MOST_CURVES).forEach((curve, at) => {
    const pen = new Pen(at);
    const isVaried = (names: RegExp): boolean =>
      Object.keys(curve.varied).some((name) => names.test(name));
    const showsTiming =
      kinds.length > 1 && timings.has(at) && !isVaried(/^(?:routing-?delay|ipc)$/i);
    const showsRouters =
      routerKinds.length > 1 && !isVaried(/^(?:vcs|bufferFlits|num_vcs|(?:vc_)?buf_size)$/);
    const model = modelName(curve);
    const facts = joined("; ", [
      ...describeLimits(curve),
      showsTiming && `routing time: ${timings.get(at)}`,
      showsRouters && routers.get(at),
      model && models.size > 1 && `model: ${model}`,
    ]);
    const isOneLine = fits(`${curve.label}   ${facts}`, (sheet.width - KEY_WIDTH - MARGIN) / 10.5);
    addKey(sheet, curve.label, (line, markers) => [
      model ? pen.band(line) : null,
      pen.line(line),
      pen.markers(markers),
    ]);
    if (isOneLine && facts) {
      sheet.y -= 12.6;
      sheet.aside(facts);
    } else sheet.note(facts, KEY_WIDTH);
    sheet.y += 1;
  });
  sheet.y += 4;
  if (curves.length > MOST_CURVES)
    sheet.note(`These are the first ${MOST_CURVES} of ${counted(curves.length, "curve")}.`);
  if (sheet.isBare) return;
  const shared = routerKinds.length === 1 && routerKinds[0] && `Ports have ${routerKinds[0]}.`;
  const timing = `Routing time${kinds.length > 1 ? ", by curve" : ""}: ${shortened(kinds.join("; "), 300)}.`;
  const bands = `Pale bands are ${models.size > 1 ? "analytic models" : `the ${[...models].join()} model`}.`;
  sheet.note(joined(" ", [kinds.length > 0 && timing, shared, ...notes, models.size > 0 && bands]));
}

function addChart(
  sheet: Sheet,
  { points }: SweepResult,
  label: string,
  [right, top]: Pair,
  marks: Markish[],
): void {
  if (!sheet.isBare)
    sheet.note(describeSetup(points.map(({ experiment }) => experiment)).join(", "));
  // Each further digit of a tick needs room, or it would run into the label.
  const marginLeft = 54 + 6 * Math.max(0, Math.ceil(Math.log10(Math.max(0.25 / top, top / 9999))));
  sheet.plot({
    height: HEIGHT,
    marginLeft,
    marginRight: right < 0.01 ? 24 : 20,
    x: {
      ...AXIS,
      label: `Offered load (${LOAD_UNIT})`,
      domain: [0, right],
      ticks: right < 0.1 ? 4 : 6,
    },
    y: { ...yAxis(label, top, 6), labelOffset: marginLeft - 9 },
    marks: [frame({ strokeWidth: 0.7 }), ...marks],
  });
}

const measured = ({ rows }: Curve, wanted: CurveRow["status"] = "ok"): Bar[] =>
  rows.flatMap(({ status, offeredLoad, meanLatency, latencyInterval95 }) =>
    meanLatency === null || (status === "incomplete" ? "ok" : status) !== wanted
      ? []
      : [[offeredLoad, meanLatency, latencyInterval95] as const],
  );

/** The load that is marked at the top of the latency axis: saturation, or else the lowest that was not carried. */
export function markedLimit({ saturation, lowestSaturated }: Curve): number | null {
  return saturation.load ?? lowestSaturated;
}

/** The line through these points, with gaps where it is above `top`. */
function cutOff(points: readonly Pair[], top: number): Pair[] {
  return points.flatMap(([x, y], at): Pair[] => {
    const [lastX, lastY] = points[Math.max(0, at - 1)];
    const crossing: Pair[] =
      y > top === lastY > top ? [] : [[lastX + ((x - lastX) * (top - lastY)) / (y - lastY), top]];
    return [...crossing, [x, y > top ? NaN : y]];
  });
}

function latencyMarks(curve: Curve, pen: Pen, top: number): Markish[] {
  const rows = measured(curve);
  const points = rows.map(([x, y]): Pair => [x, y]);
  const isShown = (point: Pair | Bar): boolean => point[1] <= top;
  const limit = markedLimit(curve);
  const refused: Pair[] = limit === null ? [] : [[limit, top]];
  const carried = points.filter(([x]) => x <= (limit ?? Infinity));
  const doubtful = measured(curve, "inconclusive").flatMap(([x, y]): Pair[] =>
    y <= top && x <= (limit ?? Infinity) ? [[x, y]] : [],
  );
  return [
    pen.line(cutOff(carried, top)),
    pen.dotted([...carried.slice(-1).filter(isShown), ...refused]),
    pen.intervals(rows.filter(isShown), top),
    pen.markers(points.filter(isShown)),
    pen.markers([...doubtful, ...refused], true),
  ];
}

function barsNote(curves: readonly Curve[]): string {
  const repeats = describeRepeats(curves.flatMap(({ rows }) => rows));
  return `Bars are 95% intervals, ${repeats ? `across ${repeats}` : "by batch means"}.`;
}

export const dropsPackets = (curves: readonly Curve[]): boolean =>
  curves.some(({ rows }) => rows.some(({ droppedFraction }) => droppedFraction > 0));

/** The load and the latency at which the axes end. */
export function latencyAxes(curves: readonly Curve[]): Pair {
  const rows = curves
    .map((curve) => [
      ...measured(curve),
      ...measured(curve, "inconclusive").map(([x, y]) => [x, y, null] as const),
    ])
    .filter((each) => each.length > 0);
  const floor = largestOf(rows, (each) => minBy(each, ([, y]) => y)[1]);
  const highest = largestOf(rows.flat(), ([, y, half]) => y + (half ?? 0));
  const refused = curves.flatMap((curve) => markedLimit(curve) ?? []);
  const top = roundedUp(Math.min(HEADROOM * floor, (refused.length > 0 ? 1.3 : 1.08) * highest));
  const right = roundedUp(1.01 * maximum([...refused, ...rows.flat().map(([x]) => x)], 0));
  return [Math.min(1, right), top];
}

export function latencyFigure(dom: object, result: SweepResult, isBare = false): string {
  const curves = result.curves.slice(0, MOST_CURVES);
  const [right, top] = latencyAxes(curves);
  const above = curves.flatMap((curve) => measured(curve)).filter(([, y]) => y > top).length;
  const sheet = new Sheet(dom, "Latency against load", COLUMN, isBare);
  const marks = curves.flatMap((curve, at) => latencyMarks(curve, new Pen(at), top));
  const label = dropsPackets(curves)
    ? "Latency of delivered packets (cycles)"
    : "Mean packet latency (cycles)";
  const bands = modelMarks(curves, "meanLatency", [right, top]);
  addChart(sheet, result, label, [right, top], [...bands, ...marks]);
  addLegend(sheet, result, "meanLatency", [
    barsNote(curves),
    curves.some((curve) => markedLimit(curve) !== null) &&
      "A hollow marker at the top is where a curve stops carrying its load.",
    curves.some((curve) => measured(curve, "inconclusive").some(([, y]) => y <= top)) &&
      "Hollow markers below the top are inconclusive runs.",
    above > 0 && `${counted(above, "point lies", "points lie")} above the axis.`,
  ]);
  return sheet.finish();
}

/** A run that stopped early has no throughput or losses. The legend says where that happened. */
function completed({ curves }: SweepResult): Curve[] {
  return curves.slice(0, MOST_CURVES).map((curve) => ({
    ...curve,
    rows: curve.rows.filter(({ status }) => status !== "deadlocked" && status !== "faulted"),
  }));
}

/** The ends of the axes, and the marks, for a quantity that a saturated run has too. */
function everyLoad(
  curves: readonly Curve[],
  quantity: Quantity,
  barOf: (row: CurveRow) => Bar,
): [Pair, Markish[]] {
  const all = curves.flatMap(({ rows }) => rows);
  const right = Math.min(1, roundedUp(1.01 * largestOf(all, (row) => row.offeredLoad)));
  const estimates = curves.flatMap((curve) => estimated(curve, quantity)).map(([, y]) => y);
  const highest = largestOf(all.map(barOf), ([, y, half]) => y + (half ?? 0));
  const top = roundedUp(1.05 * maximum(estimates, highest));
  const pairs = (rows: readonly CurveRow[]): Pair[] =>
    rows.map((row) => [row.offeredLoad, barOf(row)[1]]);
  const marks = curves.flatMap(({ rows }, at) => {
    const pen = new Pen(at);
    return [
      pen.line(pairs(rows)),
      pen.intervals(rows.map(barOf), top),
      pen.markers(pairs(rows.filter(({ status }) => status === "ok"))),
      pen.markers(pairs(rows.filter(({ status }) => status !== "ok")), true),
    ];
  });
  return [
    [right, top],
    [...modelMarks(curves, quantity, [right, top]), ...marks],
  ];
}

function hollowNote(curves: readonly Curve[]): string {
  return curves.some(({ rows }) => rows.some(({ status }) => status !== "ok"))
    ? "Hollow markers are loads not shown to be carried."
    : "";
}

export function throughputFigure(dom: object, result: SweepResult, isBare = false): string {
  const curves = completed(result);
  const [ends, marks] = everyLoad(curves, "acceptedLoad", (row) => [
    row.offeredLoad,
    row.acceptedLoad,
    row.acceptedInterval95,
  ]);
  const corner = Math.min(...ends);
  const ideal = line(
    [
      [0, 0],
      [corner, corner],
    ],
    { stroke: GREY, strokeWidth: 0.5 },
  );
  const sheet = new Sheet(dom, "Throughput against load", COLUMN, isBare);
  addChart(sheet, result, `Accepted load (${LOAD_UNIT})`, ends, [ideal, ...marks]);
  addLegend(sheet, result, "acceptedLoad", [
    barsNote(curves),
    "On the thin line, all that is offered is accepted.",
    hollowNote(curves),
  ]);
  return sheet.finish();
}

export function droppedFigure(dom: object, result: SweepResult, isBare = false): string {
  const curves = completed(result);
  const [ends, marks] = everyLoad(curves, "droppedFraction", (row) => [
    row.offeredLoad,
    100 * row.droppedFraction,
    100 * (row.droppedInterval95 ?? 0),
  ]);
  const hasBars = curves.some(({ rows }) =>
    rows.some((row) => typeof row.droppedInterval95 === "number"),
  );
  const sheet = new Sheet(dom, "Losses against load", COLUMN, isBare);
  addChart(sheet, result, "Packets dropped (%)", ends, marks);
  addLegend(sheet, result, "droppedFraction", [hasBars && barsNote(curves), hollowNote(curves)]);
  return sheet.finish();
}
