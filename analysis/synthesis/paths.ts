/**
 * Which arcs lead well to a destination. A route is a run of phases, up towards a root and down from it by turns,
 * which are numbered from its end: 0 is down, 1 is up, 2 is down again. Phases 0 and 1 alone make the up-down rule of
 * Schroeder et al., "Autonet: a high-speed, self-configuring local area network using point-to-point links".
 */
import { type Arc, type Arcs, type Destination, NONE } from "./arcs.js";
import type { Choices } from "./intervals.js";

/** An arc goes up if it lowers `towards`, and down if it raises `away`. Where links are two-way, they are the same. */
export interface Ranks {
  readonly towards: Int32Array;
  readonly away: Int32Array;
}

/** Holds the best routes to one destination at a time. Latency breaks ties. */
export class Paths {
  /** The hops from every source to every destination so far. */
  totalHops = 0;
  private readonly hops: Int32Array;
  private readonly phases: Int32Array;
  private readonly cycles: Float64Array;
  private readonly best: Arc[][];

  constructor(
    private readonly arcs: Arcs,
    private readonly ranks: Ranks,
  ) {
    this.hops = new Int32Array(arcs.routers);
    this.phases = new Int32Array(arcs.routers);
    this.cycles = new Float64Array(arcs.routers);
    this.best = arcs.leaving.map(() => []);
  }

  /** The fewest hops, and among those the fewest phases. */
  readonly shortest = (destination: Destination): Choices => {
    const { phases, hops } = this;
    const { towards } = this.ranks;
    const queue = this.begin(destination);
    for (const router of queue) {
      for (const arc of this.arcs.entering[router]) {
        if (hops[arc.from] === NONE) queue.push(arc.from);
        const isUp = Number(towards[router] < towards[arc.from]);
        this.offer(arc, phases[router] + ((phases[router] & 1) ^ isUp));
      }
    }
    return this.finish();
  };

  /** The fewest hops, by the lowest port. Where ports go dimension by dimension, that is dimension order. */
  readonly lowestPort = (destination: Destination): Choices => {
    const queue = this.begin(destination);
    for (const router of queue) {
      for (const arc of this.arcs.entering[router]) {
        if (this.hops[arc.from] === NONE) queue.push(arc.from);
        this.offer(arc, arc.ports[0]);
      }
    }
    return this.finish();
  };

  /** A router goes down if it can, so that its choice need not depend on where a packet has been. */
  readonly upDown = (destination: Destination): Choices => {
    const { phases, hops, arcs } = this;
    const { towards, away } = this.ranks;
    const below = this.begin(destination);
    for (const router of below) {
      for (const arc of arcs.entering[router]) {
        if (away[arc.from] > away[router]) continue;
        if (hops[arc.from] === NONE) below.push(arc.from);
        this.offer(arc, 0);
      }
    }
    // Both lists are in order of hops, and are merged.
    const above: number[] = [];
    for (let low = 0, high = 0; low < below.length || high < above.length;) {
      const takesLow =
        high === above.length || (low < below.length && hops[below[low]] <= hops[above[high]]);
      const router = takesLow ? below[low++] : above[high++];
      for (const arc of arcs.entering[router]) {
        if (towards[arc.from] < towards[router]) continue;
        if (hops[arc.from] === NONE) above.push(arc.from);
        else if (phases[arc.from] === 0) continue;
        this.offer(arc, 1);
      }
    }
    return this.finish();
  };

  private begin({ exits }: Destination): number[] {
    this.hops.fill(NONE);
    for (const router of exits.keys())
      this.hops[router] = this.phases[router] = this.cycles[router] = 0;
    return [...exits.keys()];
  }

  private offer(arc: Arc, phase: number): void {
    const { hops, phases, cycles, best } = this;
    const { from, to, latency } = arc;
    const order =
      hops[from] === NONE
        ? -1
        : hops[to] + 1 - hops[from] || phase - phases[from] || cycles[to] + latency - cycles[from];
    if (order === 0) best[from].push(arc);
    if (order >= 0) return;
    hops[from] = hops[to] + 1;
    phases[from] = phase;
    cycles[from] = cycles[to] + latency;
    best[from] = [arc];
  }

  private finish(): Choices {
    for (const router of this.arcs.sources) this.totalHops += this.hops[router];
    return (router) => (this.hops[router] > 0 ? this.best[router] : []);
  }
}
