/**
 * The collinear array, a tick at a time. An element knows only the signal and the values that are passing it.
 * A bus carries a value's place in its matrix, so that a trace can name it.
 */
import { sumBy } from "../../support/index.js";
import { Buses, EMPTY } from "./buses.js";
import { type Insertion, LOAD, SIGNALS, UNLOAD, buildSchedule, tapsOf } from "./schedule.js";

/** Rows and columns count from 1. */
export interface MatrixEntry {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

export interface ArrayStep {
  /** On the physical line, from 1. */
  readonly position: number;
  readonly signal: (typeof SIGNALS)[number];
  readonly a: MatrixEntry;
  /** `null` if the latch is empty, as it may be without retiming. */
  readonly b: MatrixEntry | null;
  /** The accumulator, after this step. */
  readonly c: MatrixEntry;
}

export interface ArrayTick {
  readonly tick: number;
  readonly sent: readonly (MatrixEntry & { readonly matrix: "a" | "b"; readonly bus: number })[];
  readonly steps: readonly ArrayStep[];
}

/** The positions of the first good elements, from 1. */
export function goodPositions(count: number, faulty: ReadonlySet<number>): number[] {
  const positions: number[] = [];
  for (let at = 1; positions.length < count; at++) if (!faulty.has(at)) positions.push(at);
  return positions;
}

export class CollinearArray {
  readonly firstTick: number;
  /** When the last value of A passes the last element. */
  readonly endTick: number;
  lastProductTick = 0;
  multiplications = 0;
  /** Every element's accumulators, as an n×n matrix by rows. */
  readonly sums: Float64Array;
  private readonly n: number;
  private readonly waiting: Record<"a" | "b", Insertion[]>;
  private readonly buses: Record<"a" | "b" | "control", Buses>;
  /** For each element: its buses, and how many ticks it is from the host on them. */
  private readonly aTap: Int32Array;
  private readonly bTap: Int32Array;
  private readonly aDepth: Int32Array;
  private readonly bDepth: Int32Array;
  private readonly latch: Int32Array;
  private readonly selected: Int32Array;
  private now: number;

  /** `values` are n×n, by rows. Retiming gives A and control a second tick at each position that is bypassed. */
  constructor(
    private readonly s: number,
    private readonly values: Readonly<Record<"a" | "b", Float64Array>>,
    private readonly positions: readonly number[],
    isRetimed: boolean,
  ) {
    this.n = s * s;
    this.aTap = Int32Array.from(positions, (_, element) => tapsOf(element, s).a);
    this.bTap = Int32Array.from(positions, (_, element) => tapsOf(element, s).b);
    this.aDepth = Int32Array.from(positions, (position, element) => {
      const bypassed = position - 1 - element;
      return element + bypassed * (isRetimed ? 2 : 1);
    });
    this.bDepth = Int32Array.from(positions, (position) => 2 * (position - 1));
    const last = positions.length - 1;
    const reaching = (depths: Int32Array): Buses => new Buses(s, depths[last] + 1);
    const [a, control, b] = [this.aDepth, this.aDepth, this.bDepth].map(reaching);
    this.buses = { a, b, control };
    const schedule = buildSchedule(s);
    this.waiting = { a: schedule.a.reverse(), b: schedule.b.reverse() };
    this.now = this.firstTick = this.waiting.b[this.n ** 2 - 1].tick;
    this.endTick = this.waiting.a[0].tick + this.aDepth[last];
    this.latch = new Int32Array(positions.length).fill(EMPTY);
    this.selected = new Int32Array(positions.length);
    this.sums = new Float64Array(this.n ** 2);
  }

  get collisions(): number {
    return sumBy(Object.values(this.buses), ({ collisions }) => collisions);
  }

  tick(watch?: (tick: ArrayTick) => void): void {
    for (const buses of Object.values(this.buses)) buses.shift();
    const sent = [...this.send("a"), ...this.send("b")];
    const steps: ArrayStep[] = [];
    const { aTap, aDepth } = this;
    const { control } = this.buses;
    for (let element = 0; element < aTap.length; element++) {
      const signal = control.read(aTap[element], aDepth[element]);
      if (signal !== EMPTY) this.obey(element, signal, watch && steps);
    }
    watch?.({ tick: this.now, sent, steps });
    this.now++;
  }

  private send(matrix: "a" | "b"): ArrayTick["sent"][number][] {
    const waiting = this.waiting[matrix];
    const due = waiting.splice(waiting.findLastIndex(({ tick }) => tick > this.now) + 1);
    return due.reverse().map(({ bus, entry, signal }) => {
      this.buses[matrix].put(bus, 0, entry);
      if (matrix === "a") this.buses.control.put(bus, 0, signal);
      return { matrix, bus, ...this.entryOf(this.values[matrix], entry) };
    });
  }

  private obey(element: number, signal: number, steps?: ArrayStep[]): void {
    const { n, s, latch, selected, values, buses } = this;
    if (signal === LOAD) latch[element] = buses.b.take(this.bTap[element], this.bDepth[element]);
    selected[element] = signal === LOAD ? 0 : selected[element] + 1;
    const group = this.aTap[element];
    const a = buses.a.read(group, this.aDepth[element]);
    const b = latch[element];
    const c = (group * s + selected[element]) * n + element - group * n;
    if (b !== EMPTY) {
      this.sums[c] += values.a[a] * values.b[b];
      this.multiplications++;
      this.lastProductTick = this.now;
    }
    if (signal === UNLOAD) buses.b.put(this.bTap[element], this.bDepth[element], b);
    steps?.push({
      position: this.positions[element],
      signal: SIGNALS[signal],
      a: this.entryOf(values.a, a),
      b: b === EMPTY ? null : this.entryOf(values.b, b),
      c: this.entryOf(this.sums, c),
    });
  }

  private entryOf(matrix: Float64Array, at: number): MatrixEntry {
    return { row: Math.floor(at / this.n) + 1, column: (at % this.n) + 1, value: matrix[at] };
  }
}
