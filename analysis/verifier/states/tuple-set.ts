import { enlarged } from "../../../support/index.js";

/** Numbers tuples of integers in the order that they are first added. Each is a key and some words. */
export class TupleSet {
  size = 0;
  /** Tuple `n` starts at `n × width`. `add` may replace the array. */
  data: Int32Array;
  readonly width: number;
  /** Open addressing: one more than a tuple's number, or 0. */
  private slots = new Int32Array(256);

  constructor(private readonly words: number) {
    this.width = 1 + words;
    this.data = new Int32Array(128 * this.width);
  }

  clear(): void {
    this.slots.fill(0);
    this.size = 0;
  }

  /** The number of the tuple of `key` and the words from `source[at]` on. */
  add(key: number, source: Int32Array, at: number): number {
    const { slots, data, width, words } = this;
    const mask = slots.length - 1;
    let slot = this.hash(key, source, at) & mask;
    probing: for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const start = (slots[slot] - 1) * width;
      if (data[start] !== key) continue;
      for (let word = 0; word < words; word++)
        if (data[start + 1 + word] !== source[at + word]) continue probing;
      return slots[slot] - 1;
    }
    const start = this.size * width;
    if (start + width > data.length) this.data = enlarged(data, start + width);
    this.data[start] = key;
    for (let word = 0; word < words; word++) this.data[start + 1 + word] = source[at + word];
    slots[slot] = ++this.size;
    if (2 * this.size > mask) this.grow();
    return this.size - 1;
  }

  private hash(key: number, source: Int32Array, at: number): number {
    let hash = Math.imul(key, 0x9e3779b1);
    for (let word = 0; word < this.words; word++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ source[at + word], 0x85ebca6b);
    return hash ^ (hash >>> 16);
  }

  private grow(): void {
    const { data, width } = this;
    const slots = (this.slots = new Int32Array(2 * this.slots.length));
    const mask = slots.length - 1;
    for (let tuple = 0; tuple < this.size; tuple++) {
      let slot = this.hash(data[tuple * width], data, tuple * width + 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = tuple + 1;
    }
  }
}
