/** The lines of a file of any length, in memory of a fixed size. It may be gzipped, and in UTF-8 or UTF-16. */
import { Gunzip } from "fflate";
import { InputError } from "../support/index.js";
import { PlacedError } from "./data-file.js";
import type { Host } from "./host.js";

/** Deflate can expand a piece a thousandfold. */
const ZIPPED_PIECE = 2 ** 12;
/** The text in hand survives each minor collection, and V8 grows its heap by the total that survives. */
const TEXT_PIECE = 2 ** 12;
const LONGEST_LINE = 2 ** 20;

function* storedPieces(path: string, read: NonNullable<Host["readPiece"]>): Generator<Uint8Array> {
  for (let offset = 0, piece; (piece = read(path, offset)).length > 0; offset += piece.length)
    yield piece;
}

/** Joins the first pieces, so that the first is long enough to show the format. */
function* withLongStart(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  let start: number[] | undefined = [];
  for (const piece of pieces) {
    if (start && start.length + piece.length < 4) start.push(...piece);
    else {
      yield start?.length ? Uint8Array.from([...start, ...piece]) : piece;
      start = undefined;
    }
  }
  if (start) yield Uint8Array.from(start);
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
    for (let at = 0; at < piece.length; at += TEXT_PIECE)
      yield decoder.decode(piece.subarray(at, at + TEXT_PIECE), { stream: true });
  }
}

const [ZERO, RETURN, NEWLINE] = ["0", "\r", "\n"].map((character) => character.charCodeAt(0));
const SEPARATORS = [",", ";", "\t", " "].map((character) => character.charCodeAt(0));

export class Lines {
  private readonly pieces: Generator<string>;
  private readonly lineEnd = /\n|\r(?=[^\r\n])/g;
  private text = "";
  private start = 0;
  private hasEnded = false;

  constructor(
    private readonly path: string,
    host: Host,
  ) {
    this.pieces = textPieces(path, host);
  }

  /** With its line end; and after the last, nothing. */
  next(): string | undefined {
    const { lineEnd } = this;
    while (!this.hasEnded) {
      const { text, start } = this;
      lineEnd.lastIndex = start;
      if (lineEnd.test(text)) return text.slice(start, (this.start = lineEnd.lastIndex));
      if (text.length - start > LONGEST_LINE)
        throw new PlacedError(
          `${this.path} has a line of over a million characters; it must be text in rows`,
        );
      const next = this.pieces.next();
      this.hasEnded = next.done === true;
      [this.text, this.start] = [text.slice(start) + (next.done ? "" : next.value), 0];
    }
    const rest = this.text;
    this.text = "";
    return rest || undefined;
  }

  /**
   * Takes the next line if it is only whole numbers, from `least` to as many as `numbers` holds, with one separator
   * between them. Returns their count, or 0. It allocates nothing, so that a long trace does not make the heap grow.
   */
  takeNumbers(numbers: Float64Array, least: number): number {
    const { text } = this;
    for (let at = this.start, count = 0, separator = 0; count < numbers.length; at++) {
      const from = at;
      let value = 0;
      let code = 0;
      while (at < text.length && (code = text.charCodeAt(at)) >= ZERO && code < ZERO + 10) {
        value = 10 * value + code - ZERO;
        at++;
      }
      if (at === from || at + 1 >= text.length) return 0;
      numbers[count++] = value;
      if (code === RETURN && text.charCodeAt(at + 1) === NEWLINE) code = text.charCodeAt(++at);
      if (code === NEWLINE && count >= least) {
        this.start = at + 1;
        return count;
      }
      if (count === 1 ? !SEPARATORS.includes(code) : code !== separator) return 0;
      separator = code;
    }
    return 0;
  }
}
