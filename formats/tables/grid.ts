/** Reads a block of numbers, and the labels above it and beside it. Titles, remarks and totals are left out. */
import { consecutive, counted, largestOf, quote } from "../../support/index.js";
import { adviceOn, isNumber, parseNumber } from "./numbers.js";
import { type Row, SAMPLE_ROWS, TOTAL, type Table, filled } from "./table.js";

export interface Shape {
  /** Of a square matrix, or 0 if it is not known. It tells a row or a column of numbered labels from one of values. */
  readonly size: number;
  readonly isNumbering: (cells: readonly string[]) => boolean;
  readonly range: readonly [least: number, most: number];
}

export interface Grid {
  /** Of the heading, or else of the first row. */
  readonly line: number;
  readonly numbers: number[][];
  readonly rowLabels?: readonly string[];
  readonly columnLabels?: readonly string[];
  /** What is written above the rows' labels. */
  readonly corner?: string;
}

const CORNER = /^(?:|id|index|i|no\.?|row|unnamed: 0|from|source|src|.*[\\/].*)$/i;
/** A value that is missing is no label. */
const NO_VALUE = /^(?:|-|[+-]?inf(?:inity)?|nan|n\/?a|null|none|#\D+|#DIV.*)$/i;

const isWord = (cell = ""): boolean => !isNumber(cell) && !NO_VALUE.test(cell);
const countWords = ({ cells }: Row): number => cells.filter(isWord).length;
const endOf = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;
const columnOf = (rows: Row[], at: number): string[] => rows.map(({ cells }) => cells[at] ?? "");

/** Removes the rows above the numbers, and returns the one that may be their heading. */
function takeTop(rows: Row[], { size, isNumbering }: Shape): Row | undefined {
  const isTitle = (row: Row): boolean =>
    // A label with no weights looks like a title, as dashes look like units, so the count of rows decides.
    countWords(row) < 2 && !row.cells.some(isNumber)
      ? rows.length > size && (countWords(row) > 0 || filled(row)[0] === "-")
      : 2 * countWords(row) > filled(row).length;
  let heading: Row | undefined;
  for (let count = 0; count < SAMPLE_ROWS && rows[0] && isTitle(rows[0]); count++, rows.shift())
    if (countWords(rows[0]) > 1) heading = rows[0];
  if (rows.length <= Math.max(size, 1)) return heading;
  const [{ cells }, below] = rows;
  const corner = cells.findIndex(isNumber) - 1;
  const isHeading = size > 0 || (below.cells[corner] && CORNER.test(cells[corner]));
  return isHeading && isNumbering(cells.filter(isNumber)) ? rows.shift() : heading;
}

/** The heading in line with the rows. Words that do not fit them, and are no row's label, are a title. */
function aligned(heading: Row, rows: Row[], { isNumbering }: Shape): Row | undefined {
  const [end, first] = [largestOf(rows, endOf), columnOf(rows, 0)];
  // R writes no cell above the labels.
  if (heading.cells.length === end - 1 && (first.every(isWord) || isNumbering(first)))
    return { ...heading, cells: ["", ...heading.cells] };
  const fits = endOf(heading) >= end && rows.some(({ cells }) => cells.length >= endOf(heading));
  return fits || heading.cells.some((cell) => isWord(cell) && first.includes(cell))
    ? heading
    : undefined;
}

/** An empty cell, or a dash, is 0. */
export function readGrid(table: Table, all: Row[], shape: Shape): Grid {
  const { size, isNumbering, range } = shape;
  if (all.length > size && TOTAL.test(filled(all[all.length - 1])[0]))
    table.note(all.splice(-1)[0].line, "this row is a total, and is left out");
  const top = takeTop(all, shape);
  const rows = all.filter((row) => !isWord(row.cells[1]) || row.cells.join() !== top?.cells.join());
  const heading = top && aligned(top, rows, shape);
  const { line = 1 } = heading ?? rows.at(0) ?? {};
  const used = heading ? [heading, ...rows] : rows;
  const places = consecutive(0, Math.max(largestOf(used, endOf), size));
  while (places.length > size && !columnOf(used, places[0]).some(Boolean)) places.shift();
  const labels = places.find((at) => {
    const [cells, name = "?"] = [columnOf(rows, at), heading?.cells[at]];
    if (cells.every(isWord))
      return at === places[0] || (heading && new Set(cells).size === rows.length);
    const isPlaced = CORNER.test(name) || (size > 0 && at === places[0] && !isNumber(name));
    return isPlaced && places.length > size && isNumbering(cells);
  });
  const columns = places.filter((at) => {
    const [cells, name = ""] = [columnOf(rows, at), heading?.cells[at]];
    const isRemarks = at !== labels && name && !cells.some(isNumber) && cells.some(isWord);
    if (isRemarks) table.note(line, `the column ${quote(name)} has no numbers, and is left out`);
    return at !== labels && !isRemarks && !TOTAL.test(name);
  });
  const gapped = size === 0 && rows.find(({ cells }) => columns.some((at) => cells[at] === ""));
  if (gapped) table.note(gapped.line, "empty cells, here and below, are taken for 0");
  const number = ({ line, cells }: Row, at: number, count: number): number => {
    if (at >= cells.length)
      table.refuse(
        line,
        `found ${counted(count, "number")}, but every row needs ${columns.length}`,
      );
    const value = /^-?$/.test(cells[at]) ? 0 : parseNumber(cells[at], table.decimalMark);
    if (value >= range[0] && value <= range[1]) return value;
    const valid = `it must be a number from ${range.map((end) => (end ? end.toExponential() : 0)).join(" to ")}${adviceOn(cells[at])}`;
    return table.refuse(line, `found ${quote(cells[at])} in column ${at + 1}, but ${valid}`);
  };
  return {
    line,
    numbers: rows.map((row) => columns.map((at, count) => number(row, at, count))),
    columnLabels: heading && columns.map((at) => heading.cells[at] ?? ""),
    ...(labels !== undefined && {
      rowLabels: columnOf(rows, labels),
      corner: heading?.cells[labels],
    }),
  };
}
