import { pinnedInts } from "./arena.js";

/** The rows, and the logarithm of their width before they are first widened. */
function chooseShape(usualDelay: number, mostInCycle: number): [rows: number, rowShift: number] {
  const rowShift = Math.max(6, 31 - Math.clz32(mostInCycle));
  // Very wide rows are few, so that a huge network with long links does not ask for all the memory.
  const most = Math.max(3, 25 - rowShift);
  return [1 << Math.min(32 - Math.clz32(Math.min(usualDelay, 127)), most), rowShift];
}

/**
 * A timing wheel: integers to be handed back in a later cycle, in the order they were added for
 * that cycle. The next few cycles each have a row of one flat array, and the rest wait in a map.
 */
export class Wheel {
  /** The rows. After `take`, the due items are from `start` up to the index that it returned. */
  items: Int32Array;
  start = 0;
  private rowShift: number;
  private readonly rowMask: number;
  private readonly counts: Int32Array;
  private readonly distant = new Map<number, number[]>();

  /**
   * Delays up to `usualDelay` cycles take the fast way. If no cycle can have more than `mostInCycle` items, `items` is
   * never replaced, so a loop may hold on to it.
   */
  constructor(usualDelay: number, mostInCycle = 0) {
    const [rows, rowShift] = chooseShape(usualDelay, mostInCycle);
    this.rowShift = rowShift;
    this.rowMask = rows - 1;
    this.counts = pinnedInts(rows);
    this.items = new Int32Array(rows << this.rowShift);
    // Compiled code that has only seen a field keep its first value is thrown away when it changes.
    this.widen();
  }

  /** What a new one takes. */
  static bytesFor(usualDelay: number, mostInCycle: number): number {
    const [rows, rowShift] = chooseShape(usualDelay, mostInCycle);
    return 8 * rows * 2 ** rowShift;
  }

  /** Whether `reserve` can be used for this delay. */
  isNear(delay: number): boolean {
    return delay <= this.rowMask;
  }

  /** Schedules `item` for `delay` cycles after `now`. A cycle already taken cannot be added to. */
  add(now: number, delay: number, item: number): void {
    if (delay > this.rowMask) {
      this.addDistant(now + delay, item);
      return;
    }
    const row = (now + delay) & this.rowMask;
    const count = this.counts[row];
    if (count >> this.rowShift !== 0) this.widen();
    this.items[(row << this.rowShift) + count] = item;
    this.counts[row] = count + 1;
  }

  /** As `add`, for the first `count` of `items`. */
  addAll(now: number, delay: number, items: Int32Array, count: number): void {
    if (delay > this.rowMask) {
      for (let at = 0; at < count; at++) this.addDistant(now + delay, items[at]);
      return;
    }
    const start = this.reserve(now, delay, count);
    const rows = this.items;
    for (let at = 0; at < count; at++) rows[start + at] = items[at];
  }

  /** Makes `count` places in `items` due after `delay` cycles, and returns the first. The caller fills them. */
  reserve(now: number, delay: number, count: number): number {
    const row = (now + delay) & this.rowMask;
    const held = this.counts[row];
    while ((held + count) >> this.rowShift !== 0) this.widen();
    this.counts[row] = held + count;
    return (row << this.rowShift) + held;
  }

  /**
   * Removes the items due in `cycle`, and returns the index after the last. Read `items` and
   * `start` straight away: they stay good while later cycles are added to.
   */
  take(cycle: number): number {
    if (this.distant.size !== 0) this.gather(cycle);
    const row = cycle & this.rowMask;
    const count = this.counts[row];
    this.counts[row] = 0;
    this.start = row << this.rowShift;
    return this.start + count;
  }

  /** The items that are due in `cycle`, which is the next to be taken. It removes nothing. */
  peek(cycle: number): Int32Array {
    if (this.distant.size !== 0) this.gather(cycle);
    const row = cycle & this.rowMask;
    const start = row << this.rowShift;
    return this.items.subarray(start, start + this.counts[row]);
  }

  /** Everything that is due from `now` on, soonest first, with the cycles until then. It removes nothing. */
  pending(now: number): (readonly [delay: number, item: number])[] {
    const near = [...this.counts.keys()].flatMap((delay) => {
      const row = (now + delay) & this.rowMask;
      const start = row << this.rowShift;
      return [...this.items.subarray(start, start + this.counts[row])].map(
        (item) => [delay, item] as const,
      );
    });
    const far = [...this.distant].flatMap(([cycle, items]) =>
      items.map((item) => [cycle - now, item] as const),
    );
    return [...near, ...far].sort(([a], [b]) => a - b);
  }

  /** The cycles from `now` until an item is due, or `Infinity`. */
  nearest(now: number): number {
    let least = Infinity;
    if (this.distant.size !== 0)
      for (const cycle of this.distant.keys()) least = Math.min(least, cycle - now);
    for (let delay = 0; delay <= this.rowMask && delay < least; delay++)
      if (this.counts[(now + delay) & this.rowMask] !== 0) return delay;
    return least;
  }

  clear(): void {
    this.counts.fill(0);
    this.distant.clear();
  }

  isEmpty(): boolean {
    return this.distant.size === 0 && this.counts.every((count) => count === 0);
  }

  private addDistant(cycle: number, item: number): void {
    const waiting = this.distant.get(cycle);
    if (waiting) waiting.push(item);
    else this.distant.set(cycle, [item]);
  }

  private gather(cycle: number): void {
    const waiting = this.distant.get(cycle);
    if (!waiting) return;
    for (const item of waiting) this.add(cycle, 0, item);
    this.distant.delete(cycle);
  }

  private widen(): void {
    const wider = new Int32Array(2 * this.items.length);
    this.counts.forEach((count, row) => {
      const from = row << this.rowShift;
      wider.set(this.items.subarray(from, from + count), 2 * from);
    });
    this.items = wider;
    this.rowShift++;
  }
}
