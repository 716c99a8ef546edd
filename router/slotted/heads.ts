/** What a matching sees. It decides which grants can coexist: it narrows the heads' candidates for one cycle, and never adds one. */
import type { Arena } from "../../support/index.js";
import type { Graph } from "../../topology/index.js";
import type { Narrowing } from "../core.js";

/** A head is known by its lane. */
export interface Heads {
  readonly arena: Arena;
  readonly graph: Graph;
  readonly seed: number;
  /** The number of lanes. */
  readonly lanes: number;
  /** Counts for a matching that cuts down requests. They are in the arena. */
  readonly tally: Narrowing;
  readonly inputOf: (lane: number) => number;
  /** Writes a head's candidate outputs, in the firmware's order, and returns how many there are. */
  readonly listOutputs: (lane: number, outputs: Int32Array) => number;
  /** Whether the head could be granted that one of them, as the cycle starts. */
  readonly isAvailable: (lane: number, output: number, now: number) => boolean;
  /** Leaves the head only that output in this cycle; with `NO_OUTPUT`, none. */
  readonly narrow: (lane: number, output: number) => void;
}

export const NO_OUTPUT = -1;

/** A matching is given the heads that bid in a cycle, in no useful order. */
export type Matching = (lanes: Int32Array, count: number, now: number) => void;
