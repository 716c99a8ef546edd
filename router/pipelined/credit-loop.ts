/**
 * A link's credit loop: the cycles from a flit's using a credit until that credit can be used again, at the soonest. A
 * virtual channel sends at most one buffer's worth of flits in each loop, so a shallower buffer cannot keep its link busy.
 * See Dally and Towles, "Principles and practices of interconnection networks", chapter 13.
 */
import { type Graph, NO_PEER } from "../../topology/index.js";
import type { Switching } from "../core.js";
import type { PipelinedOptions } from "./options.js";

type Delays = Pick<
  PipelinedOptions,
  "linkLatency" | "crossbarDelay" | "creditDelay" | "injectionCreditDelay"
>;

/** The loop of a link that leaves a router. The flit crosses the switch and the link, and its credit comes back over the link. */
export function creditLoop({ linkLatency, crossbarDelay, creditDelay }: Delays): number {
  return 2 * linkLatency + 2 + crossbarDelay + creditDelay;
}

/** The loop of the link that leaves by an output, or 0 if there is none. */
export function outputLoop(graph: Graph, output: number, delays: Delays): number {
  const peer = graph.outputPeer[output];
  if (peer === NO_PEER) return 0;
  const latency = graph.outputLatency[output] || (peer >= 0 ? delays.linkLatency : 1);
  return creditLoop(delays) + 2 * (latency - delays.linkLatency);
}

/** The loop of the link from a terminal to an input, which has no switch to cross. */
export function injectionLoop(graph: Graph, input: number, delays: Delays): number {
  const { creditDelay, injectionCreditDelay } = delays;
  const delay = injectionCreditDelay === "same" ? creditDelay : injectionCreditDelay;
  return 2 * (graph.inputLatency[input] || 1) + 2 + delay;
}

export function longestLoop(graph: Graph, delays: Delays): number {
  let longest = 0;
  for (let output = 0; output < graph.outputPeer.length; output++)
    longest = Math.max(longest, outputLoop(graph, output, delays));
  for (const input of graph.injections)
    longest = Math.max(longest, injectionLoop(graph, input, delays));
  return longest;
}

/**
 * The depth at which one virtual channel never waits for a credit that is on its way. Under cut-through a head needs credits
 * for its whole packet, and under store-and-forward the packet also keeps them until its tail has arrived.
 */
export function depthToCover(loop: number, switching: Switching, packetFlits: number): number {
  const packetsHeld = { wormhole: 0, "cut-through": 1, "store-and-forward": 2 }[switching];
  return loop + packetsHeld * (packetFlits - 1);
}

interface CreditedVc {
  readonly depth: number;
  readonly switching: Switching;
  readonly packetFlits: number;
}

/**
 * The most flits per cycle that the credits of one virtual channel allow. Unless switching is wormhole, only whole packets
 * go round the loop, and credits that are left over let the next head start that many cycles sooner.
 */
export function streamingRate(loop: number, { depth, switching, packetFlits }: CreditedVc): number {
  const leftOver = switching === "wormhole" ? 0 : depth % packetFlits;
  return (depth - leftOver) / (depthToCover(loop, switching, packetFlits) - leftOver);
}

/** The same, where a head must wait until the credit of the last packet's tail is back. */
export function onePacketRate(loop: number, { depth, switching, packetFlits }: CreditedVc): number {
  const behindHead = packetFlits - 1;
  const stalls = Math.floor(behindHead / depth) * Math.max(0, loop - depth);
  const stored = switching === "store-and-forward" ? behindHead : 0;
  return packetFlits / (behindHead + stalls + stored + loop);
}
