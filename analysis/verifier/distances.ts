import { type Graph, NO_PEER, terminalPeer } from "../../topology/index.js";

export const UNREACHABLE = -1;

/** Shortest paths, in channels, to one terminal at a time. */
export class Distances {
  private readonly byRouter: Int32Array;
  private readonly queue: Int32Array;
  /** By input: the router that sends to it, or −1. */
  private readonly senders: Int32Array;
  /** The routers at which each terminal receives. */
  private readonly exits: number[][];

  constructor(private readonly graph: Graph) {
    this.byRouter = new Int32Array(graph.routers);
    this.queue = new Int32Array(graph.routers);
    this.senders = graph.inputPeer.map((output) => (output < 0 ? -1 : graph.outputRouter[output]));
    this.exits = Array.from({ length: graph.terminals }, () => []);
    graph.outputPeer.forEach(
      (peer, output) =>
        peer < NO_PEER && this.exits[terminalPeer(peer)].push(graph.outputRouter[output]),
    );
  }

  measureTo(destination: number): void {
    const { byRouter, queue, senders } = this;
    const { firstInput } = this.graph;
    let end = 0;
    byRouter.fill(UNREACHABLE);
    for (const router of new Set(this.exits[destination])) byRouter[(queue[end++] = router)] = 0;
    for (let at = 0; at < end; at++) {
      const router = queue[at];
      const distance = byRouter[router] + 1;
      for (let input = firstInput[router], last = firstInput[router + 1]; input < last; input++) {
        const sender = senders[input];
        if (sender >= 0 && byRouter[sender] === UNREACHABLE)
          byRouter[(queue[end++] = sender)] = distance;
      }
    }
  }

  from(source: number): number {
    const { firstInjection, injections, inputRouter } = this.graph;
    let least = UNREACHABLE;
    for (let at = firstInjection[source]; at < firstInjection[source + 1]; at++) {
      const distance = this.byRouter[inputRouter[injections[at]]];
      if (distance !== UNREACHABLE && (least === UNREACHABLE || distance < least)) least = distance;
    }
    return least;
  }
}
