/**
 * What the host of the collinear array sends, and which buses each element taps (Varman and Ramakrishnan,
 * "Optimal Matrix Multiplication on Fault-Tolerant VLSI Arrays"). Matrices are n×n, with n = s², and there are
 * s buses of each kind. Rows, columns, buses and elements count from 0 here.
 */

export const SIGNALS = ["transport", "load", "compute", "unload"] as const;
export const [TRANSPORT, LOAD, COMPUTE, UNLOAD] = [0, 1, 2, 3];

export interface Insertion {
  readonly tick: number;
  readonly bus: number;
  /** Its row × n + its column. */
  readonly entry: number;
  /** What goes beside a value of A, on the control bus of the same number. */
  readonly signal: number;
}

/** The least s for matrices with this many rows or columns. */
export function busesFor(size: number): number {
  return Math.max(2, Math.ceil(Math.sqrt(size)));
}

export function tapsOf(element: number, s: number): { a: number; b: number } {
  return { a: Math.floor(element / (s * s)), b: Math.floor(element / s) % s };
}

/** Each matrix's values, in order of time. */
export function buildSchedule(s: number): { a: Insertion[]; b: Insertion[] } {
  const n = s * s;
  const a: Insertion[] = [];
  const b: Insertion[] = [];
  for (let k = 0; k < n; k++) {
    const wave = k * (2 * s - 1);
    for (let line = 0; line < n; line++) {
      const [bus, turn] = [Math.floor(line / s), line % s];
      const signal = turn === 0 ? LOAD : turn === s - 1 ? UNLOAD : COMPUTE;
      a.push({ tick: bus * (n + s - 1) + turn + wave, bus, entry: line * n + k, signal });
      b.push({ tick: wave - line, bus, entry: k * n + line, signal: TRANSPORT });
    }
  }
  for (const values of [a, b]) values.sort((one, other) => one.tick - other.tick);
  return { a, b };
}
