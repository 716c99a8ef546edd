/** Reads a matrix whose size is not known, perhaps with a title, and labels above and to the left. */
import { type Host, Table, readGrid, streamText } from "../../formats/index.js";
import { grouped } from "../../support/index.js";
import { LARGEST_ENTRY, MOST_MATRIX_SIZE } from "./multiply.js";

/** The place of each label, if they are the numbers from 0 or from 1, in any order. */
const numbered = (labels: readonly string[] = []): number[] | undefined =>
  [0, 1]
    .map((first) =>
      labels.map((_, at) => labels.findIndex((label) => label && +label === first + at)),
    )
    .find((places) => places.length > 0 && !places.includes(-1));

/** NumPy, JSON and MATLAB write a matrix in brackets, and perhaps on one line. */
function* withoutBrackets(pieces: Iterable<string>): Generator<string> {
  let isBracketed: boolean | undefined;
  for (const piece of pieces) {
    isBracketed ??= /^\s*\[[^a-df-z]*$/i.test(piece);
    yield isBracketed
      ? piece
          .replace(/\],?|;/g, "\n")
          .replaceAll("[", "")
          .replace(/\n\n/g, "\n")
      : piece;
  }
}

export function readNumbers(path: string, host: Host): number[][] {
  const table = new Table(path, host, withoutBrackets(streamText(path, host)));
  const rows = table.take(2 * MOST_MATRIX_SIZE);
  const isNumbering = (cells: readonly string[]): boolean => numbered(cells) !== undefined;
  const range = [-LARGEST_ENTRY, LARGEST_ENTRY] as const;
  const { line, numbers, rowLabels, columnLabels } = readGrid(table, rows, {
    size: 0,
    isNumbering,
    range,
  });
  const [first = []] = numbers;
  if (first.length === 0)
    table.refuse(line, "found no numbers; write a line for each row, as in 1,2,3");
  if (Math.max(numbers.length, first.length) > MOST_MATRIX_SIZE)
    table.refuse(line, `the limit is ${grouped(MOST_MATRIX_SIZE)} rows or columns`);
  if (!columnLabels && first.length > 1 && first.every((value, at) => value === at))
    table.note(line, "this row is taken for numbers; if it is a heading, put # before it");
  const named = rowLabels?.map((label) => columnLabels?.indexOf(label) ?? -1);
  const isSquare = new Set(named).size === first.length && named?.every((at) => at >= 0);
  const columns = numbered(columnLabels) ?? (isSquare ? named : undefined) ?? [...first.keys()];
  return (numbered(rowLabels) ?? [...numbers.keys()]).map((row) =>
    columns.map((at) => numbers[row][at]),
  );
}
