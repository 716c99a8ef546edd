/** A router that is a shared bus: one flit crosses it in a cycle, over all its inputs and outputs together. */
import { sum } from "../../support/index.js";
import { type Graph, NO_PEER } from "../../topology/index.js";
import type { Arbiter } from "../arbiters/arbiter.js";
import { type AllocatorOptions, NO_REQUEST, comesFirst } from "./allocator.js";

/** Which routers are buses. A hub is a router with no terminal. */
export const SHARED_BUSES = ["none", "hubs", "all"] as const;
export type SharedBus = (typeof SHARED_BUSES)[number];

export function markBuses(graph: Graph, sharedBus: SharedBus): Uint8Array {
  const isBus = new Uint8Array(graph.routers).fill(Number(sharedBus !== "none"));
  if (sharedBus !== "hubs") return isBus;
  for (const input of graph.injections) isBus[graph.inputRouter[input]] = 0;
  graph.outputPeer.forEach((peer, output) => {
    if (peer < NO_PEER) isBus[graph.outputRouter[output]] = 0;
  });
  return isBus;
}

/** The bus whose outputs have the largest sum of `flits`. Nothing if no router is a bus. */
export function busiestBus(
  graph: Graph,
  sharedBus: SharedBus,
  flits: Int32Array | Float64Array,
): { router: number; flits: number } | undefined {
  if (sharedBus === "none") return undefined;
  let busiest: { router: number; flits: number } | undefined;
  markBuses(graph, sharedBus).forEach((isBus, router) => {
    const total = sum(flits.subarray(graph.firstOutput[router], graph.firstOutput[router + 1]));
    // Sums of fractions differ in their last bits, and the first of equals is the one to name.
    if (isBus && (!busiest || total > busiest.flits * (1 + 1e-9)))
      busiest = { router, flits: total };
  });
  return busiest;
}

export interface Buses {
  /** By router. */
  readonly isBus: Uint8Array;
  /** Whether the router is a bus that has already had its flit in the cycle of `step`. Only internal speedup allows that. */
  readonly isSpent: (router: number, step: number) => boolean;
  /**
   * Goes before the switch allocator. At each bus, the inputs take turns, and it leaves only
   * the requests of the one whose turn it is; or the one request that an arbiter picks. Any allocator then grants exactly one of those.
   */
  readonly arbitrate: (step: number) => void;
  /** Goes after the switch allocator, and marks the buses that the winners have used. */
  readonly spend: (step: number) => void;
}

export function createBuses(
  options: Pick<AllocatorOptions, "arena" | "requests" | "inputOf" | "matrix">,
  isBus: Uint8Array,
  cycleOf: (step: number) => number,
  arbiter?: Arbiter,
): Buses {
  const { arena, requests, inputOf, matrix } = options;
  const { items } = requests;
  const routerOf = matrix.router;
  const pointers = arena.ints(isBus.length);
  /** The first cycle in which each bus can take a flit. */
  const freeFrom = arena.ints(isBus.length);
  const masters = new Int32Array(isBus.length).fill(NO_REQUEST);

  function arbitrate(step: number): void {
    const count = requests.length;
    const now = cycleOf(step);
    for (let at = 0; at < count; at++) {
      const input = inputOf[items[at]];
      const router = routerOf(items[at]);
      const rival = masters[router];
      if (!isBus[router] || freeFrom[router] > now) continue;
      if (rival === NO_REQUEST || comesFirst(input, rival, pointers[router]))
        masters[router] = input;
    }
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const router = routerOf(items[at]);
      if (!isBus[router] || masters[router] === inputOf[items[at]]) items[kept++] = items[at];
    }
    for (let at = 0; at < kept; at++) {
      const router = routerOf(items[at]);
      pointers[router] = inputOf[items[at]] + 1;
      masters[router] = NO_REQUEST;
    }
    requests.length = kept;
  }

  /** Here a master is a request, which is the number of its lane. */
  function byArbiter({ rank, granted }: Arbiter): Buses["arbitrate"] {
    const ranks = new Float64Array(isBus.length);
    return (step) => {
      const count = requests.length;
      const now = cycleOf(step);
      for (let at = 0; at < count; at++) {
        const lane = items[at];
        const router = routerOf(lane);
        if (!isBus[router] || freeFrom[router] > now) continue;
        const own = rank(lane, router);
        const rival = masters[router];
        if (rival !== NO_REQUEST && (own - ranks[router] || lane - rival) > 0) continue;
        masters[router] = lane;
        ranks[router] = own;
      }
      let kept = 0;
      for (let at = 0; at < count; at++) {
        const lane = items[at];
        const router = routerOf(lane);
        if (!isBus[router] || masters[router] === lane) items[kept++] = lane;
        if (masters[router] !== lane) continue;
        masters[router] = NO_REQUEST;
        granted?.(lane, router);
      }
      requests.length = kept;
    };
  }

  return {
    isBus,
    isSpent: (router, step) => isBus[router] === 1 && freeFrom[router] > cycleOf(step),
    arbitrate: arbiter ? byArbiter(arbiter) : arbitrate,
    spend(step) {
      const next = cycleOf(step) + 1;
      for (let at = 0; at < requests.length; at++) freeFrom[routerOf(items[at])] = next;
    },
  };
}
