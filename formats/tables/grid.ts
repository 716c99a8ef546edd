/** Reads a block of numbers, and the labels above it and beside it. Titles, remarks and totals are left out. */
import { consecutive, counted, largestOf, quote } from "../../support/index.js";
import { orderOf } from "./labels.js";
import { adviceOn, isNumber, parseNumber } from "./numbers.js";
import { type Row, TOTAL, TOTAL_NOTE, type Table, endOf, filled } from "./table.js";

export interface Shape {
  /** Of a square matrix, or 0 if it is not known. */
  readonly size: number;
  /** What its rows and columns are called, if they have names. */
  readonly names: readonly string[];
  readonly range: readonly [least: number, most: number];
}

export interface Grid {
  /** Of the heading, or else of the first row. */
  readonly line: number;
  readonly numbers: number[][];
  readonly rowLabels?: readonly string[];
  readonly columnLabels?: readonly string[];
  /** What is written just above the rows' labels. */
  readonly corner?: string;
}

const CORNER = /^(?:|0|id|index|i|no\.?|row|unnamed: 0|from|source|src|.*[\\/].*)$/i;
/** A value that is missing or cannot be read, such as a fraction or a complex number, is no label. */
const BAD_VALUE = /^(?:|-|[+-]?inf(?:inity)?|nan|n\/?a|null|none|#\D+|#DIV.*|\d+\/\d+|[-+\d.]+j)$/i;

const isWord = (cell = ""): boolean => !isNumber(cell) && !BAD_VALUE.test(cell);
const columnOf = (rows: Row[], at: number): string[] => rows.map(({ cells }) => cells[at] ?? "");

/** Whether the cells name every row, or name most rows and nothing else. This tells numbered labels from values. */
function areKnown(cells: readonly string[], { size, names }: Shape): boolean {
  const known = orderOf(cells, names, size || cells.length).filter((at) => at >= 0).length;
  return 2 * known > size && (known === size || known === cells.length);
}

const areLabels = (cells: string[], shape: Shape): boolean =>
  cells.every(isWord) || areKnown(cells, shape);

function isTitleOrHeading({ cells }: Row, below: Row[], shape: Shape): boolean {
  const [words, numbers] = [cells.filter(isWord).length, cells.filter(isNumber)];
  if (words > Math.max(numbers.length, 1)) return true;
  // A label with few weights looks like a title, and numbered labels or dashes for units look like weights. The count of rows decides.
  if (below.length < shape.size) return false;
  if (cells.every((cell) => /^-?$/.test(cell))) return true;
  if (shape.size > 0) return numbers.length < 2 ? words > 0 : areKnown(numbers, shape);
  const corner = cells.findIndex(isNumber) - 1;
  if (corner < 0) return words > numbers.length;
  const hasCorner = CORNER.test(cells[corner]) && areLabels(columnOf(below, corner), shape);
  return hasCorner && areKnown(numbers, shape);
}

/** Known labels are the heading, even in a comment. Other words are one only if they line up with the rows. */
function findHeading(table: Table, above: Row[], rows: Row[], shape: Shape): Row | undefined {
  const [end, hasLabels] = [largestOf(rows, endOf), areLabels(columnOf(rows, 0), shape)];
  // R and pandas may write no cell above the rows' labels.
  const lacksCorner = ({ cells }: Row): boolean => hasLabels && cells.length === end - 1;
  const fits = (row: Row): boolean =>
    endOf(row) >= end && rows.some(({ cells }) => cells.length >= endOf(row));
  // One word alone is a title, unless it stands over the only column of values.
  const isWide = (row: Row): boolean => filled(row).length > 1 || (hasLabels && endOf(row) === 2);
  const comments = table.linesAbove(rows[0]).filter((row) => endOf(row) <= shape.size + 1);
  const heading =
    [...comments, ...above].findLast((row) => shape.size > 1 && areKnown(filled(row), shape)) ??
    above.findLast((row) => isWide(row) && (lacksCorner(row) || fits(row)));
  return heading && lacksCorner(heading) ? { ...heading, cells: ["", ...heading.cells] } : heading;
}

/** An empty cell, or a dash, is 0. */
export function readGrid(table: Table, all: Row[], shape: Shape): Grid {
  const { size, range } = shape;
  if (all.length > size && TOTAL.test(filled(all[all.length - 1])[0]))
    table.note(all.splice(-1)[0].line, TOTAL_NOTE);
  const start = all.findIndex((row, at) => !isTitleOrHeading(row, all.slice(at + 1), shape));
  if (start < 0) table.refuse(1, "found no numbers; write a line for each row, as in 1,2,3");
  const heading = findHeading(table, all.slice(0, start), all.slice(start), shape);
  // Under the heading, a row with a number is no title. The heading may come again, as in files that were joined.
  const headingText = heading?.cells.some(isWord) && heading.cells.join();
  const rows = all
    .filter(
      ({ line, cells }, at) =>
        at >= start || (heading && line > heading.line && cells.some(isNumber)),
    )
    .filter(({ cells }) => cells.join() !== headingText);
  const { line } = heading ?? rows[0];
  const width = Math.max(largestOf(heading ? [heading, ...rows] : rows, endOf), size);
  const columns = consecutive(0, width).map((at) => ({
    at,
    name: heading?.cells[at],
    cells: columnOf(rows, at),
  }));
  while (columns.length > size && !columns[0].name && !columns[0].cells.some(Boolean))
    columns.shift();

  // The labels are a column of words, or of numbers if the heading or the matrix's size leaves room for one.
  const [first] = columns;
  const numbered = columns.find(({ at, name = "?", cells }) => {
    if (columns.length <= size) return false;
    if (at === first.at && name === "") return true;
    const isPlaced = CORNER.test(name) || (size > 0 && at === first.at && !isNumber(name));
    return isPlaced && areKnown(cells, shape);
  });
  const worded = columns
    .filter(({ cells }) => cells.every(isWord))
    .filter(({ at, cells }) => at === first.at || (heading && new Set(cells).size === rows.length));
  const labels = worded.find(({ cells }) => areKnown(cells, shape)) ?? numbered ?? worded.at(0);
  const values = columns.filter(({ at, name = "", cells }) => {
    if (at === labels?.at || (at === numbered?.at && CORNER.test(name)) || TOTAL.test(name))
      return false;
    const isRemarks = name !== "" && !cells.some(isNumber) && cells.some(isWord);
    if (isRemarks) table.note(line, `the column ${quote(name)} has no numbers, and is left out`);
    return !isRemarks;
  });

  const gapped = size === 0 && rows.find(({ cells }) => values.some(({ at }) => cells[at] === ""));
  if (gapped) table.note(gapped.line, "empty cells, here and below, are taken for 0");
  const valid = `a number from ${range.map((end) => (end ? end.toExponential() : 0)).join(" to ")}`;
  const number = ({ line, cells }: Row, at: number, count: number): number => {
    if (at >= cells.length)
      table.refuse(line, `found ${counted(count, "number")}, but every row needs ${values.length}`);
    const value = /^-?$/.test(cells[at]) ? 0 : parseNumber(cells[at], table.decimalMark);
    if (value >= range[0] && value <= range[1]) return value;
    const found = `found ${quote(cells[at])} in column ${at + 1}`;
    return table.refuse(line, `${found}, but it must be ${valid}${adviceOn(cells[at])}`);
  };
  return {
    line,
    numbers: rows.map((row) => values.map(({ at }, count) => number(row, at, count))),
    rowLabels: labels?.cells,
    columnLabels: heading && values.map(({ name = "" }) => name),
    // A pivot table from pandas names its columns in the heading, and its rows on a line below that.
    corner: labels && heading && (all[start - 1]?.cells[labels.at] || labels.name),
  };
}
