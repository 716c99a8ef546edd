/** The lanes that have found no room in this cycle, by router, so that a slot which empties can call back those that may use it. */
import type { LaneList, Lanes } from "./lanes.js";
import { NO_LANE } from "./lanes.js";

export interface Stalls {
  readonly add: (stalled: LaneList) => void;
  /** A flit is leaving each of `moving`. */
  readonly recall: (moving: LaneList, again: LaneList) => void;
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
  const touched = { items: new Int32Array(graph.routers + 1), length: 0 };
  return {
    add({ items, length }) {
      for (let at = 0; at < length; at++) {
        const lane = items[at];
        const router = routerOf[lane];
        nextStalled[lane] = firstStalled[router];
        firstStalled[router] = lane;
        touched.items[touched.length] = router;
        touched.length += 1 - isTouched[router];
        isTouched[router] = 1;
      }
    },
    recall({ items, length }, again) {
      if (touched.length === 0) return;
      for (let at = 0; at < length; at++) {
        const router = feederOf[items[at]];
        for (let other = firstStalled[router]; other !== NO_LANE; other = nextStalled[other])
          again.items[again.length++] = other;
        firstStalled[router] = NO_LANE;
      }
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
