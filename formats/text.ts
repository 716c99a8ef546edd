/** The one way from a file's bytes to its text. A file may be gzipped, and of any length. */
import { getBOMEncoding } from "@exodus/bytes/encoding-lite.js";
import { InputError } from "../support/index.js";
import { PlacedError } from "./data-file.js";
import { gunzip } from "./gzip.js";
import type { Host } from "./host.js";

/** The text in hand survives each minor collection, and V8 grows its heap by the total that survives. */
const PIECE_BYTES = 2 ** 12;

/** Files that are given in place of text, by their first bytes in hexadecimal. */
const OTHER_FORMATS = Object.entries({
  "compressed with bzip2": /^425a683.(?:314159|177245)/,
  "compressed with xz": /^fd377a585a/,
  "compressed with Zstandard": /^28b52ffd/,
  "a workbook or a zip archive": /^504b0304|^d0cf11e0/,
  "a tar or 7z archive": /^.{514}7573746172(?:00|20)|^377abcaf/,
  "a Parquet, NumPy or HDF5 file": /^5041523115|^934e554d5059|^89484446/,
  "a PDF document or a picture": /^255044462d|^89504e47|^ffd8ff/,
});

/** Text is UTF-8, unless its byte-order mark says UTF-16. */
export const decoderFor = (start: Uint8Array): InstanceType<typeof TextDecoder> =>
  new TextDecoder(getBOMEncoding(start) ?? undefined);

function startOf(pieces: Iterable<Uint8Array>): Uint8Array {
  const start: number[] = [];
  for (const piece of pieces) if (start.push(...piece.subarray(0, 512)) >= 512) break;
  return Uint8Array.from(start);
}

function* decoded(path: string, read: (offset: number) => Uint8Array): Generator<string> {
  function* stored(): Generator<Uint8Array> {
    for (let at = 0, piece; (piece = read(at)).length > 0; at += piece.length) yield piece;
  }
  const [first, second] = startOf(stored());
  const pieces = first === 0x1f && second === 0x8b ? () => gunzip(path, stored()) : stored;
  const start = startOf(pieces());
  const hex = Array.from(start, (byte) => byte.toString(16).padStart(2, "0")).join("");
  const format = OTHER_FORMATS.find(([, bytes]) => bytes.test(hex))?.[0];
  if (format ?? /^(?:[^\0]*\0){3,}[^\0]/.test(decoderFor(start).decode(start)))
    throw new PlacedError(
      `${path} is ${format ?? "not a text file"}; Flitwork reads text in UTF-8, such as CSV, plain or gzipped`,
    );
  const decoder = decoderFor(start);
  for (const piece of pieces())
    for (let at = 0; at < piece.length; at += PIECE_BYTES)
      yield decoder.decode(piece.subarray(at, at + PIECE_BYTES), { stream: true });
  yield decoder.decode();
}

export const pastLimit = (path: string, limit: number): InputError =>
  new InputError(`${path} is past the limit of ${limit / 2 ** 20} MiB for a file of its kind`);

/** The limit holds for what gzip expands. Any zeros that pad the end are left out. */
export function wholeText(pieces: Iterable<string>, path: string, limit: number): string {
  let text = "";
  for (const piece of pieces) if ((text += piece).length > limit) throw pastLimit(path, limit);
  return text.replace(/(?<!\0)\0+$/, "");
}

export const fileText = (bytes: Uint8Array, path: string, limit: number): string =>
  wholeText(
    decoded(path, (offset) => bytes.subarray(offset)),
    path,
    limit,
  );

/** A file's text in short pieces, so that its length costs no memory if the host can read it so. */
export function streamText(path: string, { readPiece, readFile }: Host): IterableIterator<string> {
  if (readPiece) return decoded(path, (offset) => readPiece(path, offset));
  if (readFile) return [readFile(path)].values();
  throw new InputError(`reading ${path} needs the option readPiece or readFile`);
}
