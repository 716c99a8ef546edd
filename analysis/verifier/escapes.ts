/**
 * The escape channels' extended dependency graph, of Duato, "A necessary and sufficient condition for
 * deadlock-free adaptive routing in wormhole networks": one escape channel depends on another that a
 * packet can ask for next, or after any number of adaptive channels.
 *
 * Listing those pairs takes time that grows with the square of the states, so it is done only while
 * that is cheap. Beyond that, each escape channel is given a level above all that it depends on, by
 * going over the destinations until no level rises. That happens only if there is no cycle.
 */
import { reserveRows } from "./columns.js";
import { DependencyGraph } from "./dependencies.js";
import { type Explorer, NO_STATE } from "./explorer.js";
import type { Ordering } from "./ordering.js";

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
  };

  constructor(
    private readonly explorer: Explorer,
    private readonly ordering: Ordering,
    private stepsLeft: number,
  ) {
    const sites = explorer.graph.inputPeer.length * explorer.classes;
    this.dependencies = new DependencyGraph(sites);
    this.levels = new Int32Array(sites);
    this.raisedBy = new Int32Array(sites).fill(-1);
    this.raisedFor = new Int32Array(sites);
  }

  isOnEscape(state: number): boolean {
    const { explorer } = this;
    return (
      explorer.states.depth[state] > 0 &&
      explorer.isEscape[explorer.siteOf(state) % explorer.classes] === 1
    );
  }

  /** Takes in the destination that was explored last. */
  add(): void {
    reserveRows(this.table, this.explorer.stateCount);
    if (this.stepsLeft > 0) this.list();
    this.raise();
  }

  /** After a pass over every destination: whether `dependencies` now has a cycle if there is one. */
  isSettled(): boolean {
    const { hasRisen } = this;
    this.hasRisen = false;
    return this.stepsLeft > 0 || !hasRisen || this.takeCycleOfRaises();
  }

  private list(): void {
    const { explorer, dependencies } = this;
    const { stateCount, states, edges, destination } = explorer;
    const { seenFrom } = this.table;
    seenFrom.fill(-1, 0, stateCount);
    for (let root = 0; root < stateCount && this.stepsLeft > 0; root++) {
      if (!this.isOnEscape(root)) continue;
      const pending = [root];
      for (const state of pending) {
        for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++) {
          const next = edges.target[edge];
          this.stepsLeft--;
          if (next === NO_STATE || seenFrom[next] === root) continue;
          seenFrom[next] = root;
          if (!this.isOnEscape(next)) pending.push(next);
          else
            dependencies.add(
              explorer.siteOf(root),
              explorer.siteOf(next),
              destination,
              states.depth[root] + this.ordering.table.mostHops[root],
            );
        }
      }
    }
  }

  private raise(): void {
    const { explorer, levels } = this;
    const { stateCount, states, edges } = explorer;
    const { held, level } = this.table;
    const { order } = this.ordering.table;
    level.fill(-1, 0, stateCount);
    for (let at = stateCount - 1; at >= 0; at--) {
      const state = order[at];
      if (this.isOnEscape(state)) level[state] = levels[(held[state] = explorer.siteOf(state))];
      if (level[state] < 0) continue;
      for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++) {
        const next = edges.target[edge];
        if (next === NO_STATE) continue;
        if (this.isOnEscape(next))
          this.raiseAbove(explorer.siteOf(next), held[state], level[state]);
        else if (level[state] > level[next]) {
          level[next] = level[state];
          held[next] = held[state];
        }
      }
    }
  }

  private raiseAbove(site: number, lower: number, level: number): void {
    if (this.levels[site] > level) return;
    this.levels[site] = level + 1;
    this.raisedBy[site] = lower;
    this.raisedFor[site] = this.explorer.destination;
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
