import { Lexer, type TokenType, createToken } from "chevrotain";
import { once } from "../../support/index.js";

const token = (name: string, pattern: RegExp | string, ...categories: TokenType[]): TokenType =>
  createToken({ name, pattern, categories, line_breaks: false });
const skipped = (name: string, pattern: RegExp): TokenType =>
  createToken({ name, pattern, group: Lexer.SKIPPED, line_breaks: false });

/** They are made when the first line is parsed, since loading Chevrotain is a tenth of start-up. */
export const tokenTypes = once(() => {
  const Infix = createToken({ name: "Infix", pattern: Lexer.NA });
  const Prefix = createToken({ name: "Prefix", pattern: Lexer.NA });

  /** Takes in what is nearly a number, such as `1.5` or `0xZ`, so that the error can name it. */
  const Numeral = token("Numeral", /\d\w*(?:\.\d+)?|[bB]'\w*'/);
  /** A macro's parameter may be written `\name`. */
  const Name = token(
    "Name",
    /\\?[A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u052F][\w\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u052F]*/,
  );
  const Directive = token("Directive", /\.[A-Za-z_]\w*/);
  const Text = token("Text", /"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'/);
  const Sign = token("Sign", /[+-]/, Infix, Prefix);
  const Equals = token("Equals", "=");
  const Comma = token("Comma", ",");
  const Colon = token("Colon", ":");
  const Question = token("Question", "?");
  const Hash = token("Hash", "#");
  const Open = token("Open", "(");
  const Close = token("Close", ")");
  const OpenIndex = token("OpenIndex", "[");
  const CloseIndex = token("CloseIndex", "]");

  const all: TokenType[] = [
    skipped("Space", /[ \t]+/),
    skipped("Comment", /(?:;|\/\/).*/),
    ...[Numeral, Name, Directive, Text, Sign],
    token("Operator", /<<|>>|[<>=!]=|&&|\|\||[*/%<>&^|]/, Infix),
    token("Not", /[~!]/, Prefix),
    ...[Equals, Comma, Colon, Question, Hash, Open, Close, OpenIndex, CloseIndex, Infix, Prefix],
  ];

  return {
    all,
    Infix,
    Prefix,
    Numeral,
    Name,
    Directive,
    Text,
    Sign,
    Equals,
    Comma,
    Colon,
    Question,
    Hash,
    Open,
    Close,
    OpenIndex,
    CloseIndex,
  };
});

/** Lexes one line at a time. */
export function createLexer(): Lexer {
  return new Lexer(tokenTypes().all, {
    positionTracking: "onlyOffset",
    skipValidations: true,
    // Sorting the tokens by their first character takes longer than it saves on a usual program.
    safeMode: true,
    recoveryEnabled: false,
  });
}

/** What word processors, PDF files and terminals put in, as plain characters. Columns stay as they were. */
export function plainCharacters(line: string): string {
  if (/^[\t -~]*$/.test(line)) return line;
  return (
    line
      // eslint-disable-next-line no-control-regex -- a terminal's colours, padding, and DOS's end of file
      .replace(/\x1B\[[\d;]*m|[\0\x1A]|[^\S\t]|[\u200B-\u200D\u2060\u00AD]/g, (found) =>
        " ".repeat(found.length),
      )
      .replace(/[\u2018\u2019\u201B\u2032]/g, "'")
      .replace(/[\u201C-\u201F\u2033]/g, '"')
      .replace(/[\u2010-\u2015\u2212]/g, "-")
  );
}
