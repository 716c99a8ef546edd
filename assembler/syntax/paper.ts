/**
 * The habits of the listings in Park, Vassiliadis and Delgado-Frias, "Flexible oblivious router
 * architecture". What is not code is blanked and not cut, so that columns stay true.
 */
import { findMnemonic } from "../mnemonics.js";

const blank = (text: string): string => " ".repeat(text.length);

/** What a register is for, a constant, or both. */
const LEGEND_ENTRY =
  /^\s*(?:R\d+\s*:\s*([A-Z][a-z]+) [a-z][^=]*?)?(?:\b(C\d+\s*=\s*-?\d\w*)\.?)?\s*$/;

/**
 * The statements on a line. There is one, unless the line is a legend such as
 * `R1: Routing tag; C1 = 0; C2 = 5.`, which has one for each constant.
 */
export function statementsOn(line: string): string[] {
  // Text copied from a scan can lose a mask's quotation marks.
  const code = line
    .replace(/^\s*\d+\.(?!\d)/, blank)
    .replace(/(?<=\bBC\s{1,40})B(?= +[01]{4} *,)/i, " ");
  if (code.length > 1000 || !/^\s*[RC]\d+\s*[:=]/.test(code)) return [code];
  const constants: string[] = [];
  let column = 0;
  for (const entry of code.split(/\s;|\/\//)[0].split(";")) {
    const [match, firstWord = "", constant] = LEGEND_ENTRY.exec(entry) ?? [];
    // What follows the last entry is a comment.
    if (match === undefined || findMnemonic(firstWord)) return column === 0 ? [code] : constants;
    if (constant) constants.push(" ".repeat(column + entry.lastIndexOf(constant)) + constant);
    column += entry.length + 1;
  }
  return constants;
}

/**
 * If the line ends with a remark in parentheses that starts at `open`, the line before it. On a
 * directive, `k (n + 1)` is more likely a product with its `*` left out, so there a remark needs
 * two words, or the paper's form `C1 = 0`.
 */
export function beforeRemark(line: string, open: number, isDirective: boolean): string | undefined {
  if (line[open] !== "(" || !/\s/.test(line[open - 1])) return undefined;
  let close = open;
  for (
    let depth = 1;
    depth > 0;
    depth += Number(line[close] === "(") - Number(line[close] === ")")
  ) {
    if (++close === line.length) return undefined;
  }
  const remark = line.slice(open + 1, close);
  if (!/^\.?\s*(?:$|;|\/\/)/.test(line.slice(close + 1))) return undefined;
  if (
    isDirective &&
    !/[a-z]{2} [a-z]{2}/i.test(remark) &&
    !/^\s*C\d+\s*=\s*\w+\s*$/.test(line.slice(0, open))
  )
    return undefined;
  return line.slice(0, open);
}
