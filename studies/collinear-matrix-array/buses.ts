export const EMPTY = -1;

/** Pipelined buses of one kind. They are rings: at each tick the host's end moves, and the values stay put. */
export class Buses {
  /** How often a value was put where another was. */
  collisions = 0;
  private readonly slots: Int32Array;
  private head = 0;

  constructor(
    private readonly count: number,
    private readonly length: number,
  ) {
    this.slots = new Int32Array(count * length).fill(EMPTY);
  }

  /** Every value moves one slot from the host, and the last is lost. */
  shift(): void {
    this.head = (this.head || this.length) - 1;
    for (let bus = 0; bus < this.count; bus++) this.take(bus, 0);
  }

  read(bus: number, depth: number): number {
    return this.slots[this.slot(bus, depth)];
  }

  take(bus: number, depth: number): number {
    const value = this.read(bus, depth);
    this.slots[this.slot(bus, depth)] = EMPTY;
    return value;
  }

  put(bus: number, depth: number, value: number): void {
    if (value === EMPTY) return;
    if (this.read(bus, depth) !== EMPTY) this.collisions++;
    this.slots[this.slot(bus, depth)] = value;
  }

  private slot(bus: number, depth: number): number {
    const at = this.head + depth;
    return bus * this.length + (at < this.length ? at : at - this.length);
  }
}
