/** Numbers as scripts and spreadsheets write them, in any country. */

/** Decides what 1.250 and 1,250 mean. Where it is unknown, they are refused. */
export type DecimalMark = "." | "," | "unknown";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$|^0x[\da-f]+$|^0b[01]+$/i;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

/** `NaN` for any other text. */
export function parseNumber(cell: string, decimalMark: DecimalMark = "."): number {
  if (/^\d+$/.test(cell)) return Number(cell);
  const text = cell.replace("\u2212", "-").replace(/(?<=\d)[\s'’_](?=\d{3}(?!\d))/g, "");
  if (/[^%\s]\s?%$/.test(text)) return parseNumber(text.slice(0, -1).trim(), decimalMark) / 100;
  const mark = AMBIGUOUS.exec(text)?.[1];
  if (mark && decimalMark === "unknown") return NaN;
  if (mark) return Number(text.replace(mark, mark === decimalMark ? "." : ""));
  if (PLAIN.test(text)) return Number(text);
  if (/^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/.test(text)) return +text.replaceAll(",", "");
  const swapped = text.replace(/\.(?=\d{3}(?!\d))/g, "").replace(",", ".");
  return PLAIN.test(swapped) ? Number(swapped) : NaN;
}

export const isNumber = (cell: string): boolean => !Number.isNaN(parseNumber(cell));

/** A table's other numbers may show its mark. If they do not, commas between cells go with points, and semicolons with either. */
export function findDecimalMark(numbers: readonly string[], separator: string): DecimalMark {
  const plain = numbers.filter((cell) => !AMBIGUOUS.test(cell) && parseNumber(cell) % 1 !== 0);
  const marks = new Set(plain.flatMap((cell) => /[.,](?!.*[.,])/.exec(cell) ?? []));
  if (marks.size === 1) return marks.has(",") ? "," : ".";
  const hasCommas = separator !== "," && numbers.some((cell) => cell.includes(","));
  return separator === ";" || hasCommas ? "unknown" : ".";
}

/** What to add to the error about a cell that is not the number that it should be. */
export const adviceOn = (cell: string): string =>
  AMBIGUOUS.test(cell)
    ? "; its mark may be for thousands or for decimals, so save it with no thousands separator, or with more decimals"
    : "";

/** A name that is a whole number, without the 1.0 or 1E+00 that a spreadsheet may make of it. */
export function plainName(name: string): string {
  const isRewritten = /^\d+(?:\.0+|(?:\.\d+)?E\+\d\d)$/i.test(name) && Number.isSafeInteger(+name);
  return isRewritten ? String(+name) : name;
}
