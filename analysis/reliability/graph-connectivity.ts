/** What the graph alone could serve: a pair needs some path that works. */
import { onesIn } from "../../support/index.js";
import { type Graph, ejectionsByTerminal } from "../../topology/index.js";
import { FOR_EVER, type FailureTimes } from "./failure-times.js";
import type { ConnectivityOracle, Pairs, WorkMeter } from "./oracle.js";

/** Destinations are searched for together, one to each bit of a word. */
const WORD = 32;

export class GraphConnectivity implements ConnectivityOracle {
  /** For each destination, the outputs that lead to it. */
  private readonly ejections: number[][];
  /** For each router, the destinations that it reaches. */
  private readonly reaches: Int32Array;
  /** A ring that holds a router at most once. */
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;

  constructor(
    private readonly graph: Graph,
    private readonly pairs: Pairs,
    private readonly meter: WorkMeter,
  ) {
    const byTerminal = ejectionsByTerminal(graph);
    this.ejections = pairs.destinations.map((destination) => byTerminal[destination]);
    this.reaches = new Int32Array(graph.routers);
    this.queue = new Int32Array(graph.routers + 1);
    this.isQueued = new Uint8Array(graph.routers);
  }

  lost({ ends }: FailureTimes): number[] {
    let lost = 0;
    for (let first = 0; first < this.ejections.length; first += WORD)
      lost += this.lostAmong(first, ends, 0);
    return [lost];
  }

  /** A fault never mends a path, so bisection finds the first loss. */
  firstLoss({ ends, parts }: FailureTimes): number[] {
    let loss = parts + 1;
    for (let first = 0; first < this.ejections.length && loss > 0; first += WORD) {
      if (this.lostAmong(first, ends, loss - 1) === 0) continue;
      loss--;
      for (let least = 0; least < loss;) {
        const middle = (least + loss) >> 1;
        if (this.lostAmong(first, ends, middle) > 0) loss = middle;
        else least = middle + 1;
      }
    }
    return [loss > parts ? FOR_EVER : loss];
  }

  /** Counts the lost pairs whose destination is in the word that starts at `first`. */
  private lostAmong(first: number, ends: Int32Array, moment: number): number {
    const { reaches, queue, isQueued, ejections } = this;
    const { firstInput, inputPeer, inputRouter, outputRouter, firstInjection, injections } =
      this.graph;
    const width = Math.min(WORD, ejections.length - first);
    let head = 0;
    let tail = 0;
    let steps = 20 + this.pairs.sources.length;
    const pass = (output: number, bits: number): void => {
      const router = outputRouter[output];
      if (ends[output] <= moment || (bits & ~reaches[router]) === 0) return;
      reaches[router] |= bits;
      if (isQueued[router]) return;
      isQueued[router] = 1;
      queue[tail] = router;
      if (++tail === queue.length) tail = 0;
    };
    reaches.fill(0);
    for (let bit = 0; bit < width; bit++)
      for (const output of ejections[first + bit]) pass(output, 1 << bit);
    while (head !== tail) {
      const router = queue[head];
      if (++head === queue.length) head = 0;
      isQueued[router] = 0;
      for (let input = firstInput[router]; input < firstInput[router + 1]; input++, steps++)
        if (inputPeer[input] >= 0) pass(inputPeer[input], reaches[router]);
    }
    let lost = 0;
    for (const source of this.pairs.sources) {
      let bits = 0;
      for (let at = firstInjection[source]; at < firstInjection[source + 1]; at++)
        bits |= reaches[inputRouter[injections[at]]];
      lost += width - onesIn(bits);
    }
    this.meter(steps);
    return lost;
  }
}
