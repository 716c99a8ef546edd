/** The lanes that have found no room in this cycle, by router, so that a slot which empties can call back those that may use it. */
import type { LaneList, Lanes } from "./lanes.js";
import { NO_LANE } from "./lanes.js";

export interface Stalls {
  readonly add: (lane: number) => void;
  /** A flit has left this lane. */
  readonly recall: (lane: number, bidders: LaneList) => void;
  readonly clear: () => void;
}

export function createStalls({ graph, link, firstEjection }: Lanes): Stalls {
  const inputs = link.subarray(0, firstEjection);
  const routerOf = inputs.map((input) => graph.inputRouter[input]);
  /** A lane that a terminal feeds has a place of its own, which stays empty. */
  const feederOf = inputs.map((input) =>
    graph.inputPeer[input] >= 0 ? graph.outputRouter[graph.inputPeer[input]] : graph.routers,
  );
  const firstStalled = new Int32Array(graph.routers + 1).fill(NO_LANE);
  const nextStalled = new Int32Array(firstEjection);
  const isTouched = new Uint8Array(graph.routers);
  const touched = { items: new Int32Array(graph.routers), length: 0 };
  return {
    add(lane) {
      const router = routerOf[lane];
      nextStalled[lane] = firstStalled[router];
      firstStalled[router] = lane;
      if (isTouched[router] === 0) touched.items[touched.length++] = router;
      isTouched[router] = 1;
    },
    recall(lane, bidders) {
      const router = feederOf[lane];
      for (let other = firstStalled[router]; other !== NO_LANE; other = nextStalled[other])
        bidders.items[bidders.length++] = other;
      firstStalled[router] = NO_LANE;
    },
    clear() {
      for (let at = 0; at < touched.length; at++) {
        firstStalled[touched.items[at]] = NO_LANE;
        isTouched[touched.items[at]] = 0;
      }
      touched.length = 0;
    },
  };
}
