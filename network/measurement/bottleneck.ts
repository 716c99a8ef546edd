/** Which of a network's resources is nearest to its limit. */
import type { CreditLoops, CreditRemedy } from "../../router/index.js";
import { maxBy, sum } from "../../support/index.js";
import { type Graph, peerLabel } from "../../topology/index.js";
import { type RouterSettings, isLossy } from "../settings.js";

export interface Resource extends CreditRemedy {
  /** `credits` are those of a channel whose buffers cannot cover its credit loop. Only they have a remedy. */
  readonly kind: "channel" | "handler" | "bus" | "credits";
  readonly router: number;
  /** A channel's output port, a handler's input port, or a bus's busiest output. */
  readonly port: number;
  /** The router or terminal at the link's other end, such as `router 12`. */
  readonly peer: string;
  /** The channel comes from the terminal that `peer` names, and `port` is the router's input. */
  readonly fromTerminal?: true;
  /** The fraction of cycles in which the resource was busy. For credits, the fraction that the channel carried of what they allow. */
  readonly utilisation: number;
}

/** How busy the network was over a stretch of cycles. */
export interface Usage {
  readonly cycles: number;
  /** The mean number of terminals that had not failed. */
  readonly terminals: number;
  readonly flitsDelivered: number;
  readonly flits: Int32Array;
  /** The flits sent by each link from a terminal, in the order of the graph's `injections`. */
  readonly flitsInjected: Int32Array;
  /** The busiest of the channels that leave a router. */
  readonly busiestChannel: Resource;
  readonly busiestInjection: Resource;
  /** `null` at a fixed routing delay, when no handler is shared. */
  readonly busiestHandler: Resource | null;
  readonly busiestBus?: Resource;
  /** Absent unless credits allow some channel less than it could carry. */
  readonly scarcestCredits?: Resource;
}

/** `at` is an output's or an input's number in the graph. An `injection` is the channel from a terminal to an input. */
export function resourceAt(
  graph: Graph,
  side: "output" | "input" | "injection",
  at: number,
): Pick<Resource, "router" | "port" | "peer" | "fromTerminal"> {
  const [routers, firsts, peers, peerRouters] =
    side === "output"
      ? [graph.outputRouter, graph.firstOutput, graph.outputPeer, graph.inputRouter]
      : [graph.inputRouter, graph.firstInput, graph.inputPeer, graph.outputRouter];
  const peer = peers[at];
  return {
    router: routers[at],
    port: at - firsts[routers[at]],
    peer: peerLabel(peer, peerRouters),
    ...(side === "injection" && { fromTerminal: true }),
  };
}

interface LinkCounts {
  readonly cycles: number;
  /** By output, by place among the graph's injections, and by link as `CreditLoops` numbers them. */
  readonly flits: Int32Array;
  readonly flitsInjected: Int32Array;
  readonly lostCycles: Int32Array;
}

/** A link that is sending or waiting for credits in `FULL` of the cycles is limited by them if `NOTABLE` of the cycles are waits. */
const [FULL, NOTABLE] = [0.9, 0.05];

/**
 * How much a link carried of what its credits allow, or 0 if they are not its limit. They are if its virtual channels together
 * have too few to keep it busy. They also are if it is seen to wait for them, as when long packets use one virtual channel at a time.
 * A few waits on a link that has time to spare are no limit, since other virtual channels would fill them under more load.
 */
function creditUse(flits: number, lost: number, cycles: number, ceiling: number): number {
  if (ceiling === Infinity) return 0;
  const isHeldBack = lost >= flits || (flits + lost >= FULL * cycles && lost >= NOTABLE * cycles);
  return Math.max(ceiling < 1 ? flits / ceiling : 0, isHeldBack ? flits + lost : 0) / cycles;
}

/** The link whose credits are nearest to their limit. */
export function findCreditLimit(
  graph: Graph,
  loops: CreditLoops,
  { cycles, flits, flitsInjected, lostCycles }: LinkCounts,
): Resource | undefined {
  const outputs = flits.length;
  let [worst, most] = [0, 0];
  const consider = (sent: number, link: number): void => {
    const use = sent > 0 ? creditUse(sent, lostCycles[link], cycles, loops.ceiling(link)) : 0;
    if (use > most) [worst, most] = [link, use];
  };
  flits.forEach(consider);
  flitsInjected.forEach((sent, at) => consider(sent, outputs + graph.injections[at]));
  if (most === 0) return undefined;
  return {
    kind: "credits",
    ...(worst < outputs
      ? resourceAt(graph, "output", worst)
      : resourceAt(graph, "injection", worst - outputs)),
    utilisation: Math.min(1, most),
    ...loops.remedy(worst),
  };
}

/** What a terminal sends goes on through a router's output, so the two often differ only by chance or by the flits in between. */
const INJECTION_MARGIN = 1.05;
const NEVER_IDLE = 0.99;

export function findBottleneck(
  usage: Usage,
  settings: RouterSettings,
  isSaturated: boolean,
): Resource {
  const { busiestChannel, busiestInjection, busiestBus, busiestHandler, scarcestCredits } = usage;
  // A terminal's link can be the busiest without being the limit: the network may drop what it sends, or be storing it, or
  // hold back other terminals more.
  const isLimitedByTerminal =
    busiestInjection.utilisation > INJECTION_MARGIN * busiestChannel.utilisation &&
    sum(usage.flitsInjected) <= INJECTION_MARGIN * usage.flitsDelivered &&
    !isLossy(settings) &&
    (!isSaturated || busiestInjection.utilisation >= NEVER_IDLE);
  const link = isLimitedByTerminal ? busiestInjection : busiestChannel;
  const resources = [link, busiestBus, busiestHandler, scarcestCredits].filter((each) => !!each);
  return maxBy(resources, ({ utilisation }) => utilisation);
}
