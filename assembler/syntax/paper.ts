/**
 * The habits of the listings in Park, Vassiliadis and Delgado-Frias, "Flexible oblivious router
 * architecture". What is not code is blanked and not cut, so that columns stay true.
 */

const blank = (text: string): string => " ".repeat(text.length);

const LEGEND_ENTRY = /^\s*(?:R\d+\s*:\s*[A-Z][a-z]+ [a-z].*|(C\d+\s*=\s*-?\d+)\.?\s*)$/;

/**
 * The statements on a line. There is one, unless the line is a legend such as
 * `R1: Routing tag; C1 = 0; C2 = 5.`, which has one for each constant.
 */
export function statementsOn(line: string): string[] {
  const code = line.replace(/^\s*\d+\.(?!\d)/, blank);
  if (!/^\s*[RC]\d+\s*[:=]/.test(code)) return [code];
  const entries = code.split(/(?<=\S);/).map((entry) => LEGEND_ENTRY.exec(entry));
  if (entries.length > 256 || !entries.every((entry) => entry !== null)) return [code];
  let column = 0;
  return entries.flatMap(([entry, constant]) => {
    const start = column + entry.search(/\S/);
    column += entry.length + 1;
    return constant ? [" ".repeat(start) + constant] : [];
  });
}

/**
 * If the line ends with a remark in parentheses that starts at `open`, the line before it. On a
 * directive, `k (n + 1)` is more likely a product with its `*` left out, so that is no remark.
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
  if (isDirective && !/^[a-z][^-+*/%<>&|^]*$|[a-z]{2} [a-z]{2}/i.test(remark)) return undefined;
  return line.slice(0, open);
}
