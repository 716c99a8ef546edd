/** How long the routes are, beside the shortest paths. Pairs of a terminal with itself are left out. */
import { RouterSearch, ejectionsByTerminal, upstream } from "../../../topology/index.js";
import { reserveRows } from "../states/columns.js";
import type { Explorer } from "../states/explorer.js";
import type { Ordering } from "../states/ordering.js";
import { Mark } from "../states/state-graph.js";

export interface RouteFigures {
  /** The longest and the mean of the shortest paths. */
  readonly diameter: number;
  readonly meanDistance: number;
  /** The same for the firmware's routes, over delivered pairs; `null` if there are none. */
  readonly maxHops: number | null;
  readonly meanHops: number | null;
  /** Every route is a shortest path. */
  readonly minimal: boolean;
  /** Some packet's way depends on the traffic. */
  readonly adaptive: boolean;
  /** No pair has more than one route. */
  readonly deterministic: boolean;
  /** The pair whose route can be furthest beyond a shortest path. */
  readonly detour?: {
    readonly source: number;
    readonly destination: number;
    readonly hops: number;
    readonly distance: number;
  };
}

interface RoutesPart extends Pick<RouteFigures, "detour" | "adaptive" | "deterministic"> {
  readonly sums: Readonly<Routes["sums"]>;
  readonly means: Float64Array;
}

export class Routes {
  /** Sums over the delivered pairs, including each terminal with itself. */
  instructions = 0;
  visits = 0;
  private hops = 0;
  /**
   * The instructions, visits and hops of each delivered pair, until `settle`. They are fractions, whose sum depends on how
   * they are grouped, so a part lists them all.
   */
  private readonly pending = { means: new Float64Array(0) };
  private pendingCount = 0;
  private readonly search: RouterSearch;
  private readonly ejections: number[][];
  private readonly sums = { reachable: 0, distance: 0, diameter: 0, delivered: 0, maxHops: 0 };
  private detour: RouteFigures["detour"];
  private adaptive = false;
  private deterministic = true;

  constructor(
    private readonly explorer: Explorer,
    private readonly ordering: Ordering,
  ) {
    this.search = new RouterSearch(upstream(explorer.graph));
    this.ejections = ejectionsByTerminal(explorer.graph);
  }

  add(): void {
    const { graph, starts, startCount, destination, states, stateCount, edges } = this.explorer;
    const { fails } = this.ordering.table;
    this.search.run(this.ejections[destination].map((output) => graph.outputRouter[output]));
    reserveRows(this.pending, this.pendingCount + 3 * graph.terminals);
    for (let first = 0, end = 0; first < startCount; first = end) {
      while (end < startCount && starts.source[end] === starts.source[first]) end++;
      this.addPair(first, end);
    }
    for (let state = 0; state < stateCount && !this.adaptive; state++) {
      this.adaptive = (states.marks[state] & Mark.Adapts) !== 0;
      for (let edge = states.firstEdge[state] + 1; edge < states.firstEdge[state + 1]; edge++) {
        this.deterministic &&=
          edges.output[edge] === edges.output[edge - 1] &&
          (fails[state] !== 0 || this.goTogether(edges.target[edge], edges.target[edge - 1]));
      }
    }
  }

  part(): RoutesPart {
    const { sums, detour, adaptive, deterministic } = this;
    const means = this.pending.means.subarray(0, this.pendingCount);
    return { sums, means, detour, adaptive, deterministic };
  }

  merge(part: RoutesPart): void {
    const { sums } = this;
    for (const name of ["reachable", "distance", "delivered"] as const)
      sums[name] += part.sums[name];
    for (const name of ["diameter", "maxHops"] as const)
      sums[name] = Math.max(sums[name], part.sums[name]);
    this.addMeans(part.means);
    if (excessOf(part.detour) > excessOf(this.detour)) this.detour = part.detour;
    this.adaptive ||= part.adaptive;
    this.deterministic &&= part.deterministic;
  }

  /** Sums what has been added, which then belongs to no part. */
  settle(): void {
    this.addMeans(this.pending.means.subarray(0, this.pendingCount));
    this.pendingCount = 0;
  }

  figures(): RouteFigures {
    const { sums, detour, adaptive } = this;
    return {
      diameter: sums.diameter,
      meanDistance: sums.distance / Math.max(1, sums.reachable),
      maxHops: sums.delivered > 0 ? sums.maxHops : null,
      meanHops: sums.delivered > 0 ? this.hops / sums.delivered : null,
      minimal: !detour && sums.delivered === sums.reachable,
      adaptive,
      deterministic: this.deterministic && !adaptive,
      ...(detour && { detour }),
    };
  }

  private addMeans(means: Float64Array): void {
    for (let at = 0; at < means.length; at += 3) {
      this.instructions += means[at];
      this.visits += means[at + 1];
      this.hops += means[at + 2];
    }
  }

  /** The channels on a shortest path from a terminal to the explorer's destination, or −1 if there is no path. */
  private distanceFrom(source: number): number {
    const { firstInjection, injections, inputRouter } = this.explorer.graph;
    let least = -1;
    for (let at = firstInjection[source]; at < firstInjection[source + 1]; at++) {
      const hops = this.search.hops[inputRouter[injections[at]]];
      if (hops >= 0 && (least < 0 || hops < least)) least = hops;
    }
    return least;
  }

  /** The starts from `first` up to `end` are those of one source. */
  private addPair(first: number, end: number): void {
    const { starts, destination } = this.explorer;
    const { mostHops, meanHops, meanInstructions } = this.ordering.table;
    const { sums } = this;
    const source = starts.source[first];
    const distance = this.distanceFrom(source);
    if (source !== destination && distance >= 0) {
      sums.reachable++;
      sums.distance += distance;
      sums.diameter = Math.max(sums.diameter, distance);
    }
    let most = 0;
    let hops = 0;
    let instructions = 0;
    for (let start = first; start < end; start++) {
      const state = starts.state[start];
      if (this.ordering.isUndelivered(state)) return;
      most = Math.max(most, mostHops[state]);
      hops += starts.weight[start] * meanHops[state];
      instructions += starts.weight[start] * meanInstructions[state];
    }
    for (let start = first + 1; start < end && this.deterministic; start++)
      this.deterministic = this.goTogether(starts.state[first], starts.state[start]);
    const { means } = this.pending;
    means[this.pendingCount++] = instructions;
    means[this.pendingCount++] = hops + 1;
    means[this.pendingCount++] = source === destination ? 0 : hops;
    if (source === destination) return;
    sums.delivered++;
    sums.maxHops = Math.max(sums.maxHops, most);
    if (most - distance > excessOf(this.detour))
      this.detour = { source, destination, hops: most, distance };
  }

  /** Whether two states' first choices take the same channels all the way. */
  private goTogether(one: number, other: number): boolean {
    const { states, edges } = this.explorer;
    let [a, b] = [one, other];
    while (a !== b && edges.output[states.firstEdge[a]] === edges.output[states.firstEdge[b]]) {
      [a, b] = [edges.target[states.firstEdge[a]], edges.target[states.firstEdge[b]]];
    }
    return a === b;
  }
}

function excessOf(detour: RouteFigures["detour"]): number {
  return detour ? detour.hops - detour.distance : 0;
}
