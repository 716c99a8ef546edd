/** One round of arbitration: of the lanes that want each resource, one is kept. */
import type { Arbiter } from "../arbiters/arbiter.js";
import { type LaneList, NO_LANE } from "./lanes.js";

/** A lane that wants this has no rival. */
export const NO_RESOURCE = -1;

/** Leaves the winners in `bidders`, and adds the others to `losers`. `wanted` is by lane. */
export type Contest = (bidders: LaneList, wanted: Int32Array, losers: LaneList) => void;

export function createContest({ rank }: Arbiter, resources: number): Contest {
  const leaders = new Int32Array(resources).fill(NO_LANE);
  /** Not a number until the leader has a rival. */
  const ranks = new Float64Array(resources);

  function challenge(lane: number, resource: number): void {
    const leader = leaders[resource];
    if (Number.isNaN(ranks[resource])) ranks[resource] = rank(leader, resource);
    const own = rank(lane, resource);
    if (own > ranks[resource] || (own === ranks[resource] && lane > leader)) return;
    leaders[resource] = lane;
    ranks[resource] = own;
  }

  return (bidders, wanted, losers) => {
    const { items, length } = bidders;
    for (let at = 0; at < length; at++) {
      const lane = items[at];
      const resource = wanted[lane];
      if (resource === NO_RESOURCE) continue;
      if (leaders[resource] !== NO_LANE) challenge(lane, resource);
      else {
        leaders[resource] = lane;
        ranks[resource] = NaN;
      }
    }
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const lane = items[at];
      const resource = wanted[lane];
      if (resource === NO_RESOURCE) items[kept++] = lane;
      else if (leaders[resource] !== lane) losers.items[losers.length++] = lane;
      else {
        leaders[resource] = NO_LANE;
        items[kept++] = lane;
      }
    }
    bidders.length = kept;
  };
}
