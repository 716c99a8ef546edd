/** Reads a traffic matrix: a row of weights for each source, perhaps with labels above and to the left. */
import { counted, largestOf, quote } from "../support/index.js";
import type { Topology } from "../topology/index.js";
import { type Row, adviceOn, isHeading, numberOf, rowOf } from "./cells.js";
import { PlacedError } from "./data-file.js";
import type { Host } from "./host.js";
import { Lines } from "./lines.js";

export interface PlacedRow extends Row {
  readonly line: number;
}

export const TOTAL = /^(?:grand )?(?:total|sum)s?:?$/i;

/** The rows of numbers, and the heading just above them. */
function rowsOf(path: string, host: Host, most: number): [PlacedRow[], Row | undefined] {
  const lines = new Lines(path, host);
  const rows: PlacedRow[] = [];
  let heading: Row | undefined;
  for (let line = 1, text; rows.length <= most && (text = lines.next()) !== undefined; line++) {
    const row = rowOf(text);
    if (!row.cells.some(Boolean)) continue;
    if (rows.length === 0 && isHeading(row)) heading = row;
    else rows.push({ ...row, line });
  }
  return [rows, heading];
}

/** Where the heading has every row's name, the column of each. They may then be in any order, among others. */
function namedColumns(rows: readonly Row[], { cells: names }: Row): number[] | undefined {
  const hasCorner = names.length > rows.length;
  const columns = new Map(names.map((name, at) => [name.toLowerCase(), hasCorner ? at : at + 1]));
  for (const label of rows[0].cells.keys()) {
    const found = rows.map(({ cells }) =>
      cells[label] ? columns.get(cells[label].toLowerCase()) : undefined,
    );
    if (found.every((at) => at !== undefined) && new Set(found).size === rows.length) return found;
  }
  return undefined;
}

/** 0, 1, 2 … or 1, 2, 3 … */
export function isNumbering(cells: readonly string[]): boolean {
  return [0, 1].some((first) => cells.every((cell, at) => cell !== "" && +cell === first + at));
}

export function readMatrix(path: string, host: Host, { terminals, name }: Topology): number[][] {
  const shape = `${name} has ${counted(terminals, "terminal")}, and needs a row and a column for each`;
  const [all, heading] = rowsOf(path, host, 2 * terminals);
  const last = all.at(-1);
  if (last && all.length > terminals && TOTAL.test(last.cells.find(Boolean) ?? "")) {
    host.onNote?.(`${path}:${last.line}: this row is a total, and is left out`);
    all.pop();
  }
  const hasHeader =
    all.length === terminals + 1 && isNumbering(all[0].cells.filter(Boolean).slice(-terminals));
  const rows = all.slice(Number(hasHeader));
  if (rows.length !== terminals)
    throw new PlacedError(
      `${path}: found ${rows.length > 2 * terminals ? "too many rows" : counted(rows.length, "row")} of numbers, but ${shape}`,
    );
  const named = heading && namedColumns(rows, heading);
  const first = firstColumn(rows, terminals);
  const columns = named ?? rows.map((_, at) => first + at);
  return rows.map(({ cells, separator, line }) => {
    const isLong = !named && cells.slice(first + terminals).some(Boolean);
    if (isLong || columns.some((column) => column >= cells.length))
      throw new PlacedError(
        `${path}:${line}: found ${counted(cells.length - first, "column")}, but ${shape}`,
      );
    return columns.map((column, at) => {
      const cell = cells[column];
      const weight = cell === "" || cell === "-" ? 0 : numberOf(cell, separator);
      if (weight >= 0 && weight <= 1e15) return weight;
      throw new PlacedError(
        `${path}:${line}: found ${quote(cell)} for destination ${at}, but a weight is a number from 0 to 10^15${adviceOn(cell, separator)}`,
      );
    });
  });
}

/** Skips empty columns and one of labels, if the rows are too wide with them. */
function firstColumn(rows: readonly Row[], terminals: number): number {
  const column = (at: number): string[] => rows.map(({ cells }) => cells[at] ?? "");
  const isWords = (at: number): boolean =>
    rows.every(({ cells, separator }) => cells[at] && Number.isNaN(numberOf(cells[at], separator)));
  const width = largestOf(rows, ({ cells }) => cells.findLastIndex(Boolean) + 1);
  let first = 0;
  while (width - first > terminals && !column(first).some(Boolean)) first++;
  const hasRoom = rows.every(({ cells }) => cells.length - first > terminals);
  return (
    first +
    Number(hasRoom && (isWords(first) || (width - first > terminals && isNumbering(column(first)))))
  );
}
