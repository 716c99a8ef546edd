/** The report of a run, and the figures and report of a sweep. */
import {
  type Curve,
  type Point,
  type RunResult,
  type SweepResult,
  createNamer,
} from "../../experiments/index.js";
import {
  LOAD_UNIT,
  counted,
  grouped,
  joined,
  minBy,
  percent,
  present,
  significant,
} from "../../support/index.js";
import { modelColumns, optionalColumns } from "../curve-columns.js";
import { describeLimits, describeSetup, describeTiming, valueText } from "../descriptions.js";
import { resourceText } from "../resources.js";
import { shortened } from "../svg-text.js";
import { droppedFigure, dropsPackets, latencyFigure, throughputFigure } from "./curves.js";
import {
  element,
  folded,
  gallery,
  page,
  paragraph,
  preformatted,
  sourceTable,
  table,
} from "./page.js";
import type { Listing } from "./profile.js";
import { type Figure, type FigureHost, runFigures } from "./run-figures.js";

/** Only the first curves have figures of their own. */
const MOST_DRAWN = 8;
const MOST_TABLES = 200;
/** The knee is taken to be at this share of the highest load that a saturating curve carried. */
const KNEE = 0.9;

/** The settings of runs that differ only in their seeds or faults. */
function settingsTable(runs: readonly RunResult[], omitted: readonly string[]): string {
  const records = runs.map(({ experiment, failed }): Record<string, unknown> => ({
    ...experiment,
    ...(failed.length > 0 && { failed }),
  }));
  const names = Object.keys(records[0]).filter((name) => !omitted.includes(name));
  const values = (name: string): string =>
    shortened([...new Set(records.map((record) => valueText(record[name])))].join(" | "), 800);
  return table(
    ["Setting", "Value"],
    names.map((name) => [name, values(name)]),
  );
}

function sources(listings: readonly Listing[], { details }: RunResult): string {
  return listings.map((listing) => sourceTable(listing, details?.decisions ?? 0)).join("\n");
}

const warnings = (runs: readonly RunResult[]): string[] =>
  [...new Set(runs.flatMap(({ cautions }) => cautions))].map((caution) =>
    paragraph(`Warning: ${caution}`),
  );

/** `summary` is the result in words, with its lines aligned. */
export function runPage(result: RunResult, summary: readonly string[], host: FigureHost): string {
  const { figures, listings } = runFigures(result, host);
  return page(`A run of ${describeSetup([result.experiment]).join(", ")}`, result.version, [
    ...warnings([result]),
    preformatted(summary.flatMap((line) => line.split("\n"))),
    gallery(figures, true),
    element("h2", "Firmware"),
    sources(listings, result),
    element("h2", "Settings"),
    settingsTable([result], ["version"]),
  ]);
}

/** The first run at the carried load nearest the knee, or at the lowest load if none was carried. */
function findKnee({ highestCarried, lowestSaturated }: Curve, points: readonly Point[]): Point {
  if (highestCarried === null) return points.find(({ status }) => status !== "ok") ?? points[0];
  const target = (lowestSaturated === null ? 1 : KNEE) * highestCarried;
  const gap = ({ offeredLoad }: Point): number =>
    offeredLoad > highestCarried ? Infinity : Math.abs(offeredLoad - target);
  return minBy(points, gap);
}

function rowsTable(curve: Curve): string {
  const { rows } = curve;
  const estimates = modelColumns(curve);
  const within = (half: number | null, digits: number): string =>
    half === null ? "" : ` ± ${half.toFixed(digits)}`;
  const more = optionalColumns(rows);
  return table(
    [
      "Offered load",
      "Accepted load",
      "Latency (cycles)",
      ...more.map(([heading]) => `${heading} (cycles)`),
      "Dropped",
      ...estimates.map(([heading]) => heading),
      "Runs",
      "Status",
    ],
    rows.map((row) => [
      row.offeredLoad.toFixed(4),
      row.acceptedLoad.toFixed(4) + within(row.acceptedInterval95, 4),
      (row.meanLatency?.toFixed(2) ?? "–") + within(row.latencyInterval95, 2),
      ...more.map(([, cell]) => cell(row)),
      percent(row.droppedFraction, significant),
      ...estimates.map(([, cell]) => cell(row)),
      grouped(row.runs),
      row.status,
    ]),
    "numbers",
  );
}

function modelNotes({ model, unfitModels }: Curve): string[] {
  if (model) {
    const { name, summary, assumptions, source } = model;
    return [
      paragraph(`The model is ${name}. ${summary}. ${assumptions.join(" ")} From ${source}.`),
    ];
  }
  const rows = unfitModels?.map(({ name, reason }) => [name, reason]);
  return rows ? [folded("It has no model", table(["Model", "Why not"], rows), false)] : [];
}

