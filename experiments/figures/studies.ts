/** A study's figures, and its report. */
import { type Markish, type ScaleOptions, frame } from "@observablehq/plot";
import type { StudyResult } from "../studies/catalogue.js";
import { checkCells, missLines, tableCells } from "../studies/cells.js";
import type { StudyAxis, StudyFigure, StudySeries } from "../studies/study.js";
import { roundedUp } from "./curves.js";
import { element, gallery, page, table } from "./page.js";
import { type Pair, Pen, addKey } from "./pen.js";
import type { Figure } from "./run-figures.js";
import { AXIS, Sheet } from "./sheet.js";

const HEIGHT = 250;

function scaleOf(
  { label, isLogarithmic, range, ticks }: StudyAxis,
  values: readonly number[],
): ScaleOptions {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const domain =
    range ??
    (isLogarithmic ? [least / 1.15, 1.15 * most] : [Math.min(0, least), roundedUp(1.01 * most)]);
  const type = isLogarithmic ? "log" : "linear";
  return {
    ...AXIS,
    label,
    type,
    domain,
    ticks: ticks ?? 6,
    // In base 10, Plot leaves out the labels of ticks such as 8 and 64.
    ...(isLogarithmic && ticks && { base: 2 }),
    ...((isLogarithmic ?? ticks) && { tickFormat: ticks ? (tick: number) => String(tick) : "~g" }),
  };
}

function marksOf(
  { kind }: StudySeries,
  pen: Pen,
  line: readonly Pair[],
  markers = line,
): Markish[] {
  return [
    kind === "model" || kind === "joined runs"
      ? pen.line(line, kind === "model" ? undefined : "solid")
      : [],
    kind === "model" ? [] : pen.markers(markers, kind === "published"),
  ];
}

function studyFigure(dom: object, { name, title, x, y, series, notes }: StudyFigure): Figure {
  const groups = [...new Set(series.map(({ label, group = label }) => group))];
  const pens = series.map(({ label, group = label }) => new Pen(groups.indexOf(group)));
  const values = (axis: 0 | 1): number[] =>
    series.flatMap(({ points }) => points.map((point) => point[axis])).filter(Number.isFinite);
  const sheet = new Sheet(dom, title);
  sheet.plot({
    height: HEIGHT,
    marginRight: 20,
    x: scaleOf(x, values(0)),
    y: { ...scaleOf(y, values(1)), grid: true, labelOffset: 45 },
    marks: [
      frame({ strokeWidth: 0.7 }),
      ...series.flatMap((each, at) => marksOf(each, pens[at], each.points)),
    ],
  });
  sheet.y += 7;
  series.forEach((each, at) =>
    addKey(sheet, each.label, (line, markers) => marksOf(each, pens[at], line, markers)),
  );
  sheet.y += 4;
  sheet.note(notes.join(" "));
  return { name, svg: sheet.finish() };
}

export function studyFigures(
  result: StudyResult,
  dom: object,
): { figures: Figure[]; page: string } {
  const { name, summary, source, checks, tables, version } = result;
  const figures = result.figures.map((figure) => studyFigure(dom, figure));
  const [heading, ...rows] = checkCells(checks);
  const paragraphs = (lines: readonly string[]): string =>
    lines.map((line) => element("p", line)).join("");
  const parts = [
    paragraphs([source, ...missLines(checks)]),
    gallery(figures),
    ...tables.map(
      (each) =>
        element("h2", each.title) +
        table(each.columns, tableCells(each)) +
        paragraphs([each.notes.join(" ")]),
    ),
    element("h2", "Checks") + table(heading, rows),
  ];
  return { figures, page: page(`${name}: ${summary}`, version, parts) };
}
