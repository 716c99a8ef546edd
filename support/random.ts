import type { Arena } from "./arena.js";

/** Streams drawn for different purposes are independent, even under one seed. */
const PURPOSES = [
  "arrival",
  "destination",
  "header",
  "firmware",
  "selection",
  "setup",
  "vcs",
  "switch",
  "redraw",
  "retry",
  "link",
  "matching",
  "priority",
  "injection",
] as const;
export type RandomPurpose = (typeof PURPOSES)[number];

/** A bijection on 32 bits in which every input bit reaches every output bit. */
export function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}

/**
 * Numbered random streams, one for each terminal or input. A draw is a hash of the seed, the
 * stream and its position, so the order in which streams are visited changes nothing.
 */
export class RandomStreams {
  /** How many draws each stream has made. Setting one back replays its draws. */
  readonly positions: Int32Array;
  private readonly keys: Int32Array;

  constructor(arena: Arena, seed: number, purpose: RandomPurpose, streams: number) {
    this.positions = arena.ints(streams);
    const key = mix(mix(seed + 0x9e3779b9) + PURPOSES.indexOf(purpose));
    this.keys = new Int32Array(streams).map((_, stream) => mix(mix(stream + 1) ^ key));
  }

  /** A uniform draw strictly between 0 and 1. */
  fraction(stream: number): number {
    const streamKey = this.keys[stream];
    const step = Math.imul(this.positions[stream]++, 0x9e3779b9);
    return ((mix(mix((step + streamKey) | 0) ^ streamKey) >>> 0) + 0.5) / 2 ** 32;
  }

  /** A uniform draw from 0 to `bound` − 1. */
  below(stream: number, bound: number): number {
    let fraction = this.fraction(stream);
    // Thirty-two bits would favour some values of a large range.
    if (bound > 2 ** 20) fraction += (this.fraction(stream) - 0.5) / 2 ** 32;
    return Math.min(Math.floor(fraction * bound), bound - 1);
  }

  /** The numbers from 0 to `length` − 1, with each order as likely as any other. */
  permutation(stream: number, length: number): Int32Array {
    const order = Int32Array.from({ length }, (_, at) => at);
    for (let last = length - 1; last > 0; last--) {
      const other = this.below(stream, last + 1);
      [order[last], order[other]] = [order[other], order[last]];
    }
    return order;
  }
}
