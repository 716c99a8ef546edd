/** BookSim2's configuration files: `key = value;`, with `//` comments. `#` is taken for one too. */
import { quote } from "../../support/index.js";
import { PlacedError } from "../data-file.js";

export interface Assignment {
  readonly key: string;
  /** As it was written. */
  readonly value: string;
  /** `file:line`, or the argument that gave it. */
  readonly place: string;
  /** The file that has it; empty for an argument. */
  readonly file: string;
}

/** As in BookSim2's lexer, a word such as a path takes in any `//` that is within it. */
const WORD_OR_COMMENT = /(=\s*(?!\/\/)[a-z_./-][^\s;=]*(?=[ \t]*(?:;|$)))|\/\/.*|(?<![^\s;])#.*/gim;

const withoutComments = (text: string): string =>
  text
    // eslint-disable-next-line no-control-regex -- old editors end a file with Ctrl-Z
    .replace(/^\uFEFF|\x1A\s*$/g, "")
    .replace(/\r\n?/g, "\n")
    .replace(WORD_OR_COMMENT, "$1");

/** Whether a file whose name says nothing begins as one of these does. */
export function looksLikeBookSim(text: string): boolean {
  return /^\s*[a-z_]\w*\s*=\s*[^;\n]*;/i.test(withoutComments(text.slice(0, 2 ** 16)));
}

/** The last statement's semicolon may be left out. `label` is for an argument, which has no lines. */
export function parseAssignments(text: string, file: string, label?: string): Assignment[] {
  let line = 1;
  const count = (part: string): number => part.split("\n").length - 1;
  return withoutComments(text)
    .split(";")
    .flatMap((statement) => {
      const written = statement.trim().replaceAll("\u2212", "-");
      const place =
        label ?? `${file}:${line + count(statement.slice(0, statement.search(/\S|$/)))}`;
      line += count(statement);
      if (written === "") return [];
      const [, key, value] = /^([a-z_]\w*)\s*=\s*(.*)$/is.exec(written) ?? [];
      const refuse = (problem: string): never => {
        throw new PlacedError(`${place}: ${problem}`);
      };
      if (key === undefined) refuse(`found ${quote(written.split("\n")[0])}; write key = value;`);
      if (/^(?:$|[a-z_]\w*\s*=)/i.test(value)) refuse(`${key} has no value`);
      if (/\s[a-z_]\w*\s*=/i.test(value))
        refuse(`a ; is missing after ${key} = ${value.split(/\s/)[0]}`);
      return [
        {
          key,
          value: value
            .replace(/^["“](.*)["”]$/s, "$1")
            .split(/([{},()])/)
            .map((part) => part.trim())
            .join(""),
          place,
          file,
        },
      ];
    });
}
