/**
 * What the escape channels' graph needs to know of each destination. What that does to the graph depends on all the
 * destinations before, so workers only explore, and the graph takes their moves in order.
 */
import type { ParallelTask } from "../parallel.js";
import type { Explorer } from "../states/explorer.js";
import type { Ordering } from "../states/ordering.js";

export const ADAPTIVE = -1;

/** One destination's states, as plain data. */
export interface Moves {
  readonly destination: number;
  /** By state: its site if it is on an escape channel, or else `ADAPTIVE`; and the longest route through it. */
  readonly escapeSite: Int32Array;
  readonly routeLength: Int32Array;
  /** Copied from the explorer and the ordering. */
  readonly firstEdge: Int32Array;
  readonly target: Int32Array;
  readonly order: Int32Array;
}

export function isOnEscape(explorer: Explorer, state: number): boolean {
  return explorer.states.depth[state] > 0 && explorer.isInEscapeClass(state);
}

/** Copies the states of the destination that was explored last. */
export function copyMoves(explorer: Explorer, { table }: Ordering): Moves {
  const { destination, stateCount, states, edges } = explorer;
  const escapeSite = new Int32Array(stateCount);
  const routeLength = new Int32Array(stateCount);
  for (let state = 0; state < stateCount; state++) {
    escapeSite[state] = isOnEscape(explorer, state) ? explorer.siteOf(state) : ADAPTIVE;
    routeLength[state] = states.depth[state] + table.mostHops[state];
  }
  return {
    destination,
    escapeSite,
    routeLength,
    firstEdge: states.firstEdge.slice(0, stateCount + 1),
    target: edges.target.slice(0, states.firstEdge[stateCount] ?? 0),
    order: table.order.slice(0, stateCount),
  };
}

/** A further pass over the destinations. */
export class EscapePass implements ParallelTask<Moves[]> {
  readonly stage = "going over dependencies";
  readonly total: number;

  constructor(
    private readonly explorer: Explorer,
    private readonly ordering: Ordering,
    private readonly take: (moves: Moves) => void,
  ) {
    this.total = explorer.graph.terminals;
  }

  *add(destinations: readonly number[]): Generator<number, void> {
    for (const destination of destinations) {
      this.take(this.explore(destination));
      yield destination + 1;
    }
  }

  *computePart(destinations: readonly number[]): Generator<void, Moves[]> {
    const part: Moves[] = [];
    for (const destination of destinations) {
      part.push(this.explore(destination));
      yield;
    }
    return part;
  }

  merge(part: Moves[]): void {
    for (const moves of part) this.take(moves);
  }

  private explore(destination: number): Moves {
    this.explorer.explore(destination);
    this.ordering.update();
    return copyMoves(this.explorer, this.ordering);
  }
}
