/** How a priority matrix changes: with each grant, and on command. */
import { NO_INPUT, type PriorityMatrix } from "./priority-matrix.js";

/** One input, or whichever has this level at the time. */
export type Reference = { readonly input: number } | { readonly level: number };

type Update = (matrix: PriorityMatrix, winner: number, reference?: Reference) => void;

/** A router that lacks the input has no reference. One that lacks the level takes its highest. */
function inputFor(matrix: PriorityMatrix, reference?: Reference): number {
  if (!reference) return NO_INPUT;
  if ("level" in reference) return matrix.inputAt(Math.min(reference.level, matrix.size - 1));
  return reference.input < matrix.size ? reference.input : NO_INPUT;
}

/** Unlike the `round-robin` arbiter, `incrementing` and `decrementing` rotate whoever has won. */
export const MATRIX_POLICIES = {
  lrg: (matrix, winner) => matrix.demote(winner),
  mrg: (matrix, winner) => matrix.promote(winner),
  incrementing: (matrix) => matrix.demote(matrix.inputAt(matrix.size - 1)),
  decrementing: (matrix) => matrix.promote(matrix.inputAt(0)),
  reversal: (matrix) => matrix.reverse(),
  "selective-lrg": (matrix, winner, bound) => matrix.demote(winner, inputFor(matrix, bound)),
  "selective-mrg": (matrix, winner, bound) => matrix.promote(winner, inputFor(matrix, bound)),
  fixed: () => undefined,
} as const satisfies Record<string, Update>;

export type MatrixPolicy = keyof typeof MATRIX_POLICIES;

export interface MatrixRule {
  readonly policy: MatrixPolicy;
  /** For the selective policies. */
  readonly reference?: Reference;
}

export interface MatrixOptions extends MatrixRule {
  /** The inputs that begin highest, in order. */
  readonly order: readonly number[];
}

/** A change of policy keeps the matrices. */
export type ArbiterCommand =
  | { readonly kind: "swap"; readonly inputs: readonly [number, number] }
  | { readonly kind: "reverse" }
  | ({ readonly kind: "policy" } & MatrixRule);

export type TimedCommand = ArbiterCommand & { readonly cycle: number };
