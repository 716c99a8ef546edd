/** How busy each channel and handler was over a stretch of cycles. */
import { busiestBus } from "../../router/index.js";
import { sum } from "../../support/index.js";
import { NO_PEER } from "../../topology/index.js";
import type { Network } from "../network.js";
import { type Resource, type Usage, findCreditLimit, resourceAt } from "./bottleneck.js";

/** The place of the first of the largest counts, from `first` on. */
function indexOfLargest(counts: Int32Array, first: number): number {
  let at = first;
  for (let other = at; other < counts.length; other++) if (counts[other] > counts[at]) at = other;
  return at;
}

/** The network's running totals. Usage is the difference between two readings of them. */
export interface Totals extends Record<"flits" | "injected" | "lost" | "busy", Int32Array> {
  cycle: number;
  misroutedFlits: number;
}

export function readTotals(network: Network): Totals {
  const { graph, core, misrouted } = network;
  return {
    cycle: core.clock.now,
    misroutedFlits: misrouted?.tally.flits ?? 0,
    flits: network.flitsCarried(),
    injected: graph.injections.map((input) => core.flitsInjected[input]),
    lost: Int32Array.from(core.creditLoops?.lostCycles ?? []),
    busy: core.handlerCycles.slice(),
  };
}

export function measureUsage(network: Network, since: Totals): Usage {
  const { graph, core, settings } = network;
  const now = readTotals(network);
  const cycles = now.cycle - since.cycle;
  const [flits, flitsInjected, lostCycles, busy] = (
    ["flits", "injected", "lost", "busy"] as const
  ).map((field) => now[field].map((total, at) => total - since[field][at]));
  // A handler's cycles are counted when it starts on a header, so they can overhang the end.
  const share = (count: number): number => Math.min(1, count / Math.max(1, cycles));
  const busiest = (kind: Resource["kind"], counts: Int32Array): Resource => {
    const side = kind === "handler" ? "input" : "output";
    const peers = side === "input" ? graph.inputPeer : graph.outputPeer;
    const firstConnected = peers.findIndex((peer) => peer !== NO_PEER);
    const at = indexOfLargest(counts, firstConnected);
    return { kind, ...resourceAt(graph, side, at), utilisation: share(counts[at]) };
  };
  const injection = indexOfLargest(flitsInjected, 0);
  const ejected = sum(flits.filter((_, output) => graph.outputPeer[output] < NO_PEER));
  const bus = busiestBus(graph, settings.sharedBus, flits);
  const flitsAt = (router: number): Int32Array =>
    flits.map((count, output) => (graph.outputRouter[output] === router ? count : -1));
  return {
    cycles,
    terminals: settings.outages?.meanTerminals(since.cycle, now.cycle) || graph.terminals,
    flitsDelivered: Math.max(0, ejected - (now.misroutedFlits - since.misroutedFlits)),
    flits,
    flitsInjected,
    busiestInjection: {
      kind: "channel",
      ...resourceAt(graph, "injection", graph.injections[injection]),
      utilisation: share(flitsInjected[injection]),
    },
    scarcestCredits:
      core.creditLoops &&
      findCreditLimit(graph, core.creditLoops, { cycles, flits, flitsInjected, lostCycles }),
    busiestChannel: busiest("channel", flits),
    busiestHandler: settings.routingDelay === "firmware" ? busiest("handler", busy) : null,
    busiestBus: bus && {
      ...busiest("bus", flitsAt(bus.router)),
      utilisation: bus.flits / Math.max(1, cycles),
    },
  };
}
