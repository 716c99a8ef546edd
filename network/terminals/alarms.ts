/** When each sleeping terminal should look at its source again. A long sleep costs no more than a short one. */
import { type Arena, Wheel } from "../../support/index.js";
import { NEVER } from "../sources/source.js";

/** A wait is made of naps of up to this many cycles, on a wheel. */
const LONGEST_NAP = 127;
/** Unless it would take more than this many. Then it goes on a heap. */
const MOST_NAPS = 8;
/** An entry of the heap is `cycle × TERMINALS + terminal`. */
const TERMINALS = 2 ** 20;

export class Alarms {
  /** Holds each terminal at most once. */
  private readonly naps: Wheel;
  private readonly isNapping: Int32Array;
  /** `first` is the cycle of the heap's least entry. */
  private readonly distant: { heap: number[]; first: number };
  /** Of each terminal, the cycle of its latest entry in the heap. */
  private readonly distantAt: Int32Array;

  constructor(arena: Arena, terminals: number) {
    this.naps = arena.keep(new Wheel(LONGEST_NAP));
    this.isNapping = arena.ints(terminals);
    this.distant = arena.keep({ heap: [], first: NEVER });
    this.distantAt = arena.ints(terminals);
  }

  /** The terminal's alarm will ring in `cycle`, or sooner. */
  set(terminal: number, now: number, cycle: number): void {
    if (cycle === NEVER || this.isNapping[terminal]) return;
    if (cycle - now <= MOST_NAPS * LONGEST_NAP) {
      this.isNapping[terminal] = 1;
      this.naps.add(now, Math.min(cycle - now, LONGEST_NAP), terminal);
    } else if (this.distantAt[terminal] !== cycle) {
      this.distantAt[terminal] = cycle;
      this.push(cycle * TERMINALS + terminal);
    }
  }

  ring(now: number, hear: (terminal: number, now: number) => void): void {
    const { naps } = this;
    const end = naps.take(now);
    const { items, start } = naps;
    for (let at = start; at < end; at++) {
      this.isNapping[items[at]] = 0;
      hear(items[at], now);
    }
    while (this.distant.first <= now) hear(this.pop() % TERMINALS, now);
  }

  /** The first cycle from `now` on in which one rings, or `NEVER`. */
  next(now: number): number {
    return Math.min(now + this.naps.nearest(now), this.distant.first);
  }

  private push(entry: number): void {
    const { heap } = this.distant;
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1] > entry; at = (at - 1) >> 1)
      heap[at] = heap[(at - 1) >> 1];
    heap[at] = entry;
    this.distant.first = (heap[0] / TERMINALS) | 0;
  }

  private pop(): number {
    const { heap } = this.distant;
    const least = heap[0];
    const last = heap.pop() ?? least;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
      if (heap[child] >= last) break;
      heap[at] = heap[child];
    }
    if (heap.length > 0) heap[at] = last;
    this.distant.first = heap.length > 0 ? (heap[0] / TERMINALS) | 0 : NEVER;
    return least;
  }
}
