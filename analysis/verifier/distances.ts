import { type Graph, NO_PEER, terminalPeer } from "../../topology/index.js";

export const UNREACHABLE = -1;

/** Shortest paths, in channels, to one terminal at a time. */
export class Distances {
  private readonly byRouter: Int32Array;
  private readonly queue: Int32Array;
  /** The routers at which each terminal receives. */
  private readonly exits: number[][];

  constructor(private readonly graph: Graph) {
    this.byRouter = new Int32Array(graph.routers);
    this.queue = new Int32Array(graph.routers);
    this.exits = Array.from({ length: graph.terminals }, () => []);
    graph.outputPeer.forEach(
      (peer, output) =>
        peer < NO_PEER && this.exits[terminalPeer(peer)].push(graph.outputRouter[output]),
    );
  }

  measureTo(destination: number): void {
    const { byRouter, queue } = this;
    const { firstInput, inputPeer, outputRouter } = this.graph;
    let end = 0;
    byRouter.fill(UNREACHABLE);
    for (const router of new Set(this.exits[destination])) byRouter[(queue[end++] = router)] = 0;
    for (let at = 0; at < end; at++) {
      const router = queue[at];
      for (let input = firstInput[router]; input < firstInput[router + 1]; input++) {
        if (inputPeer[input] < 0 || byRouter[outputRouter[inputPeer[input]]] !== UNREACHABLE)
          continue;
        byRouter[(queue[end++] = outputRouter[inputPeer[input]])] = byRouter[router] + 1;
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
