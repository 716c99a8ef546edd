/** How busy each channel and handler was over a stretch of cycles. */
import { type Core, type SharedBus, busiestBus } from "../../router/index.js";
import type { Arena } from "../../support/index.js";
import { type Graph, NO_PEER, terminalPeer } from "../../topology/index.js";
import type { Failures } from "../events/failures.js";
import type { Strays } from "../faults/strays.js";

export interface Resource {
  readonly kind: "channel" | "handler" | "bus";
  readonly router: number;
  /** A channel's output port, a handler's input port, or a bus's busiest output. */
  readonly port: number;
  /** The router or terminal at the link's other end, such as `router 12`. */
  readonly peer: string;
  /** The fraction of cycles in which it was busy. */
  readonly utilisation: number;
}

export interface Usage {
  readonly cycles: number;
  /** Those that worked, on average. */
  readonly terminals: number;
  readonly flitsDelivered: number;
  /** Sent by each output. */
  readonly flits: Int32Array;
  readonly busiestChannel: Resource;
  readonly busiestHandler: Resource;
  readonly busiestBus?: Resource;
}

export class UsageProbe {
  private readonly flitsSent: Int32Array;
  private readonly handlerCycles: Int32Array;
  private readonly since: { cycle: number; strayFlits: number };

  constructor(
    arena: Arena,
    private readonly graph: Graph,
    private readonly core: Core,
    private readonly sharedBus: SharedBus,
    private readonly failures: Failures | undefined,
    private readonly strays?: Strays,
  ) {
    this.flitsSent = arena.ints(core.flitsSent.length);
    this.handlerCycles = arena.ints(core.handlerCycles.length);
    this.since = arena.keep({ cycle: 0, strayFlits: 0 });
  }

  restart(): void {
    this.flitsSent.set(this.failures?.flitsSent() ?? this.core.flitsSent);
    this.handlerCycles.set(this.core.handlerCycles);
    this.since.cycle = this.core.clock.now;
    this.since.strayFlits = this.strays?.tally.flits ?? 0;
  }

  read(): Usage {
    const { graph, core } = this;
    const cycles = core.clock.now - this.since.cycle;
    const flits = (this.failures?.flitsSent() ?? core.flitsSent).map(
      (sent, output) => sent - this.flitsSent[output],
    );
    const busy = core.handlerCycles.map((spent, input) => spent - this.handlerCycles[input]);
    const busiest = (kind: Resource["kind"], counts: Int32Array): Resource => {
      const [routers, firsts, peers, peerRouters] =
        kind !== "handler"
          ? [graph.outputRouter, graph.firstOutput, graph.outputPeer, graph.inputRouter]
          : [graph.inputRouter, graph.firstInput, graph.inputPeer, graph.outputRouter];
      let at = peers.findIndex((peer) => peer !== NO_PEER);
      for (let other = at; other < counts.length; other++)
        if (counts[other] > counts[at]) at = other;
      const peer =
        peers[at] >= 0 ? `router ${peerRouters[peers[at]]}` : `terminal ${terminalPeer(peers[at])}`;
      // A handler's cycles are counted when it starts on a header, so they can overhang the end.
      return {
        kind,
        router: routers[at],
        port: at - firsts[routers[at]],
        peer,
        utilisation: Math.min(1, counts[at] / Math.max(1, cycles)),
      };
    };
    const ejected = flits.reduce(
      (sum, count, output) => (graph.outputPeer[output] < NO_PEER ? sum + count : sum),
      0,
    );
    const strayFlits = (this.strays?.tally.flits ?? 0) - this.since.strayFlits;
    const bus = busiestBus(graph, this.sharedBus, flits);
    return {
      cycles,
      terminals: this.failures?.meanTerminals(this.since.cycle, core.clock.now) || graph.terminals,
      flitsDelivered: Math.max(0, ejected - strayFlits),
      flits,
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
