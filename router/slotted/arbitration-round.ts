/** One round of arbitration: of the lanes that want each resource, one is kept. */
import type { Arbiter } from "../arbiters/arbiter.js";
import { type LaneList, NO_LANE } from "../lane-list.js";

/** A lane that requests this value needs no resource, and so always wins. */
export const NO_RESOURCE = -1;

/** Leaves the winners in `bidders`, and adds the others to `losers`. `wanted` is by lane. */
export type Arbitration = (wanted: Int32Array) => void;

export function createArbitration(
  { rank }: Arbiter,
  resources: number,
  bidders: LaneList,
  losers: LaneList,
): Arbitration {
  const [items, loserLanes] = [bidders.items, losers.items];
  /** By resource plus one. */
  const bids = new Int32Array(resources + 1);
  const leaders = new Int32Array(resources).fill(NO_LANE);
  const ranks = new Float64Array(resources);
  const rivals = new Int32Array(items.length);

  /** Moves the lanes that have a rival out of `bidders`, and returns how many they are. */
  function findRivals(wanted: Int32Array): number {
    const { length } = bidders;
    for (let at = 0; at < length; at++) bids[wanted[items[at]] + 1]++;
    bids[NO_RESOURCE + 1] = 0;
    let kept = 0;
    let count = 0;
    for (let at = 0; at < length; at++) {
      const lane = (items[kept] = rivals[count] = items[at]);
      const place = wanted[lane] + 1;
      const hasRival = +(bids[place] > 1);
      bids[place] &= 0 - hasRival;
      count += hasRival;
      kept += 1 - hasRival;
    }
    bidders.length = kept;
    return count;
  }

  return (wanted) => {
    const count = findRivals(wanted);
    for (let at = 0; at < count; at++) {
      const lane = rivals[at];
      const resource = wanted[lane];
      const leader = leaders[resource];
      const own = rank(lane, resource);
      if (leader !== NO_LANE && (own === ranks[resource] ? lane > leader : own > ranks[resource]))
        continue;
      leaders[resource] = lane;
      ranks[resource] = own;
    }
    let won = bidders.length;
    let lost = losers.length;
    for (let at = 0; at < count; at++) {
      const lane = (items[won] = loserLanes[lost] = rivals[at]);
      const hasWon = +(leaders[wanted[lane]] === lane);
      won += hasWon;
      lost += 1 - hasWon;
    }
    bidders.length = won;
    losers.length = lost;
    for (let at = 0; at < count; at++) {
      leaders[wanted[rivals[at]]] = NO_LANE;
      bids[wanted[rivals[at]] + 1] = 0;
    }
  };
}
