/** Breadth-first search over routers. */
import type { Graph } from "./graph.js";

/** Router `r` has the edges from `first[r]` up to `first[r + 1]`. `next` has each edge's other router, or −1 if it has none. */
export interface Adjacency {
  readonly first: Int32Array;
  readonly next: Int32Array;
}

/** Along the channels. An edge is an output. */
export function downstream({ firstOutput, outputPeer, inputRouter }: Graph): Adjacency {
  return {
    first: firstOutput,
    next: outputPeer.map((peer) => (peer < 0 ? -1 : inputRouter[peer])),
  };
}

/** Against the channels. An edge is an input. */
export function upstream({ firstInput, inputPeer, outputRouter }: Graph): Adjacency {
  return { first: firstInput, next: inputPeer.map((peer) => (peer < 0 ? -1 : outputRouter[peer])) };
}

export function adjacencyFrom(neighbours: readonly (readonly number[])[]): Adjacency {
  const first = new Int32Array(neighbours.length + 1);
  neighbours.forEach(({ length }, router) => (first[router + 1] = first[router] + length));
  return { first, next: Int32Array.from(neighbours.flat()) };
}

/** Each search overwrites the results of the last, and takes time only for the routers that it reaches. */
export class RouterSearch {
  /** By router: its distance from the nearest start, or −1 if it was not reached. */
  readonly hops: Int32Array;
  /** By router, for those reached after the starts: the router that it was reached from, and by which edge. */
  readonly parent: Int32Array;
  readonly edge: Int32Array;
  private readonly queue: Int32Array;
  private count = 0;

  constructor(private readonly adjacency: Adjacency) {
    const byRouter = (): Int32Array => new Int32Array(adjacency.first.length - 1).fill(-1);
    [this.hops, this.parent, this.edge, this.queue] = [0, 1, 2, 3].map(byRouter);
  }

  /** Gives the routers reached, in order. It follows only the edges that are `isOpen`, and stops early once it reaches `goal`. */
  run(starts: Iterable<number>, isOpen?: (edge: number) => boolean, goal = -1): Int32Array {
    const { hops, parent, edge, queue } = this;
    const { first, next } = this.adjacency;
    for (let at = 0; at < this.count; at++) hops[queue[at]] = -1;
    let count = 0;
    for (const start of starts) if (hops[start] < 0) hops[(queue[count++] = start)] = 0;
    for (let at = 0; at < count && (goal < 0 || hops[goal] < 0); at++) {
      const router = queue[at];
      for (let each = first[router], end = first[router + 1]; each < end; each++) {
        const other = next[each];
        if (other < 0 || hops[other] >= 0 || (isOpen && !isOpen(each))) continue;
        hops[(queue[count++] = other)] = hops[router] + 1;
        parent[other] = router;
        edge[other] = each;
      }
    }
    return queue.subarray(0, (this.count = count));
  }
}
