/** Paths from an input to an output through chosen nets. */
import type { LayeredNetwork, NetPair, Path } from "./network.js";

/** A depth-first search that visits each state once. Gives the way from a start to a goal. */
function search(
  starts: Iterable<number>,
  onward: (state: number) => readonly number[],
  isGoal: (state: number) => boolean,
): number[] | undefined {
  const cameFrom = new Map<number, number>();
  for (const start of starts) {
    const stack = [[start, -1]];
    for (let top; (top = stack.pop());) {
      const [state, parent] = top;
      if (cameFrom.has(state)) continue;
      cameFrom.set(state, parent);
      if (isGoal(state)) {
        const way: number[] = [];
        for (let at = state; at >= 0; at = cameFrom.get(at) ?? -1) way.push(at);
        return way.reverse();
      }
      for (const next of onward(state)) stack.push([next, state]);
    }
  }
  return undefined;
}

/** With no loops, the parts before and after the net cannot meet, so each is found alone. */
export function pathThrough(
  network: LayeredNetwork,
  net: number,
  isFree: (net: number) => boolean,
): Path | undefined {
  const half = (steps: readonly number[][]): number[] | undefined =>
    search(
      [net],
      (at) => steps[at].filter(isFree),
      (at) => steps[at].length === 0,
    );
  const before = half(network.previous);
  const after = before && half(network.next);
  return after && [...before.reverse(), ...after.slice(1)];
}

function findAncestors({ previous }: LayeredNetwork, net: number): Set<number> {
  const found = new Set([net]);
  for (const each of found) for (const from of previous[each]) found.add(from);
  return found;
}

/**
 * Two paths that share no net, one through each of a pair, if there are any. A state is the two paths' ends.
 * The end in the earlier layer moves, so it can never step on a net that the other has left.
 */
export function separatePaths(network: LayeredNetwork, pair: NetPair): Path[] | undefined {
  const { layer, next } = network;
  const count = network.nets.length;
  const ancestors = pair.map((net) => findAncestors(network, net));
  const endsOf = (state: number): NetPair => [Math.floor(state / count), state % count];
  function* starts(): Generator<number> {
    const [first, second] = ancestors.map((nets) =>
      [...nets].filter((net) => network.isInput(net)),
    );
    for (const one of first)
      for (const other of second) if (one !== other) yield one * count + other;
  }
  const onward = (state: number): number[] => {
    const ends = endsOf(state);
    const [first, second] = ends.map((net) => (network.isOutput(net) ? Infinity : layer[net]));
    const side = Number(second < first);
    const [net, still] = [ends[side], ends[1 - side]];
    const hasPassed = layer[net] >= layer[pair[side]];
    return next[net]
      .filter(
        (to) => to !== still && to !== pair[1 - side] && (hasPassed || ancestors[side].has(to)),
      )
      .map((to) => (side === 0 ? to * count + still : still * count + to));
  };
  const way = search(starts(), onward, (state) =>
    endsOf(state).every((net) => network.isOutput(net)),
  );
  return way && [0, 1].map((side) => [...new Set(way.map((state) => endsOf(state)[side]))]);
}
