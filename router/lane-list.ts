/** In both cores a *lane* is one virtual channel of a link, and each step of a cycle works through a list of lanes. */
import type { Arena } from "../support/index.js";
import type { Graph } from "../topology/index.js";

export const NO_LANE = -1;

/** No lane is in a list twice, so a list has room for all of them and never grows. */
export interface LaneList {
  readonly items: Int32Array;
  length: number;
}

/** The list has a spare place, because a loop with no branch writes each lane before it knows whether to keep it. */
export function createLaneList(capacity: number): LaneList {
  return { items: new Int32Array(capacity + 1), length: 0 };
}

/** The injection inputs whose terminals may have something to send. A core drops an input from the list when it clears `isAwake`. */
export interface AwakeInputs {
  readonly awake: LaneList;
  readonly isAwake: Int32Array;
  readonly wake: (input: number) => void;
}

export function createAwakeInputs(arena: Arena, { injections, inputPeer }: Graph): AwakeInputs {
  const awake = arena.keep(createLaneList(injections.length));
  const { items } = awake;
  const isAwake = arena.ints(inputPeer.length);
  function wake(input: number): void {
    if (isAwake[input] !== 0) return;
    isAwake[input] = 1;
    items[awake.length++] = input;
  }
  return { awake, isAwake, wake };
}
