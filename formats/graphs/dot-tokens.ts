/** Splits DOT into tokens, by the rules of Graphviz's page "DOT Language". */
import { quote } from "../../support/index.js";
import { type Draft, type Word, lineFinder } from "./draft.js";

export interface Token extends Word {
  /** `name`, `string`, `arrow`, `end`, a keyword in lower case, or the mark itself. */
  readonly kind: string;
}

const PATTERNS = Object.entries({
  space: /\s+|(?:\/\/|#)[^\n]*|^```[^\n]*|\/\*[\s\S]*?\*\//my,
  // A word processor turns two hyphens into a dash, and curls quotation marks.
  arrow: /--|->|[\u2013\u2014]>?/y,
  string: /"[^"\\]*(?:\\[\s\S][^"\\]*)*"|[\u201C\u201D][^\u201C\u201D\n]*[\u201C\u201D]/y,
  name: /[A-Za-z_\u00A1-\uFFFF][\w\u00A1-\uFFFF]*|-?\.?\d[\w.\u00C0-\u1FFF\u3040-\uFFFF]*/y,
  mark: /[{}[\]=,;:+]/y,
});

/** The end of an HTML string, whose angle brackets nest. */
function htmlEnd(text: string, start: number): number | undefined {
  for (let at = start, depth = 0; text[start] === "<" && at < text.length; at++)
    if ((depth += Number(text[at] === "<") - Number(text[at] === ">")) === 0) return at + 1;
  return undefined;
}

/** Only a quotation mark and a line's end can be escaped. Any other backslash stays in the string. */
const unescaped = (text: string): string =>
  text.replace(/\\([\s\S])/g, (pair, next) => (next === '"' ? '"' : next === "\n" ? "" : pair));

/** Returns a function that gives the next token each time it is called. */
export function dotTokens(text: string, draft: Draft): () => Token {
  const lineAt = lineFinder(text);
  let at = 0;
  return () => {
    while (at < text.length) {
      const start = at;
      const match = PATTERNS.find(([, pattern]) => ((pattern.lastIndex = at), pattern.test(text)));
      const [kind, line] = [match?.[0], lineAt(start)];
      at = match?.[1].lastIndex ?? htmlEnd(text, start) ?? refuse(text.slice(start), line, draft);
      const written = text.slice(start, at);
      if (kind === "space") continue;
      if (kind === undefined) return { kind: "string", text: written.slice(1, -1), line };
      if (kind === "string") return { kind, text: unescaped(written.slice(1, -1)), line };
      if (kind === "name" && /^\w-/.test(text.slice(start - 1, start + 1)))
        draft.note(
          line,
          "hyphen",
          `as in Graphviz, ${quote(written)} is a name of its own; put a name with a hyphen in double quotation marks`,
        );
      const isWord = kind === "mark" || /^(?:strict|(?:di|sub)?graph|node|edge)$/i.test(written);
      return { kind: isWord ? written.toLowerCase() : kind, text: written, line };
    }
    return { kind: "end", text: "", line: lineAt(text.trimEnd().length) };
  };
}

function refuse(rest: string, line: number, draft: Draft): never {
  const opening = /^(?:["<]|\/\*)/.exec(rest)?.[0];
  return draft.refuse(
    line,
    opening
      ? `what begins with ${opening} here is never closed`
      : `found ${quote(rest[0])}; in DOT, write a link as a -- b, and put a name with such a character in double quotation marks`,
  );
}
