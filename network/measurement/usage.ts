/** How busy each channel and handler was over a stretch of cycles. */
import { busiestBus } from "../../router/index.js";
import type { Arena } from "../../support/index.js";
import { NO_PEER } from "../../topology/index.js";
import { Network } from "../network.js";
import { type Resource, type Usage, creditLimit, resourceAt } from "./bottleneck.js";

/** The place of the first of the largest counts, from `first` on. */
function largest(counts: Int32Array, first: number): number {
  let at = first;
  for (let other = at; other < counts.length; other++) if (counts[other] > counts[at]) at = other;
  return at;
}

export class UsageMeter {
  private readonly flitsSent: Int32Array;
  private readonly flitsInjected: Int32Array;
  private readonly lostCycles: Int32Array;
  private readonly handlerCycles: Int32Array;
  private readonly since: { cycle: number; misroutedFlits: number };

  constructor(
    arena: Arena,
    private readonly network: Network,
  ) {
    const { graph, core } = network;
    this.flitsSent = arena.ints(core.flitsSent.length);
    this.flitsInjected = arena.ints(graph.injections.length);
    this.lostCycles = arena.ints(core.creditLoops?.lostCycles.length ?? 0);
    this.handlerCycles = arena.ints(core.handlerCycles.length);
    this.since = arena.keep({ cycle: 0, misroutedFlits: 0 });
  }

  restart(): void {
    const { graph, core, misrouted } = this.network;
    this.flitsSent.set(this.network.flitsCarried());
    this.flitsInjected.set(graph.injections.map((input) => core.flitsInjected[input]));
    this.lostCycles.set(core.creditLoops?.lostCycles ?? []);
    this.handlerCycles.set(core.handlerCycles);
    this.since.cycle = core.clock.now;
    this.since.misroutedFlits = misrouted?.tally.flits ?? 0;
  }

  read(): Usage {
    const { graph, core, settings, misrouted } = this.network;
    const cycles = core.clock.now - this.since.cycle;
    const flits = this.network.flitsCarried().map((sent, output) => sent - this.flitsSent[output]);
    const busy = core.handlerCycles.map((spent, input) => spent - this.handlerCycles[input]);
    const flitsInjected = graph.injections.map(
      (input, at) => core.flitsInjected[input] - this.flitsInjected[at],
    );
    // A handler's cycles are counted when it starts on a header, so they can overhang the end.
    const share = (count: number): number => Math.min(1, count / Math.max(1, cycles));
    const busiest = (kind: Resource["kind"], counts: Int32Array): Resource => {
      const side = kind === "handler" ? "input" : "output";
      const peers = side === "input" ? graph.inputPeer : graph.outputPeer;
      const at = largest(
        counts,
        peers.findIndex((peer) => peer !== NO_PEER),
      );
      return { kind, ...resourceAt(graph, side, at), utilisation: share(counts[at]) };
    };
    const injection = largest(flitsInjected, 0);
    const { creditLoops } = core;
    const ejected = flits.reduce(
      (sum, count, output) => (graph.outputPeer[output] < NO_PEER ? sum + count : sum),
      0,
    );
    const misroutedFlits = (misrouted?.tally.flits ?? 0) - this.since.misroutedFlits;
    const bus = busiestBus(graph, settings.sharedBus, flits);
    return {
      cycles,
      terminals:
        settings.outages?.meanTerminals(this.since.cycle, core.clock.now) || graph.terminals,
      flitsDelivered: Math.max(0, ejected - misroutedFlits),
      flits,
      flitsInjected,
      busiestInjection: {
        kind: "channel",
        ...resourceAt(graph, "injection", graph.injections[injection]),
        utilisation: share(flitsInjected[injection]),
      },
      scarcestCredits:
        creditLoops &&
        creditLimit(graph, creditLoops, {
          cycles,
          flits,
          flitsInjected,
          lostCycles: creditLoops.lostCycles.map((lost, link) => lost - this.lostCycles[link]),
        }),
      busiestChannel: busiest("channel", flits),
      busiestHandler: busiest("handler", busy),
      ...(bus && {
        busiestBus: {
          ...busiest(
            "bus",
            flits.map((count, output) => (graph.outputRouter[output] === bus.router ? count : -1)),
          ),
          utilisation: bus.flits / Math.max(1, cycles),
        },
      }),
    };
  }
}
