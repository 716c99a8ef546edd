/** Reads a matrix whose size is not known, perhaps with a title, and labels above and to the left. */
import {
  type Host,
  Lines,
  PlacedError,
  type PlacedRow,
  TOTAL,
  adviceOn,
  isHeading,
  isNumbering,
  numberOf,
  rowOf,
} from "../../formats/index.js";
import { consecutive, counted, grouped, quote } from "../../support/index.js";
import { LARGEST_ENTRY, MOST_MATRIX_SIZE } from "./multiply.js";

/** What a column of row numbers is headed. */
const CORNER = /^(?:|id|index|i|no\.?|row|unnamed: 0|.*\\.*)$/i;
/** A value that went missing, and so no label. */
const NO_VALUE = /^(?:[+-]?inf(?:inity)?|nan|n\/?a|null|none|#.*|-)$/i;

function rowsIn(path: string, host: Host): PlacedRow[] {
  const lines = new Lines(path, host);
  const rows: PlacedRow[] = [];
  for (let line = 1, text; (text = lines.next()) !== undefined; line++) {
    if (/^\W*MatrixMarket/i.test(text))
      throw new PlacedError(`${path} is a Matrix Market file; save the matrix in full, as CSV`);
    // As NumPy, JSON and MATLAB write one.
    const parts = /^\s*\[[^a-df-z]*$|^[^a-df-z]*\][\s,;]*$/i.test(text)
      ? text.split(/\][\s,]*|;/).map((part) => part.replaceAll("[", ""))
      : [text];
    for (const row of parts.map(rowOf)) if (row.cells.some(Boolean)) rows.push({ ...row, line });
    if (rows.length > 2 * MOST_MATRIX_SIZE) break;
  }
  return rows;
}

const isWord = (cell: string): boolean => /^\p{L}/u.test(cell) && !NO_VALUE.test(cell);
const startOf = ({ cells }: PlacedRow): number => cells.findIndex(Boolean);
const endOf = ({ cells }: PlacedRow): number => cells.findLastIndex(Boolean) + 1;

/** The rows of numbers, and the heading just above them. */
function findTable(all: readonly PlacedRow[]): [PlacedRow[], PlacedRow | undefined] {
  const isTitle = (row: PlacedRow): boolean =>
    isHeading(row) &&
    !row.cells.some((cell) => NO_VALUE.test(cell)) &&
    !row.cells.every((cell) => cell === "" || Number.isFinite(numberOf(cell, row.separator)));
  const top = all.findIndex((row) => !isTitle(row));
  if (top < 0) return [[], undefined];
  const [first, ...rest] = all.slice(top);
  // Numbered columns, with an empty corner above a full column of labels.
  const corner = startOf(first) - 1;
  const isNumbered =
    rest.length > 0 &&
    isNumbering(first.cells.slice(corner + 1, endOf(first))) &&
    (isNumbering(rest.map(({ cells }) => cells[corner] ?? "")) ||
      rest.every(({ cells }) => isWord(cells[corner] ?? "")));
  const heading = isNumbered ? first : all[top - 1];
  const isAgain = ({ cells }: PlacedRow): boolean => cells.join() === heading?.cells.join();
  return [(isNumbered ? rest : [first, ...rest]).filter((row) => !isAgain(row)), heading];
}

/** The columns of numbers: not the margins, the labels or the totals. */
function findColumns(rows: readonly PlacedRow[], heading: PlacedRow | undefined): number[] {
  const start = Math.min(...rows.map(startOf));
  const end = Math.max(...rows.map(endOf));
  const labels = rows.map(({ cells }) => cells[start] ?? "");
  const names = heading && endOf(heading) >= end - 1 && end - start > 1 ? heading.cells : undefined;
  const isShort = names !== undefined && names.length === end - 1 && names.length > 1;
  const hasLabels =
    labels.every(isWord) ||
    (names !== undefined &&
      (names[start] === "" || ((isShort || CORNER.test(names[start])) && isNumbering(labels))));
  const first = start + Number(hasLabels);
  return consecutive(first, end - first).filter((at) => !TOTAL.test(names?.[at] ?? ""));
}

export function readNumbers(path: string, host: Host): number[][] {
  const note = (line: number, text: string): void => host.onNote?.(`${path}:${line}: ${text}`);
  const [rows, heading] = findTable(rowsIn(path, host));
  const last = rows.at(-1);
  if (last && TOTAL.test(last.cells[startOf(last)]))
    note(rows.splice(-1)[0].line, "this row is a total, and is left out");
  const columns = (rows.length > 0 ? findColumns(rows, heading) : []).filter((at) => {
    const cells = rows.map((row) => row.cells[at] ?? "");
    const isRemarks =
      heading?.cells[at] && cells.some(isWord) && cells.filter(Boolean).every(isWord);
    const isLeftOut = isRemarks || !(heading?.cells[at] || cells.some(Boolean));
    if (isLeftOut) note(rows[0].line, `column ${at + 1} has no numbers, and is left out`);
    return !isLeftOut;
  });
  if (columns.length === 0)
    throw new PlacedError(`${path}: found no numbers; write a line for each row, as in 1,2,3`);
  if (Math.max(rows.length, columns.length) > MOST_MATRIX_SIZE)
    throw new PlacedError(
      `${path}: the matrix is past the limit of ${grouped(MOST_MATRIX_SIZE)} rows or columns`,
    );
  if (heading && heading.cells.some((cell) => /^[-+]?[\d.]+$/.test(cell)))
    note(heading.line, "this row is taken for a heading");
  const top = columns.map((at) => rows[0].cells[at]);
  if (!heading && top.length > 1 && top[0] === "0" && isNumbering(top))
    note(rows[0].line, "this row is taken for numbers; if it is a heading, put # before it");
  const gapped = rows.find(({ cells }) => columns.some((at) => cells[at] === ""));
  const matrix = rows.map(({ cells, separator, line }) =>
    columns.map((column, at) => {
      const cell = cells.at(column);
      if (cell === undefined)
        throw new PlacedError(
          `${path}:${line}: found ${counted(at, "number")}, but another row has ${columns.length}; all need the same`,
        );
      const value = cell === "" ? 0 : numberOf(cell, separator);
      if (Math.abs(value) <= LARGEST_ENTRY) return value;
      throw new PlacedError(
        `${path}:${line}: found ${quote(cell)} in column ${column + 1}, but it must be a number from -10^150 to 10^150${adviceOn(cell, separator)}`,
      );
    }),
  );
  if (gapped) note(gapped.line, "empty cells, here and below, are taken for 0");
  return matrix;
}
