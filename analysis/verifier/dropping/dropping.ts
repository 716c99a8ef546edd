/**
 * What more there is to find in routers that drop packets, once every route is known to arrive: packets that block
 * themselves, and livelock. Under back-pressure a packet that meets its own tail waits, so the proof of deadlock covers it.
 */
import type { RouterSettings } from "../../../network/index.js";
import { QUEUES, markBuses } from "../../../router/index.js";
import type { Graph } from "../../../topology/index.js";
import { type DeliveryFailure, MOST_PAIRS_LISTED } from "../delivery.js";
import type { Progress } from "../parallel.js";
import type { LoadedProgram, Proof, ProofOptions } from "../proof.js";
import { explorersFor, revisit } from "../revisit.js";
import { leftUndecided, withinLimits } from "../withdrawn.js";
import { findLivelock } from "./livelock.js";
import { SelfBlockingSearch, type TailTiming } from "./self-blocking.js";

export interface DroppingOptions
  extends
    ProofOptions,
    Pick<
      RouterSettings,
      "queues" | "bufferFlits" | "depthAt" | "linkLatency" | "switching" | "slotReuse"
    > {
  /** The flits of the traffic's longest request, and of its longest reply. */
  readonly longestFlits: readonly [request: number, reply: number];
}

/** The slotted core's rules for room, as they bear on a packet that is alone. */
function tailTiming(graph: Graph, options: DroppingOptions, flits: number): TailTiming {
  const { queues = "input", depthAt = () => options.bufferFlits } = options;
  const { side, hasBuffers, countsPackets } = QUEUES[queues];
  const isBus = markBuses(graph, options.sharedBus);
  const latency = (input: number): number => graph.inputLatency[input] || options.linkLatency;
  const hop = (input: number): number =>
    latency(input) + (options.switching === "store-and-forward" ? flits - 1 : 0);
  if (side === "output") {
    const depthOf = (output: number): number => {
      const router = graph.outputRouter[output];
      return hasBuffers ? depthAt(router, output - graph.firstOutput[router]) : 0;
    };
    return {
      flits,
      hop,
      bus: (router) => isBus[router] * flits,
      link: (output) => flits - depthOf(output),
    };
  }
  // Before a queue at an input, the head waits until its tail has crossed. It is dropped if that leaves too little room.
  const link = (output: number): number => {
    const input = graph.outputPeer[output];
    const router = graph.inputRouter[input];
    const routing = Number(options.routingDelay);
    const spare = countsPackets
      ? 0
      : depthAt(router, input - graph.firstInput[router]) + routing + latency(input) - 1 - flits;
    const cycles =
      flits + hop(input) + routing - Number(options.slotReuse === "same-cycle") - spare;
    return cycles > flits ? cycles : 0;
  };
  // A slot for a packet is free once its head has left. With buses, the timing is up to the arbiter, and is not known.
  const isKnown = (!countsPackets || queues === "register") && !isBus.includes(1);
  return { flits, hop, bus: () => 0, link: isKnown ? link : () => 0 };
}

function* withSelfBlocking(
  proof: Proof,
  program: LoadedProgram,
  options: DroppingOptions,
): Generator<Progress, Proof> {
  for (const [reply, explorer] of explorersFor(program, options).entries()) {
    const flits = options.longestFlits[reply];
    // The proof's figures are of requests, and a shortest path comes to no router twice.
    if (flits < 2 || (!reply && proof.minimal)) continue;
    const tails = new SelfBlockingSearch(
      explorer,
      tailTiming(program.topology.graph, options, flits),
    );
    const undeliveredPairs: [number, number][] = [];
    const failures: DeliveryFailure[] = [];
    let undelivered = 0;
    const { limit: undecided } = yield* withinLimits(
      revisit("following long packets", [explorer], ({ starts, destination }) => {
        for (const start of tails.failingStarts()) {
          const source = starts.source[start];
          if (undelivered++ < MOST_PAIRS_LISTED) undeliveredPairs.push([source, destination]);
          // A packet for its own terminal makes a poor example, unless it is the only one.
          const [example] = failures;
          if (!example || (example.source === example.destination && source !== destination))
            failures[0] = tails.explain(start);
        }
        return false;
      }),
    );
    if (undelivered === 0 && !undecided) continue;
    const failing = reply ? "replies" : "requests";
    return {
      ...proof,
      undelivered: undelivered || null,
      undeliveredPairs,
      failures,
      throughput: null,
      ...(undecided && { undecided }),
      ...(proof.replies && { replies: { ...proof.replies, failing } }),
    };
  }
  return proof;
}

/** Adds those findings to a proof that holds, where the flow control is `drop` or `retry`. */
export function* withDropping(
  routes: Proof,
  program: LoadedProgram,
  options: DroppingOptions,
): Generator<Progress, Proof> {
  const proof = yield* withSelfBlocking(routes, program, options);
  if (options.flowControl !== "retry" || proof.undelivered !== 0) return proof;
  const waitsForBus = QUEUES[options.queues ?? "input"].side === "input";
  const dropsAtBus = markBuses(program.topology.graph, waitsForBus ? "none" : options.sharedBus);
  const search = findLivelock(explorersFor(program, options), dropsAtBus);
  const { found: cycle, limit } = yield* withinLimits(search);
  if (limit) return leftUndecided(proof, limit);
  return { ...proof, livelockFree: !cycle, ...(cycle && { livelock: cycle }) };
}