function endings(points: readonly Point[]): string[] {
  const { fault, offeredLoad, routerNames } = points.find((point) => point.fault) ?? {};
  if (!fault) return [];
  const place = `router ${createNamer({ routerNames })(fault.router)}: ${fault.file}:${fault.line}`;
  return [paragraph(`At load ${offeredLoad}, ${place}: ${fault.kind}: ${fault.message}`)];
}

/** A load with one run has no interval across runs, so it takes that of the run's batches. */
function withBatchIntervals(result: SweepResult): SweepResult {
  const batches = new Map(
    result.points.map(({ curve, offeredLoad, details }) => [
      `${curve} ${offeredLoad}`,
      details?.acceptedInterval95,
    ]),
  );
  const curves = result.curves.map((curve, at) => ({
    ...curve,
    rows: curve.rows.map((row) => ({
      ...row,
      acceptedInterval95: row.acceptedInterval95 ?? batches.get(`${at} ${row.offeredLoad}`) ?? null,
    })),
  }));
  return { ...result, curves };
}

export function sweepFigures(
  sweep: SweepResult,
  host: FigureHost,
  isBare = false,
): { figures: Figure[]; page: string } {
  const result = withBatchIntervals(sweep);
  const { curves, errors, points } = result;
  const overview = present([
    { name: "latency", svg: latencyFigure(host.document, result, isBare) },
    { name: "throughput", svg: throughputFigure(host.document, result, isBare) },
    dropsPackets(curves) && { name: "dropped", svg: droppedFigure(host.document, result, isBare) },
  ]);
  const figures = [...overview];
  const listed = curves
    .slice(0, MOST_TABLES)
    .map((curve, at) => ({ curve, own: points.filter((point) => point.curve === at) }));
  const sections = listed.flatMap(({ curve, own }, at) => {
    const heading = element("h2", `Curve ${at + 1}: ${curve.label}`);
    if (own.length === 0) return [heading, paragraph("It has no results.")];
    const bottleneck = curve.bottleneck && resourceText(curve.bottleneck, createNamer(own[0]));
    const parts = [
      heading,
      ...warnings(own),
      ...endings(own),
      rowsTable(curve),
      ...(bottleneck ? [paragraph(`The bottleneck is the ${bottleneck}.`)] : []),
      ...modelNotes(curve),
      folded("Settings", settingsTable(own, ["version", "load"]), curves.length === 1),
    ];
    if (at >= MOST_DRAWN) return parts;
    const knee = findKnee(curve, own);
    const drawn = runFigures(knee, host, curves.length > 1 ? curve.label : undefined);
    figures.push(
      ...drawn.figures.map(({ name, svg }) => ({ name: `curve-${at + 1}-${name}`, svg })),
    );
    return [
      ...parts,
      element("h3", `At load ${significant(knee.offeredLoad)}`),
      gallery(drawn.figures),
      folded("Firmware, with its counts", sources(drawn.listings, knee), at === 0),
    ];
  });
  const summary = listed.map(({ curve, own }, at) => [
    `${at + 1}`,
    curve.label,
    own.at(0)?.meanLatency?.toFixed(2) ?? "–",
    describeLimits(curve).join("; ") || "not seen to saturate",
    own.length > 0 ? describeTiming(own[0].experiment) : "",
  ]);
  const introduction = joined(" ", [
    `${counted(points.length, "run")}. Loads are in ${LOAD_UNIT}, and ± gives a 95% interval.`,
    curves.length > MOST_DRAWN && `The first ${MOST_DRAWN} curves have figures of their own.`,
    curves.length > MOST_TABLES && `The first ${MOST_TABLES} have tables; points.csv has them all.`,
  ]);
  const lost = errors
    .slice(0, MOST_TABLES)
    .map(({ curve, load, message }) => [curves[curve].label, `${load ?? ""}`, message]);
  const title = `A sweep of ${curves.length === 1 ? curves[0].label : counted(curves.length, "curve")}`;
  return {
    figures,
    page: page(title, result.version, [
      paragraph(introduction),
      table(
        ["Curve", "Design", "Latency at the lowest load (cycles)", "Limit", "Routing time"],
        summary,
      ),
      gallery(overview),
      ...(errors.length > 0
        ? [
            element("h2", `${counted(errors.length, "point")} gave no result`),
            table(["Curve", "Load", "Error"], lost),
          ]
        : []),
      ...sections,
    ]),
  };
}
