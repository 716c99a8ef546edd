/**
 * Who outranks whom among `size` inputs, as a matrix of bits: bit `j` of row `i` is set if `i` beats `j`. From the
 * patent of Satpathy, Blaauw, Sylvester and Mudge, "Priority Arbitration Control within Interconnect Circuitry".
 *
 * Every operation keeps the order total. So an input's *level*, the number that it beats, is its alone, and the
 * requester that no other beats is the one of the highest level.
 */
import { onesIn } from "../../support/index.js";

/** As a reference, this leaves every input free to move. */
export const NO_INPUT = -1;

export const matrixWords = (size: number): number => size * ((size + 31) >>> 5);

/** A view, which `at` moves, of one of the many matrices that an array holds. */
export class PriorityMatrix {
  size = 0;
  private start = 0;
  private rowWords = 0;

  constructor(private readonly words: Int32Array) {}

  at(start: number, size: number): this {
    this.start = start;
    this.size = size;
    this.rowWords = (size + 31) >>> 5;
    return this;
  }

  beats(row: number, column: number): boolean {
    return ((this.words[this.wordOf(row, column)] >>> column) & 1) === 1;
  }

  level(input: number): number {
    let ones = 0;
    for (let at = this.wordOf(input, 0), end = at + this.rowWords; at < end; at++)
      ones += onesIn(this.words[at]);
    return ones;
  }

  inputAt(level: number): number {
    let input = this.size - 1;
    while (input >= 0 && this.level(input) !== level) input--;
    return input;
  }

  /** Puts these inputs highest, in this order, and the rest below by their numbers. Inputs that the matrix lacks are skipped. */
  arrange(highest: readonly number[]): void {
    for (let input = 0; input < this.size; input++)
      for (let other = 0; other < input; other++) this.setAbove(other, input);
    for (const input of highest.toReversed()) if (input < this.size) this.promote(input);
  }

  /** Clears the input's row and sets its column, except for the inputs that are below the reference. */
  demote(input: number, reference = NO_INPUT): void {
    const isSelective = reference !== NO_INPUT;
    if (isSelective && this.beats(reference, input)) return;
    for (let other = 0; other < this.size; other++)
      if (other !== input && !(isSelective && this.beats(reference, other)))
        this.setAbove(other, input);
  }

  /** Sets the input's row and clears its column, except for the inputs that are above the reference. */
  promote(input: number, reference = NO_INPUT): void {
    const isSelective = reference !== NO_INPUT;
    if (isSelective && this.beats(input, reference)) return;
    for (let other = 0; other < this.size; other++)
      if (other !== input && !(isSelective && this.beats(other, reference)))
        this.setAbove(input, other);
  }

  /** Exchanges two inputs' rows, and then their columns. */
  swap(a: number, b: number): void {
    for (let column = 0; column < this.size; column++) {
      if (this.beats(a, column) === this.beats(b, column)) continue;
      this.invert(a, column);
      this.invert(b, column);
    }
    for (let row = 0; row < this.size; row++) {
      if (this.beats(row, a) === this.beats(row, b)) continue;
      this.invert(row, a);
      this.invert(row, b);
    }
  }

  /** Inverts every bit off the diagonal. */
  reverse(): void {
    const { words, size } = this;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column += 32)
        words[this.wordOf(row, column)] ^= -1 >>> Math.max(0, column + 32 - size);
      this.invert(row, row);
    }
  }

  private wordOf(row: number, column: number): number {
    return this.start + row * this.rowWords + (column >>> 5);
  }

  private invert(row: number, column: number): void {
    this.words[this.wordOf(row, column)] ^= 1 << column;
  }

  private setAbove(winner: number, loser: number): void {
    this.words[this.wordOf(winner, loser)] |= 1 << loser;
    this.words[this.wordOf(loser, winner)] &= ~(1 << winner);
  }
}
