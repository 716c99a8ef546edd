/** Ways through one destination's states, told in terms of routers and source lines. */
import type { SourcePlace } from "../../../emulator/index.js";
import { consecutive } from "../../../support/index.js";
import type { Explorer } from "./explorer.js";
import { NO_STATE } from "./state-graph.js";

/** A packet leaves `router` by this channel, and the source line chose that. */
export interface Move extends SourcePlace {
  readonly router: number;
  readonly port: number;
  readonly class: number;
  /** The router at the channel's other end. */
  readonly next: number;
}

/** A state to start from, and the edges to follow. */
export interface Path {
  readonly start: number;
  readonly edges: readonly number[];
  readonly end: number;
}

export function edgesOf({ states }: Explorer, state: number): number[] {
  const first = states.firstEdge[state];
  return consecutive(first, states.firstEdge[state + 1] - first);
}

/**
 * A shortest path from one of `starts` to a state that `isGoal`, going on only from those that `isOpen`.
 * With `mustMove`, it has at least one edge.
 */
export function shortestPath(
  explorer: Explorer,
  starts: readonly number[],
  isGoal: (state: number) => boolean,
  isOpen: (state: number) => boolean = () => true,
  mustMove = false,
): Path | undefined {
  const there = mustMove ? undefined : starts.find(isGoal);
  if (there !== undefined) return { start: there, edges: [], end: there };
  const reachedBy = new Map<number, readonly [state: number, edge: number] | undefined>(
    starts.map((start) => [start, undefined]),
  );
  for (const state of reachedBy.keys()) {
    for (const edge of edgesOf(explorer, state)) {
      const next = explorer.edges.target[edge];
      if (next === NO_STATE) continue;
      if (!isGoal(next)) {
        if (isOpen(next) && !reachedBy.has(next)) reachedBy.set(next, [state, edge]);
        continue;
      }
      const edges = [edge];
      let start = state;
      for (let step = reachedBy.get(start); step; step = reachedBy.get(start)) {
        edges.push(step[1]);
        start = step[0];
      }
      return { start, edges: edges.reverse(), end: next };
    }
  }
  return undefined;
}

export function describeMove(explorer: Explorer, edge: number): Move {
  const { graph, edges, classes, firmware } = explorer;
  const output = edges.output[edge];
  const router = graph.outputRouter[output];
  return {
    router,
    port: output - graph.firstOutput[router],
    class: explorer.siteOf(edges.target[edge]) % classes,
    next: graph.inputRouter[graph.outputPeer[output]],
    ...firmware.placeAt(router, edges.address[edge]),
  };
}

/** A shortest way for any packet to come to `state`, and that packet's source. Others are preferred to the destination. */
export function findPathTo(explorer: Explorer, state: number): { source: number; path: Path } {
  const { starts, startCount, destination } = explorer;
  const sources = new Map<number, number>();
  for (let start = 0; start < startCount; start++)
    if (starts.state[start] !== NO_STATE) sources.set(starts.state[start], starts.source[start]);
  const search = (from: number[]): Path | undefined =>
    shortestPath(explorer, from, (other) => other === state);
  const all = [...sources.keys()];
  const path = search(all.filter((start) => sources.get(start) !== destination)) ??
    search(all) ?? { start: state, edges: [], end: state };
  return { source: sources.get(path.start) ?? destination, path };
}
