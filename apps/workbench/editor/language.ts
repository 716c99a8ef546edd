/** Highlighting. It only colours words: the assembler alone says what is right. */
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { BRANCH_MASKS, INSTRUCTIONS } from "../../../isa/index.js";

const MNEMONICS = new Set([
  ...INSTRUCTIONS.map(({ mnemonic }) => mnemonic),
  ...BRANCH_MASKS.keys(),
]);

export const NAME = /[\p{L}_][\p{L}\d_]*/u;

const rasm = StreamLanguage.define({
  name: "rasm",
  languageData: { commentTokens: { line: ";" } },
  startState: () => ({ hasOperation: false }),
  token(stream, state) {
    if (stream.sol()) state.hasOperation = false;
    if (stream.eatSpace()) return null;
    if (stream.match(/^(?:;|\/\/).*/)) return "comment";
    if (stream.match(/^(?:b'[01]*'|\d\w*)/i)) return "number";
    if (stream.match(/^(?:"(?:[^"\\]|\\.)*"?|'[^']*')/)) return "string";
    if (!state.hasOperation && stream.match(/^[+-]?[\p{L}_][\p{L}\d_]*(?:\[[^\]]*\])*\s*:/u))
      return "labelName";
    if (stream.match(/^\.[a-z_]\w*/i)) return ((state.hasOperation = true), "meta");
    if (!stream.match(/^[\p{L}_][\p{L}\d_]*/u)) return (stream.next(), null);
    const isFirst = !state.hasOperation;
    state.hasOperation = true;
    if (isFirst && MNEMONICS.has(stream.current().toUpperCase())) return "keyword";
    return /^r\d+$/i.test(stream.current()) ? "atom" : null;
  },
});

const classes = HighlightStyle.define([
  { tag: tags.comment, class: "code-comment" },
  { tag: tags.keyword, class: "code-instruction" },
  { tag: tags.meta, class: "code-directive" },
  { tag: tags.labelName, class: "code-label" },
  { tag: [tags.number, tags.string, tags.atom], class: "code-value" },
]);

export const language = [rasm, syntaxHighlighting(classes)];
