/** The lines of a text that comes in pieces. They may end in any of the three usual ways. */
import { PlacedError } from "../data-file.js";

const LONGEST_LINE = 2 ** 20;
const [ZERO, RETURN, NEWLINE] = ["0", "\r", "\n"].map((character) => character.charCodeAt(0));

export class Lines {
  /** The number of the latest line, from 1. */
  line = 0;
  private readonly lineEnd = /\n|\r(?=[^\r\n])/g;
  private text = "";
  private start = 0;

  constructor(
    private readonly path: string,
    private readonly pieces: Iterator<string>,
  ) {}

  /** The first lines, which stay unread. */
  preview(): string[] {
    while (this.text.length < 2 ** 15 && this.readMore());
    return this.text.slice(0, 2 ** 15).split(/\r*\n|\r/);
  }

  /** With its line end; and after the last, nothing. */
  next(): string | undefined {
    const { lineEnd } = this;
    this.line++;
    do {
      const { text, start } = this;
      lineEnd.lastIndex = start;
      if (lineEnd.test(text)) return text.slice(start, (this.start = lineEnd.lastIndex));
      if (text.length - start > LONGEST_LINE)
        throw new PlacedError(`${this.path}:${this.line}: this line has over a million characters`);
    } while (this.readMore());
    return this.text.slice(this.start, (this.start = this.text.length)) || undefined;
  }

  /**
   * The fast path for long traces. It takes the next line if that is only whole numbers with one `separator` between them,
   * and no more than `numbers` holds. It returns their count, or 0. It allocates nothing, so the heap does not grow.
   */
  takeNumbers(numbers: Float64Array, separator: number): number {
    const { text } = this;
    for (let at = this.start, count = 0; count < numbers.length; at++) {
      const from = at;
      let [value, code] = [0, 0];
      for (; at < text.length && (code = text.charCodeAt(at)) >= ZERO && code < ZERO + 10; at++)
        value = 10 * value + code - ZERO;
      if (at === from || at + 1 >= text.length) return 0;
      numbers[count++] = value;
      if (code === RETURN && text.charCodeAt(at + 1) === NEWLINE) code = text.charCodeAt(++at);
      if (code === NEWLINE) {
        this.start = at + 1;
        this.line++;
        return count;
      }
      if (code !== separator) return 0;
    }
    return 0;
  }

  private readMore(): boolean {
    const next = this.pieces.next();
    if (!next.done) [this.text, this.start] = [this.text.slice(this.start) + next.value, 0];
    return !next.done;
  }
}
