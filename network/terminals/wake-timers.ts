/** When each sleeping terminal should look at its source again. A long sleep costs no more than a short one. */
import { type Arena, Wheel } from "../../support/index.js";
import { NEVER } from "../sources/source.js";

/** A short wait is kept on a timing wheel, in steps of up to this many cycles. */
const LONGEST_STEP = 127;
/** A wait that would take more steps than this goes on a heap. */
const MOST_STEPS = 8;
/** An entry of the heap is `cycle × TERMINALS + terminal`. */
const TERMINALS = 2 ** 20;

export class WakeTimers {
  /** Holds each terminal at most once. */
  private readonly near: Wheel;
  private readonly isNear: Int32Array;
  /** `first` is the cycle of the heap's least entry. */
  private readonly distant: { heap: number[]; first: number };
  /** By terminal, the cycle of its latest entry in the heap. */
  private readonly distantAt: Int32Array;

  constructor(arena: Arena, terminals: number) {
    this.near = arena.keep(new Wheel(LONGEST_STEP));
    this.isNear = arena.ints(terminals);
    this.distant = arena.keep({ heap: [], first: NEVER });
    this.distantAt = arena.ints(terminals);
  }

  /** The terminal's timer will fire in `cycle`, or sooner. */
  set(terminal: number, now: number, cycle: number): void {
    if (cycle === NEVER || this.isNear[terminal]) return;
    if (cycle - now <= MOST_STEPS * LONGEST_STEP) {
      this.isNear[terminal] = 1;
      this.near.add(now, Math.min(cycle - now, LONGEST_STEP), terminal);
    } else if (this.distantAt[terminal] !== cycle) {
      this.distantAt[terminal] = cycle;
      this.push(cycle * TERMINALS + terminal);
    }
  }

  fire(now: number, onTimer: (terminal: number, now: number) => void): void {
    const { near } = this;
    const end = near.take(now);
    const { items, start } = near;
    for (let at = start; at < end; at++) {
      this.isNear[items[at]] = 0;
      onTimer(items[at], now);
    }
    while (this.distant.first <= now) onTimer(this.pop() % TERMINALS, now);
  }

  /** The first cycle from `now` on in which a timer fires, or `NEVER`. */
  next(now: number): number {
    return Math.min(now + this.near.nearest(now), this.distant.first);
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
