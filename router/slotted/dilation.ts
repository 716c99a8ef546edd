/**
 * The allocators of Becker, "Fast Arbitration in Dilated Routers". At each router the heads take turns, and each takes
 * its first available candidate that no earlier one has. Where heads offer the same group of outputs, that connects
 * equal ranks of requesters and outputs, as the parallel circuit does at once.
 *
 * A random order is by port XOR R, with R drawn for the router in each cycle. As in the circuit, it is not uniform
 * once some ports are busy. A head's dilation is how many candidates it has.
 */
import { LIMITS, RandomStreams } from "../../support/index.js";
import { NO_LANE } from "../lane-list.js";
import { type Heads, type Matching, NO_OUTPUT } from "./heads.js";

export interface Allocator {
  /** Each order is by port number, unless it is random. */
  readonly hasRandomInputs?: boolean;
  readonly hasRandomOutputs?: boolean;
  /** In each cycle, a router's heads keep only as many candidates as the one that has the fewest. */
  readonly sharesDilation?: boolean;
}

const PORTS = LIMITS.portsPerRouter;
/** Room for a lane's number in a sorting key. */
const LANES = 2 ** 32;

export function createDilatedMatching(
  { arena, graph, seed, lanes, tally, inputOf, listOutputs, isAvailable, narrow }: Heads,
  { hasRandomInputs, hasRandomOutputs, sharesDilation }: Allocator,
): Matching {
  const { inputRouter, firstInput, firstOutput } = graph;
  const random = new RandomStreams(arena, seed, "matching", graph.routers);
  const firstHead = new Int32Array(graph.routers).fill(NO_LANE);
  const nextHead = new Int32Array(lanes);
  const turns = new Float64Array(PORTS * LIMITS.classes);
  const outputs = new Int32Array(PORTS);
  const isClaimed = new Uint8Array(PORTS);

  /** Lists the router's heads in `turns`, in order, and returns how many there are. */
  function takeTurns(router: number): number {
    const mask = hasRandomInputs ? random.below(router, PORTS) : 0;
    let count = 0;
    for (let lane = firstHead[router]; lane !== NO_LANE; lane = nextHead[lane]) {
      const key = ((inputOf(lane) - firstInput[router]) ^ mask) * LANES + lane;
      let at = count++;
      for (; at > 0 && turns[at - 1] > key; at--) turns[at] = turns[at - 1];
      turns[at] = key;
    }
    firstHead[router] = NO_LANE;
    return count;
  }

  function smallestDilation(count: number): number {
    let [least, heads] = [Infinity, 0];
    for (let turn = 0; turn < count; turn++) {
      const dilation = listOutputs(turns[turn] >>> 0, outputs);
      if (dilation < least) heads = 0;
      if (dilation <= least) heads++;
      least = Math.min(least, dilation);
    }
    tally.requests += count;
    tally.narrowed += count - heads;
    return least;
  }

  function allocate(router: number, now: number): void {
    const count = takeTurns(router);
    const mask = hasRandomOutputs ? random.below(router, PORTS) : 0;
    const dilation = sharesDilation ? smallestDilation(count) : PORTS;
    const first = firstOutput[router];
    // A head that finds nothing available waits on an output that nobody has, in case a slot empties in this cycle.
    for (let pass = 0, left = count; pass < 2 && left > 0; pass++) {
      const waiting = left;
      left = 0;
      for (let turn = 0; turn < waiting; turn++) {
        const lane = turns[turn] >>> 0;
        let best: number = PORTS;
        for (let at = Math.min(dilation, listOutputs(lane, outputs)) - 1; at >= 0; at--) {
          const port = outputs[at] - first;
          if ((port ^ mask) >= best || isClaimed[port] !== 0) continue;
          if (pass > 0 || isAvailable(lane, outputs[at], now)) best = port ^ mask;
        }
        narrow(lane, best < PORTS ? first + (best ^ mask) : NO_OUTPUT);
        if (best < PORTS) isClaimed[best ^ mask] = 1;
        else turns[left++] = lane;
      }
    }
    for (let port = firstOutput[router + 1] - first - 1; port >= 0; port--) isClaimed[port] = 0;
  }

  return (heads, count, now) => {
    for (let at = 0; at < count; at++) {
      const router = inputRouter[inputOf(heads[at])];
      nextHead[heads[at]] = firstHead[router];
      firstHead[router] = heads[at];
    }
    for (let at = 0; at < count; at++) {
      const router = inputRouter[inputOf(heads[at])];
      if (firstHead[router] !== NO_LANE) allocate(router, now);
    }
  };
}
