/** The words of a command line, both ways. */
import { parseInteger } from "../support/index.js";

export function flagOf(field: string): string {
  return `--${field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A number if the text is one. Otherwise the text, for the schema to accept or explain. */
export function numberOrText(text: string): number | string {
  return (
    parseInteger(text) ??
    (/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : text)
  );
}

/** A word as it would be typed for a POSIX shell. */
export function asTyped(word: string): string {
  return /^[\w./:=,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
