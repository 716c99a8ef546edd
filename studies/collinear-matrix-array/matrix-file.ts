/** Reads a matrix whose size is not known, perhaps with a title, and labels above and to the left. */
import { type Host, Table, orderOf, readGrid, streamText, wholeText } from "../../formats/index.js";
import { grouped } from "../../support/index.js";
import { LARGEST_ENTRY, MOST_MATRIX_SIZE } from "./multiply.js";

/** NumPy, JSON and MATLAB write a matrix in brackets. It may be on one line, or each row in brackets may take several. */
function withoutBrackets(text: string): string {
  if (!/^[ \t]*\[[\s[]{0,99}[-+.\d]/m.test(text)) return text;
  return text
    .replace(/\[[^[\]]*\](?=[\s,]*[[\]])/g, (row) => row.replace(/\s+/g, " "))
    .replace(/(?:\],?|;)\s*/g, "\n")
    .replaceAll("[", "");
}

/** Labels that are the numbers from 0 or from 1, or are all of `names`, give the order. */
function ordered(count: number, labels: readonly string[] = [], names: string[] = []): number[] {
  const order = orderOf(labels, names, count);
  const isNamed = labels.every((label) => /^\d+$/.test(label) || names.includes(label));
  return isNamed && !order.includes(-1) ? order : [...order.keys()];
}

export function readNumbers(path: string, host: Host): number[][] {
  const text = withoutBrackets(wholeText(streamText(path, host), path, 64 * MOST_MATRIX_SIZE ** 2));
  const table = new Table(path, { readFile: () => text, onNote: host.onNote });
  const shape = { size: 0, names: [], range: [-LARGEST_ENTRY, LARGEST_ENTRY] } as const;
  const rows = table.take(2 * MOST_MATRIX_SIZE);
  const { line, numbers, rowLabels = [], columnLabels } = readGrid(table, rows, shape);
  const [first = []] = numbers;
  if (first.length === 0) table.refuse(line, "found labels, but no numbers");
  if (Math.max(numbers.length, first.length) > MOST_MATRIX_SIZE)
    table.refuse(line, `the limit is ${grouped(MOST_MATRIX_SIZE)} rows or columns`);
  if (!columnLabels && first.length > 1 && first.every((value, at) => value === at))
    table.note(line, "this row is taken for numbers; if it is a heading, put # before it");
  const order = ordered(numbers.length, rowLabels);
  const columns = ordered(
    first.length,
    columnLabels,
    order.map((row) => rowLabels[row] ?? ""),
  );
  return order.map((row) => columns.map((at) => numbers[row][at]));
}
