/** A study's figures, and its report. */
import { type Markish, type ScaleOptions, frame } from "@observablehq/plot";
import {
  AXIS,
  type Figure,
  type Pair,
  Pen,
  Sheet,
  addKey,
  element,
  folded,
  gallery,
  page,
  roundedUp,
  table,
  markupTable,
} from "../../reports/figures/index.js";
import { escaped } from "../../reports/index.js";
import type { StudyResult } from "../catalogue.js";
import { agreementCells, checkCells, missLines, tableCells } from "../cells.js";
import type { StudyAxis, StudyFigure, StudySeries } from "../study.js";

const HEIGHT = 250;

function chooseScale(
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

function buildMarks(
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
  // Labels of four digits or more would run into the axis's own.
  const room = Math.max(...values(1)) >= 900 ? 14 : 0;
  const sheet = new Sheet(dom, title);
  sheet.plot({
    height: HEIGHT,
    marginLeft: 54 + room,
    marginRight: 20,
    x: chooseScale(x, values(0)),
    y: { ...chooseScale(y, values(1)), grid: true, labelOffset: 45 + room },
    marks: [
      frame({ strokeWidth: 0.7 }),
      ...series.flatMap((each, at) => buildMarks(each, pens[at], each.points)),
    ],
  });
  sheet.y += 7;
  series.forEach((each, at) =>
    addKey(sheet, each.label, (line, markers) => buildMarks(each, pens[at], line, markers)),
  );
  sheet.y += 4;
  sheet.note(notes.join(" "));
  return { name, svg: sheet.finish() };
}

/** `heading` is the tag of each table's title. */
function buildParts(
  result: StudyResult,
  figures: readonly Figure[],
  heading: string,
): [string, string] {
  const { source, checks, tables } = result;
  const [columns, ...rows] = checkCells(checks);
  const [counted, ...counts] = agreementCells([result]).map((row) => row.slice(1));
  const paragraphs = (lines: readonly string[]): string =>
    lines.map((line) => element("p", line)).join("");
  const details = tables.map(
    (each) =>
      element(heading, each.title) +
      table(each.columns, tableCells(each)) +
      paragraphs([each.notes.join(" ")]),
  );
  return [
    paragraphs([source]) +
      table(counted, counts) +
      paragraphs(missLines(checks)) +
      gallery(figures),
    [...details, element(heading, "Checks") + table(columns, rows)].join("\n"),
  ];
}

export function studyFigures(
  result: StudyResult,
  dom: object,
): { figures: Figure[]; page: string } {
  const { name, summary, version } = result;
  const figures = result.figures.map((figure) => studyFigure(dom, figure));
  return { figures, page: page(`${name}: ${summary}`, version, buildParts(result, figures, "h2")) };
}

export function studiesPage(results: readonly StudyResult[], dom: object): string {
  const [columns, ...rows] = agreementCells(results);
  const links = rows.map(
    ([name, ...cells], at) =>
      `<td><a href="#${escaped(name)}">${escaped(name)}</a></td>${[...cells, results[at].summary].map((cell) => element("td", cell)).join("")}`,
  );
  const sections = results.map((result) => {
    const { name, summary } = result;
    const figures = result.figures.map((figure) => studyFigure(dom, figure));
    const [findings, details] = buildParts(result, figures, "h3");
    return `<section id="${escaped(name)}">${element("h2", `${name}: ${summary}`)}${findings}${folded("Tables and checks", details, false)}</section>`;
  });
  return page("Published results beside Flitwork's", results[0].version, [
    markupTable("contents", [...columns, "What it shows"], links),
    ...sections,
  ]);
}
