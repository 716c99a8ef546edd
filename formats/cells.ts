/** One row of numbers, as a script or a spreadsheet writes it. */

export interface Row {
  readonly cells: readonly string[];
  readonly separator: string;
}

// eslint-disable-next-line no-control-regex -- padding, and the Ctrl-Z with which old editors end a file
const NOISE = /[\uFEFF\u200B\x00\x1A\r\n]/g;
const QUOTED = /"(?:[^"]|"")*"/g;
/** What a spreadsheet writes in place of a value, such as #N/A or #DIV/0!. It begins no comment. */
export const ERROR_VALUE = /#(?:N\/A|NAME\?|[A-Z/0]+!)/;
/** A column that is too narrow is saved as ###. */
const COMMENT = new RegExp(`(?:(?!${ERROR_VALUE.source}|#{2,99}[,;\\t])#|^\\s*\`\`\`|//|^\\s*%).*`);

function separatorOf(line: string): string {
  const isTabbed = line.includes("\t") && !/[,;|] *\t *[^\t ]/.test(line);
  const first = isTabbed ? "\t" : ([";", "|", ","].find((each) => line.includes(each)) ?? " ");
  if (first === "," || !line.includes(",")) return first;
  // Between commas, a spreadsheet puts no quotation marks round a label that holds one of the others.
  const numbers = (separator: string): number =>
    line.split(separator).filter((cell) => !Number.isNaN(numberOf(cell.trim(), ","))).length;
  return numbers(first) === 0 && numbers(",") > 1 ? "," : first;
}

/** Without its comment, its quotation marks, and the spaces round its cells. */
export function rowOf(written: string): Row {
  const line = written.replace(NOISE, "").replace(/[“”]/g, '"');
  // Nothing within quotation marks is a separator or a comment.
  const masked = line.replace(QUOTED, (cell) => "_".repeat(cell.length)).replace(COMMENT, "");
  const separator = separatorOf(masked);
  let at = 0;
  const cells = masked.split(separator === " " ? /\s/ : separator).map(({ length }) =>
    line
      .slice(at, (at += length + 1) - 1)
      .trim()
      .replace(/^=?"(.*)"$|^'(.*?)'?$/, "$1$2")
      .trim(),
  );
  return { cells: separator === " " ? cells.filter(Boolean) : cells, separator };
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** `NaN` for other text, and for a number such as 1.250 between semicolons, which is 1250 in some countries. */
export function numberOf(cell: string, separator: string): number {
  const text = cell.replace("\u2212", "-").replace(/(?<=\d)[\s'’_](?=\d{3}(?!\d))/g, "");
  if (/[^%\s]\s?%$/.test(text)) return numberOf(text.slice(0, -1).trim(), separator) / 100;
  if (isAmbiguous(text, separator)) return NaN;
  if (PLAIN.test(text)) return Number(text);
  if (/^0x[\da-f]+$/i.test(text)) return Number(text);
  if (/^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/.test(text)) return Number(text.replaceAll(",", ""));
  const swapped = text.replace(/\.(?=\d{3}(?!\d))/g, "").replace(",", ".");
  return PLAIN.test(swapped) ? Number(swapped) : NaN;
}

/** A name that is a whole number, without the 1.0 or 1E+00 that a spreadsheet may make of it. */
export function plainName(name: string): string {
  const isRewritten = /^\d+(?:\.0+|(?:\.\d+)?E\+\d\d)$/i.test(name) && Number.isSafeInteger(+name);
  return isRewritten ? String(+name) : name;
}

function isAmbiguous(cell: string, separator: string): boolean {
  const mark = /^[1-9]\d{0,2}([.,])\d{3}$/.exec(cell)?.[1];
  return mark === "." ? separator === ";" : mark === "," && separator !== ",";
}

/** What to add to the error about a cell that is not a number. */
export function adviceOn(cell: string, separator: string): string {
  return isAmbiguous(cell, separator)
    ? "; its mark may be for thousands or for decimals, so save it with no thousands separator, or with more decimals"
    : "";
}

/** A title or a header: it has more words than numbers. */
export function isHeading({ cells }: Row): boolean {
  const filled = cells.filter(Boolean);
  const words = filled.filter((cell) => !/^[\d\s.,%+-]+(?:e[+-]?\d+)?$|^0x[\da-f]+$/i.test(cell));
  return 2 * words.length > filled.length;
}
