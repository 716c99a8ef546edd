/** Which grants can coexist. A matching narrows the heads' candidates for one cycle, and never adds one. */
import type { Arena } from "../../support/index.js";
import type { Graph } from "../../topology/index.js";

/** A head is known by its lane. */
export interface Heads {
  readonly arena: Arena;
  readonly graph: Graph;
  readonly seed: number;
  readonly inputOf: (lane: number) => number;
  /** Writes a head's candidate outputs, in the firmware's order, and returns how many there are. */
  readonly outputsOf: (lane: number, outputs: Int32Array) => number;
  /** Whether the head could be granted that one of them, as the cycle starts. */
  readonly isAvailable: (lane: number, output: number, now: number) => boolean;
  /** Leaves it only that one in this cycle; or with `NO_OUTPUT`, none. */
  readonly narrow: (lane: number, output: number) => void;
}

export const NO_OUTPUT = -1;

/** It is given the heads that bid in a cycle, in no useful order. */
export type Matching = (lanes: Int32Array, count: number, now: number) => void;

export const MATCHINGS = {
  /** Each head bids for its best candidate, and those that lose bid again. */
  rounds: () => undefined,
} as const satisfies Record<string, (heads: Heads) => Matching | undefined>;

export type MatchingName = keyof typeof MATCHINGS;
