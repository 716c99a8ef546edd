/** The lanes that have found no room in this cycle, by router, so that a slot which empties can call back those that may use it. */
import { type LaneList, NO_LANE, createLaneList } from "../lane-list.js";
import type { Lanes } from "./lanes.js";

export interface StalledLanes {
  readonly add: () => void;
  /** A flit is leaving each lane of `moving`. Those that may use its slot join `again`. */
  readonly recall: () => void;
  readonly clear: () => void;
}

export function createStalledLanes(
  { graph, link, firstEjection }: Lanes,
  { stalled, moving, again }: Record<"stalled" | "moving" | "again", LaneList>,
): StalledLanes {
  const [stalledLanes, movingLanes, againLanes] = [stalled.items, moving.items, again.items];
  const inputs = link.subarray(0, firstEjection);
  const routerOf = inputs.map((input) => graph.inputRouter[input]);
  /** A lane that a terminal feeds has a place of its own, which stays empty. */
  const feederOf = inputs.map((input) =>
    graph.inputPeer[input] >= 0 ? graph.outputRouter[graph.inputPeer[input]] : graph.routers,
  );
  const firstStalled = new Int32Array(graph.routers + 1).fill(NO_LANE);
  const nextStalled = new Int32Array(firstEjection);
  const isTouched = new Uint8Array(graph.routers);
  const touched = createLaneList(graph.routers);
  const touchedRouters = touched.items;
  return {
    add() {
      const { length } = stalled;
      let count = touched.length;
      for (let at = 0; at < length; at++) {
        const lane = stalledLanes[at];
        const router = routerOf[lane];
        nextStalled[lane] = firstStalled[router];
        firstStalled[router] = lane;
        touchedRouters[count] = router;
        count += 1 - isTouched[router];
        isTouched[router] = 1;
      }
      touched.length = count;
    },
    recall() {
      const length = touched.length === 0 ? 0 : moving.length;
      let count = again.length;
      for (let at = 0; at < length; at++) {
        const router = feederOf[movingLanes[at]];
        for (let other = firstStalled[router]; other !== NO_LANE; other = nextStalled[other])
          againLanes[count++] = other;
        firstStalled[router] = NO_LANE;
      }
      again.length = count;
    },
    clear() {
      for (let at = 0; at < touched.length; at++) {
        firstStalled[touchedRouters[at]] = NO_LANE;
        isTouched[touchedRouters[at]] = 0;
      }
      touched.length = 0;
    },
  };
}
