/** One line of a table. Papa Parse splits it, once its comment is gone and its separator is known. */
import Papa from "papaparse";
import { maxBy, sumBy } from "../../support/index.js";
import { isNumber } from "./numbers.js";

/** What a spreadsheet writes in place of a value: #N/A, #DIV/0!, or ### where the column is too narrow. */
export const ERROR_VALUE = /#(?:N\/A|NAME\?|[A-Z/0]+!|#{1,99}(?=[,;\t]))/;

const MARK = `(?!${ERROR_VALUE.source})(?:#|//)`;
/** A comment, a Markdown fence, or a rule drawn with hyphens. */
export const COMMENT_LINE = new RegExp(`^\\s*(?:${MARK}|%|\`\`\`|"# )|^(?=.*---)[-+|:\\s]+$`);
/** A comment after the cells stands apart, or follows a number. So `Rack #2` and `,#ff0000` are values. */
const END_COMMENT = `${MARK}(?:(?<=\\s(?:#|//))#{0,9}(?!\\S)|(?<=\\b\\d+ *(?:#|//))(?!\\d)).*`;
const QUOTED_OR_COMMENT = new RegExp(`("[^"]*")|${END_COMMENT}`, "g");
/** A spreadsheet keeps a value as text by writing ="007" or '007. */
const WRAPPED = /^=?["“](.*)["”]$|^'(.*?)'?$/;
const WORD = /(?:"[^"]*"|\S)+/g;
/** In a heading, a unit in brackets stays with its word, as in `time (cycles)`. */
const WORD_AND_UNIT = new RegExp(`${WORD.source}(?: [([][a-z /]{1,80}[)\\]])?`, "gi");

type Parsed = Papa.ParseResult<string[]>;

export function splitLine(line: string, delimiter: string): { cells: string[]; error?: string } {
  const text = line
    .replace(QUOTED_OR_COMMENT, "$1")
    .replace(/(?<=^|[,;\t|]) +"/g, '"')
    .replace(/[０-９]/g, (digit) => digit.normalize("NFKC"));
  const words = delimiter === " " && (text.match(/\d/.test(text) ? WORD : WORD_AND_UNIT) ?? []);
  const parser = new Papa.Parser({ delimiter: words ? "\t" : delimiter });
  const parsed = parser.parse(words ? words.join("\t") : text, 0, false) as Parsed;
  const cells = (parsed.data.at(0) ?? []).map((cell) => cell.trim().replace(WRAPPED, "$1$2"));
  return { cells, error: parsed.errors.at(0)?.code };
}

/** The separator that splits the most lines into the most numbers. Spaces count for little, since titles and names have them. */
export function findSeparator(lines: readonly string[]): string {
  const score = (line: string, separator: string): number => {
    const { cells } = splitLine(line, separator);
    if (cells.length < 2 || cells.some((cell) => /[,;|]$/.test(cell))) return 0;
    const numbers = cells.filter(isNumber).length;
    if (separator !== " ") return 1 + numbers;
    return numbers > 1 && !/[,;|\t]/.test(line) ? numbers : 0.1;
  };
  return maxBy([..."\t;|, "], (separator) => sumBy(lines, (line) => score(line, separator)));
}
