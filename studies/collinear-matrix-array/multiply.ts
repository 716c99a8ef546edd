/** Two matrices of any shape, multiplied on the collinear array and checked against a direct calculation. */
import * as z from "zod/mini";
import type { Progress } from "../../analysis/index.js";
import { VERSION } from "../../experiments/index.js";
import {
  InputError,
  checked,
  counted,
  expecting,
  grouped,
  integer,
  list,
  mapping,
  maximum,
  satisfying,
} from "../../support/index.js";
import { type ArrayTick, CollinearArray, goodPositions } from "./array.js";
import { busesFor } from "./schedule.js";

export const MOST_MATRIX_SIZE = 1024;
export const MOST_POSITIONS = 2 ** 17;
/** So that no sum of products overflows. */
export const LARGEST_ENTRY = 1e150;

type Matrix = readonly (readonly number[])[];

export interface MultiplyOptions {
  /** Positions on the line, from 1. */
  readonly faulty?: readonly number[];
  /** How many positions the line has. By default, as many as are needed. */
  readonly elements?: number;
  /** `false` leaves out the buffers that keep the buses in step past a fault. */
  readonly retiming?: boolean;
  readonly onTick?: (tick: ArrayTick) => void;
  /** Called after each tick. It may throw, to give up. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface MultiplyResult {
  /** What the accumulators hold, without the padding. */
  readonly product: number[][];
  /** How many of its entries differ from the direct calculation's. */
  readonly wrongEntries: number;
  /** The matrices are of whole numbers, but a sum passed 2^53, and may have been rounded. */
  readonly rounded: boolean;
  /** The rows and columns of each matrix, once padded. */
  readonly size: number;
  /** Of each kind. */
  readonly buses: number;
  readonly elements: number;
  readonly workingElements: number;
  /** The faulty positions that come before the last working element. */
  readonly bypassed: readonly number[];
  readonly retiming: boolean;
  readonly firstTick: number;
  readonly lastProductTick: number;
  /** Those of the padding too. */
  readonly multiplications: number;
  /** How often two values met in one slot of a bus. */
  readonly collisions: number;
  readonly version: string;
}

function checkMatrix(matrix: Matrix, name: string): void {
  const entry = satisfying<number>(
    (value) => typeof value === "number" && Math.abs(value) <= LARGEST_ENTRY,
    expecting("a number from -10^150 to 10^150"),
    {},
  );
  checked(list(list(entry, 1, MOST_MATRIX_SIZE), 1, MOST_MATRIX_SIZE), matrix, [name]);
  const ragged = matrix.findIndex(({ length }) => length !== matrix[0].length);
  if (ragged >= 0)
    throw new InputError(
      `found ${counted(matrix[ragged].length, "column")}, but the first row has ${matrix[0].length}`,
      [name, ragged],
    );
}

/** The length of the line, and the positions that do the work. */
function lineFor(s: number, { faulty = [], elements }: MultiplyOptions): [number, number[]] {
  const past = faulty.find((position) => position > (elements ?? Infinity));
  if (past)
    throw new InputError(`found ${past}, but the line's positions are 1 to ${elements}`, [
      "faulty",
    ]);
  const broken = new Set(faulty);
  const positions = goodPositions(s ** 3, broken);
  const needed = positions[positions.length - 1];
  if (elements !== undefined && elements < needed)
    throw new InputError(
      `the line has ${counted(elements - broken.size, "good element")}, but matrices of up to ${s * s}×${s * s} need ${grouped(s ** 3)}; give it at least ${grouped(needed)} positions`,
      ["elements"],
    );
  return [elements ?? maximum(faulty, needed), positions];
}

function padded(matrix: Matrix, size: number): Float64Array {
  const values = new Float64Array(size * size);
  matrix.forEach((row, at) => values.set(row, at * size));
  return values;
}

/** Terms are added in the array's order, so the two must agree to the last bit, even in fractions. */
function directProduct(a: Matrix, b: Matrix): { rows: Float64Array[]; largest: number } {
  let largest = 0;
  const rows = a.map((row) => {
    const sums = new Float64Array(b[0].length);
    row.forEach((factor, k) => {
      for (let j = 0; j < sums.length; j++) {
        const term = factor * b[k][j];
        sums[j] += term;
        largest = Math.max(largest, Math.abs(term), Math.abs(sums[j]));
      }
    });
    return sums;
  });
  return { rows, largest };
}

export function multiply(a: Matrix, b: Matrix, options: MultiplyOptions = {}): MultiplyResult {
  checkMatrix(a, "a");
  checkMatrix(b, "b");
  const { onTick, onProgress, ...settings } = options;
  const position = integer(1, MOST_POSITIONS);
  const { faulty = [], retiming = true } = checked(
    mapping({
      faulty: z.optional(list(position)),
      elements: z.optional(position),
      retiming: z.optional(z.boolean(expecting("true or false"))),
    }),
    settings,
  );
  if (a[0].length !== b.length)
    throw new InputError(
      `the first matrix is ${a.length}×${a[0].length} and the second ${b.length}×${b[0].length}, but the first needs as many columns as the second has rows`,
    );
  const s = busesFor(Math.max(a.length, b.length, b[0].length));
  const size = s * s;
  const [elements, positions] = lineFor(s, settings);
  const values = { a: padded(a, size), b: padded(b, size) };
  const array = new CollinearArray(s, values, positions, retiming);
  for (let done = 1, total = array.endTick - array.firstTick + 1; done <= total; done++) {
    array.tick(onTick);
    onProgress?.({ stage: "simulating ticks", done, total });
  }
  const product = a.map((_, i) => [...array.sums.subarray(i * size, i * size + b[0].length)]);
  const direct = directProduct(a, b);
  return {
    product,
    wrongEntries: product.flatMap((row, i) => row.filter((sum, j) => sum !== direct.rows[i][j]))
      .length,
    rounded:
      direct.largest > Number.MAX_SAFE_INTEGER &&
      [...a, ...b].every((row) => row.every(Number.isInteger)),
    size,
    buses: s,
    elements,
    workingElements: positions.length,
    bypassed: [...new Set(faulty)]
      .filter((at) => at < positions[positions.length - 1])
      .sort((one, other) => one - other),
    retiming,
    firstTick: array.firstTick,
    lastProductTick: array.lastProductTick,
    multiplications: array.multiplications,
    collisions: array.collisions,
    version: VERSION,
  };
}
