/** The lines of a file of any length, in memory of a fixed size. It may be gzipped, and in UTF-8 or UTF-16. */
import { Gunzip } from "fflate";
import { InputError } from "../../support/index.js";
import { PlacedError } from "../data-file.js";
import type { Host } from "../firmware.js";

/** Deflate can expand a piece a thousandfold. */
const ZIPPED_PIECE = 2 ** 12;
const LONGEST_LINE = 2 ** 20;

function* storedPieces(path: string, read: NonNullable<Host["readPiece"]>): Generator<Uint8Array> {
  for (let offset = 0, piece; (piece = read(path, offset)).length > 0; offset += piece.length)
    yield piece;
}

/** Joins the first pieces, so that the first is long enough to show the format. */
function* withLongStart(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  let start: Uint8Array | undefined = new Uint8Array(0);
  for (const piece of pieces) {
    if (!start) yield piece;
    else if ((start = Uint8Array.from([...(start as Uint8Array), ...piece])).length >= 4) {
      yield start;
      start = undefined;
    }
  }
  if (start) yield start;
}

function* unzipped(path: string, pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const gunzip = new Gunzip((piece) => ready.push(piece));
  const push = (piece: Uint8Array, isLast: boolean): Uint8Array[] => {
    try {
      gunzip.push(piece, isLast);
      return ready.splice(0);
    } catch (error) {
      throw new PlacedError(
        `${path}: its gzip data is damaged or cut short: ${(error as Error).message}`,
      );
    }
  };
  let isZipped: boolean | undefined;
  for (const piece of pieces) {
    isZipped ??= piece[0] === 0x1f && piece[1] === 0x8b;
    if (!isZipped) yield piece;
    for (let at = 0; isZipped && at < piece.length; at += ZIPPED_PIECE)
      yield* push(piece.subarray(at, at + ZIPPED_PIECE), false);
  }
  if (isZipped) yield* push(new Uint8Array(0), true);
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0)
    ? "utf-16be"
    : "utf-8";
}

function* textPieces(path: string, { readPiece, readFile }: Host): Generator<string> {
  if (!readPiece) {
    if (!readFile) throw new InputError(`reading ${path} needs the option readPiece or readFile`);
    yield readFile(path);
    return;
  }
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for (const piece of withLongStart(unzipped(path, withLongStart(storedPieces(path, readPiece))))) {
    if (!decoder && piece[0] === 0x50 && piece[1] === 0x4b && piece[2] === 3)
      throw new PlacedError(`${path} is a workbook or a zip archive; save it as CSV, or use gzip`);
    decoder ??= new TextDecoder(encodingOf(piece));
    yield decoder.decode(piece, { stream: true });
  }
}

/** Each call gives the next line, and then nothing. */
export function lineReader(path: string, host: Host): () => string | undefined {
  const pieces = textPieces(path, host);
  const lineEnd = /\r*\n|\r(?=[^\r\n])/g;
  let [text, start, hasEnded] = ["", 0, false];
  return () => {
    while (!hasEnded) {
      lineEnd.lastIndex = start;
      if (lineEnd.test(text)) return text.slice(start, (start = lineEnd.lastIndex));
      if (text.length - start > LONGEST_LINE)
        throw new PlacedError(
          `${path} has a line of over a million characters; it must be text in rows`,
        );
      const next = pieces.next();
      hasEnded = next.done === true;
      [text, start] = [text.slice(start) + (next.done ? "" : next.value), 0];
    }
    return start < text.length ? text.slice(start, (start = text.length)) : undefined;
  };
}
