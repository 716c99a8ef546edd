/**
 * The escape channels' extended dependency graph, of Duato, "A necessary and sufficient condition for
 * deadlock-free adaptive routing in wormhole networks": one escape channel depends on another that a
 * packet can ask for next, or after any number of adaptive channels.
 *
 * Listing those pairs takes time that grows with the square of the states, so it is done only while
 * that is cheap. Beyond that, each escape channel is given a level above all that it depends on, by
 * going over the destinations until no level rises. That happens only if there is no cycle.
 */
import { reserveRows } from "../states/columns.js";
import { NO_STATE } from "../states/state-graph.js";
import { DependencyGraph } from "./dependencies.js";
import { ADAPTIVE, type Moves } from "./escape-moves.js";

export const MOST_LISTING_STEPS = 2 ** 24;

export class EscapeGraph {
  readonly dependencies: DependencyGraph;
  private readonly levels: Int32Array;
  /** For each escape channel, the one that last raised its level, and by whose packet. */
  private readonly raisedBy: Int32Array;
  private readonly raisedFor: Int32Array;
  private hasRisen = false;
  /** By state: the highest escape channel that a packet here can hold, and that one's level. */
  private readonly table = {
    held: new Int32Array(0),
    level: new Int32Array(0),
    seenFrom: new Int32Array(0),
    pending: new Int32Array(0),
  };

  constructor(
    sites: number,
    private stepsLeft: number,
  ) {
    this.dependencies = new DependencyGraph(sites);
    this.levels = new Int32Array(sites);
    this.raisedBy = new Int32Array(sites).fill(-1);
    this.raisedFor = new Int32Array(sites);
  }

  add(moves: Moves): void {
    reserveRows(this.table, moves.order.length);
    if (this.stepsLeft > 0) this.list(moves);
    this.raise(moves);
  }

  /** After a pass over every destination: whether `dependencies` now has a cycle if there is one. */
  isSettled(): boolean {
    const { hasRisen } = this;
    this.hasRisen = false;
    return this.stepsLeft > 0 || !hasRisen || this.takeCycleOfRaises();
  }

  private list({ destination, escapeSite, routeLength, firstEdge, target }: Moves): void {
    const { dependencies } = this;
    const { seenFrom, pending } = this.table;
    seenFrom.fill(-1, 0, escapeSite.length);
    for (let root = 0; root < escapeSite.length && this.stepsLeft > 0; root++) {
      if (escapeSite[root] === ADAPTIVE) continue;
      pending[0] = root;
      for (let at = 0, end = 1; at < end; at++) {
        const state = pending[at];
        this.stepsLeft -= firstEdge[state + 1] - firstEdge[state];
        for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
          const next = target[edge];
          if (next === NO_STATE || seenFrom[next] === root) continue;
          seenFrom[next] = root;
          if (escapeSite[next] === ADAPTIVE) pending[end++] = next;
          else dependencies.add(escapeSite[root], escapeSite[next], destination, routeLength[root]);
        }
      }
    }
  }

  private raise({ destination, escapeSite, firstEdge, target, order }: Moves): void {
    const { levels } = this;
    const { held, level } = this.table;
    level.fill(-1, 0, order.length);
    for (let at = order.length - 1; at >= 0; at--) {
      const state = order[at];
      if (escapeSite[state] !== ADAPTIVE) level[state] = levels[(held[state] = escapeSite[state])];
      if (level[state] < 0) continue;
      for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
        const next = target[edge];
        if (next === NO_STATE) continue;
        if (escapeSite[next] !== ADAPTIVE)
          this.raiseAbove(escapeSite[next], held[state], level[state], destination);
        else if (level[state] > level[next]) {
          level[next] = level[state];
          held[next] = held[state];
        }
      }
    }
  }

  private raiseAbove(site: number, lower: number, level: number, destination: number): void {
    if (this.levels[site] > level) return;
    this.levels[site] = level + 1;
    this.raisedBy[site] = lower;
    this.raisedFor[site] = destination;
    this.hasRisen = true;
  }

  /** Levels that keep rising must come to raise each other in a ring, which is a cycle of dependencies. */
  private takeCycleOfRaises(): boolean {
    const { raisedBy, raisedFor, dependencies } = this;
    raisedBy.forEach(
      (lower, site) => lower >= 0 && dependencies.add(lower, site, raisedFor[site], 0x7fffffff),
    );
    return dependencies.shortestCycle() !== undefined;
  }
}
