/**
 * Which lanes could send a flit, and what each needs for that. The loops sort lanes into lists by arithmetic, since a
 * branch on each would often be mispredicted.
 */
import { type LaneList, NO_LANE } from "../lane-list.js";
import type { Queues } from "../queues/queues.js";
import { NO_RESOURCE } from "./arbitration-round.js";
import type { Lanes } from "./lanes.js";
import type { Muxes } from "./muxes.js";
import { Availability, type SelectionStep } from "./selection-step.js";
import type { Traversal } from "./traversal.js";

export interface Bids {
  readonly bidders: LaneList;
  /** The lanes that lack only room. */
  readonly stalled: LaneList;
  /** By lane. */
  readonly wantedOutput: Int32Array;
  readonly wantedMux: Int32Array;
  /** These add the heads, or the later flits, to `bidders` and `stalled`. */
  readonly bidHeads: (now: number) => void;
  readonly bidBodies: (now: number) => void;
}

export function createBids(
  lanes: Lanes,
  { isFlitByFlit, hasRoom }: Queues,
  { choose, isAtDeadEnd, sentAt }: SelectionStep,
  { discard }: Traversal,
  muxes: Muxes | undefined,
): Bids {
  const { kind, vcs, neverStalls, failures, output, targetLane, heads, bodies } = lanes;
  const sharesOutputs = kind.side === "input" && vcs > 1;
  const hasMuxes = muxes !== undefined;
  const { muxOf, freeAt } = muxes ?? { muxOf: new Int32Array(), freeAt: new Int32Array() };
  const [bidders, stalled] = [lanes.newList(), lanes.newList()];
  const [headLanes, bodyLanes] = [heads.items, bodies.items];
  const [bidderLanes, stalledLanes] = [bidders.items, stalled.items];
  const wantedOutput = new Int32Array(lanes.count);
  const wantedMux = new Int32Array(hasMuxes ? lanes.count : 0);

  function isOpen(mux: number, now: number): boolean {
    return mux === NO_RESOURCE || freeAt[mux] <= now;
  }

  function bidBodies(now: number): void {
    const { length } = bodies;
    let count = bidders.length;
    let stalls = stalled.length;
    for (let at = 0; at < length; at++) {
      const lane = (bidderLanes[count] = stalledLanes[stalls] = bodyLanes[at]);
      const other = targetLane[lane];
      const needsNothing = neverStalls ? 1 : +(other === NO_LANE);
      let isFree = 1;
      if (hasMuxes) isFree = +isOpen((wantedMux[lane] = muxOf[lane] | (0 - needsNothing)), now);
      if (sharesOutputs) isFree &= needsNothing | +(sentAt[output[lane]] <= now);
      wantedOutput[lane] = sharesOutputs ? output[lane] | (0 - needsNothing) : NO_RESOURCE;
      const isRoomy = isFlitByFlit ? needsNothing | +hasRoom(other + needsNothing, 1, now) : 1;
      count += isFree & isRoomy;
      stalls += isFree & (1 - isRoomy);
    }
    bidders.length = count;
    stalled.length = stalls;
  }

  /** The first `count` of the heads have no output. */
  function dropRefused(count: number, now: number): void {
    for (let at = 0; at < count; at++) {
      const lane = headLanes[at];
      if (!neverStalls && !isAtDeadEnd(lane)) continue;
      discard(lane, now);
      wantedOutput[lane] = NO_RESOURCE;
      if (hasMuxes) wantedMux[lane] = NO_RESOURCE;
      bidderLanes[bidders.length++] = lane;
    }
  }

  function bidHeads(now: number): void {
    const { length } = heads;
    let count = bidders.length;
    let stalls = stalled.length;
    let refused = 0;
    for (let at = 0; at < length; at++) {
      const lane = (bidderLanes[count] = stalledLanes[stalls] = headLanes[refused] = headLanes[at]);
      const availability =
        !hasMuxes || isOpen((wantedMux[lane] = muxOf[lane]), now)
          ? choose(lane, now)
          : Availability.None;
      wantedOutput[lane] = output[lane];
      count += +(availability === Availability.Open);
      stalls += +(availability === Availability.Full);
      refused += +(availability !== Availability.Open);
    }
    bidders.length = count;
    stalled.length = stalls;
    if (neverStalls || failures.count > 0) dropRefused(refused, now);
  }

  return { bidders, stalled, wantedOutput, wantedMux, bidHeads, bidBodies };
}
