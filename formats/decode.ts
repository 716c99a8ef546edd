/** A file's bytes as text, however it was saved. */
import { InputError } from "../support/index.js";

/** What Windows-1252 has at 0x80 to 0x9F. Some versions of Node read that encoding as Latin-1, which has control codes there. */
const WINDOWS_CHARACTERS = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

function decoded(bytes: Uint8Array): string {
  const isLittle =
    (bytes[0] === 0xff && bytes[1] === 0xfe) ||
    (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0);
  const isBig =
    (bytes[0] === 0xfe && bytes[1] === 0xff) ||
    (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0);
  if ((isLittle || isBig) && bytes.length % 2 === 0)
    return new TextDecoder("utf-16le").decode(isBig ? bytes.map((_, at) => bytes[at ^ 1]) : bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1")
      .decode(bytes)
      .replace(/^\xEF\xBB\xBF/, "")
      .replace(/[\x80-\x9F]/g, (character) => WINDOWS_CHARACTERS[character.charCodeAt(0) - 0x80]);
  }
}

/** UTF-8, UTF-16 or Windows-1252 text. Gives nothing for a binary file. */
export function decodeText(bytes: Uint8Array): string | undefined {
  const text = decoded(bytes);
  // A stray zero, or zeros that pad the end, do not make a file binary.
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  const body = text.slice(0, end).replace(/^\uFEFF/, "");
  return body.split("\0", 4).length > 3 ? undefined : body;
}

export function textOf(bytes: Uint8Array, file: string): string {
  const text = decodeText(bytes);
  if (text !== undefined) return text;
  throw new InputError(`${file} is not a text file; save it as plain text, in UTF-8`);
}
