import { present } from "./collections.js";
import { toDigits } from "./numbers.js";

export const LOAD_UNIT = "flits/terminal/cycle";

/** Digits in groups of three. `toLocaleString` would cost several milliseconds of start-up. */
export function grouped(value: number | bigint): string {
  return String(value).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** To this many significant digits, without trailing zeros. */
export function significant(value: number, digits = 3): string {
  return String(toDigits(value, digits));
}

/** A fraction as in `12.5%`. By default it has one decimal. */
export function percent(fraction: number, format = (value: number) => value.toFixed(1)): string {
  return `${format(100 * fraction)}%`;
}

/** `1 hop`, `2 hops`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

/** Upper-case hexadecimal of an unsigned 32-bit value, padded to `digits`. */
export function hex(value: number, digits: number): string {
  return (value >>> 0).toString(16).toUpperCase().padStart(digits, "0");
}

/** A whole number in decimal, `0x`, `0b` or `B'1010'`, with an optional sign. */
export function parseInteger(text: string): number | undefined {
  const plain = text.trim().replace(/(?<=\w)_(?=\w)/g, "");
  const match = /^([+-]?)(?:(\d+|0x[\da-f]+|0b[01]+)|b'([01]+)')$/i.exec(plain);
  if (!match) return undefined;
  const size = Number(match[2] ?? `0b${match[3]}`);
  return match[1] === "-" ? 0 - size : size;
}

/** Rows with their columns padded to line up. Columns in `right` align to the right. */
export function aligned(rows: readonly (readonly string[])[], right: number[] = []): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  const pad = (cell: string, column: number): string =>
    right.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** A number if the text is one. Otherwise the text, for the schema to accept or explain. */
export function numberOrText(text: string): number | string {
  return (
    parseInteger(text) ??
    (/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : text)
  );
}

/** Joins the parts that are there, leaving out any that is false or empty. */
export function joined(
  separator: string,
  parts: readonly (string | 0 | false | null | undefined)[],
): string {
  return present(parts).join(separator);
}

/** The lines of the sections that have any, with a blank line between sections. */
export function paragraphs(sections: readonly (readonly string[])[]): string[] {
  return sections.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : [])).slice(1);
}

/** The last line of a list that was cut short, or no line if nothing was left out. */
export function omissionLines(omitted: number, indent = ""): string[] {
  return omitted > 0 ? [`${indent}... and ${grouped(omitted)} more; --json has them all`] : [];
}

/** Rows of two columns, with the label in the first row only. */
export function labelledRows(label: string, lines: readonly string[]): string[][] {
  return lines.map((line, at) => [at === 0 ? label : "", line]);
}
