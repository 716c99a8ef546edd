/** A router that is a shared bus: one flit crosses it in a cycle, over all its inputs and outputs together. */
import { type Graph, NO_PEER } from "../../topology/index.js";
import { type AllocatorOptions, NO_REQUEST, comesFirst } from "./allocator.js";

/** Which routers are buses. A hub is a router with no terminal. */
export const SHARED_BUSES = ["none", "hubs", "all"] as const;
export type SharedBus = (typeof SHARED_BUSES)[number];

/** A 1 for each router that is a bus. */
export function busesOf(graph: Graph, sharedBus: SharedBus): Uint8Array {
  const isBus = new Uint8Array(graph.routers).fill(Number(sharedBus !== "none"));
  if (sharedBus !== "hubs") return isBus;
  graph.inputPeer.forEach((peer, input) => peer < NO_PEER && (isBus[graph.inputRouter[input]] = 0));
  graph.outputPeer.forEach(
    (peer, output) => peer < NO_PEER && (isBus[graph.outputRouter[output]] = 0),
  );
  return isBus;
}

/** The bus whose outputs have the largest sum of `flits`. Nothing if no router is a bus. */
export function busiestBus(
  graph: Graph,
  sharedBus: SharedBus,
  flits: ArrayLike<number>,
): { router: number; flits: number } | undefined {
  if (sharedBus === "none") return undefined;
  let busiest: { router: number; flits: number } | undefined;
  busesOf(graph, sharedBus).forEach((isBus, router) => {
    let sum = 0;
    for (let output = graph.firstOutput[router]; output < graph.firstOutput[router + 1]; output++)
      sum += flits[output];
    // Sums of fractions differ in their last bits, and the first of equals is the one to name.
    if (isBus && (!busiest || sum > busiest.flits * (1 + 1e-9))) busiest = { router, flits: sum };
  });
  return busiest;
}

/**
 * A step that goes before the switch allocator. At each bus, the inputs take turns, and it leaves only
 * the requests of the one whose turn it is. Any allocator then grants exactly one of those.
 */
export function busArbiter(
  { arena, requests, inputOf }: Pick<AllocatorOptions, "arena" | "requests" | "inputOf">,
  graph: Graph,
  sharedBus: SharedBus,
): () => void {
  const { items } = requests;
  const { inputRouter } = graph;
  const isBus = busesOf(graph, sharedBus);
  const pointers = arena.ints(graph.routers);
  const masters = new Int32Array(graph.routers).fill(NO_REQUEST);

  return () => {
    const count = requests.length;
    for (let at = 0; at < count; at++) {
      const input = inputOf[items[at]];
      const router = inputRouter[input];
      const rival = masters[router];
      if (isBus[router] && (rival === NO_REQUEST || comesFirst(input, rival, pointers[router])))
        masters[router] = input;
    }
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const input = inputOf[items[at]];
      if (!isBus[inputRouter[input]] || masters[inputRouter[input]] === input)
        items[kept++] = items[at];
    }
    for (let at = 0; at < kept; at++) {
      const input = inputOf[items[at]];
      pointers[inputRouter[input]] = input + 1;
      masters[inputRouter[input]] = NO_REQUEST;
    }
    requests.length = kept;
  };
}
