/** A packet keeps a bus, or an output that classes share, for as long as its flits can follow one another. */
import type { Arbiter } from "../arbiters/arbiter.js";
import { NO_LANE } from "../lane-list.js";
import { flowStates } from "../statechart.js";
import type { Lanes } from "./lanes.js";

/** A packet that cannot send makes no bid, so it keeps nobody waiting and adds no deadlock. */
export function holdingSwitch(
  arbiter: Arbiter,
  { arena, state }: Lanes,
  resources: number,
): Arbiter {
  const { rank, granted } = arbiter;
  const { forwarding } = flowStates();
  const latest = arena.ints(resources).fill(NO_LANE);
  const holds = (lane: number, resource: number): boolean =>
    latest[resource] === lane && state[lane] === forwarding;
  return {
    ...arbiter,
    rank: (lane, resource) => (holds(lane, resource) ? -Infinity : rank(lane, resource)),
    granted(lane, resource) {
      if (granted && !holds(lane, resource)) granted(lane, resource);
      latest[resource] = lane;
    },
  };
}
