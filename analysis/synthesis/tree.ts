/**
 * Up-down routes whose size does not grow with the network: a router knows only the subtrees of its neighbours. A
 * packet takes the deepest neighbour whose subtree holds its destination, or else goes to the parent.
 */
import { consecutive } from "../../support/index.js";
import { type Arc, type Arcs, type Destination, NONE, preorder } from "./arcs.js";
import { type Interval, type Routes, addExit } from "./intervals.js";

/** The destinations, sorted by their routers' places in `order`. */
export function labelled(arcs: Arcs, order: readonly number[]): Destination[] {
  const places = new Int32Array(arcs.routers);
  order.forEach((router, at) => (places[router] = at));
  return arcs.destinations.toSorted((a, b) => places[homeOf(a)] - places[homeOf(b)]);
}

export const homeOf = ({ exits }: Destination): number => [...exits.keys()][0];

/** `tree` is a search over two-way links. */
export function treeRoutes(arcs: Arcs, tree: ReadonlyMap<number, number>): Routes {
  const order = preorder(tree);
  const destinations = labelled(arcs, order);
  const [firsts, ends, depths, own] = [0, 1, 2, 3].map(() => new Int32Array(arcs.routers));
  for (const destination of destinations) own[homeOf(destination)]++;
  let labels = 0;
  for (const router of order) {
    const parent = tree.get(router) ?? NONE;
    depths[router] = parent === NONE ? 0 : depths[parent] + 1;
    firsts[router] = labels;
    ends[router] = labels += own[router];
  }
  for (const router of order.toReversed()) {
    const parent = tree.get(router) ?? NONE;
    if (parent !== NONE) ends[parent] = Math.max(ends[parent], ends[router]);
  }
  const intervalsAt = (router: number): Interval[] => {
    const isDeeper = (a: Arc, b: Arc): number => depths[b.to] - depths[a.to];
    const neighbours = arcs.leaving[router].toSorted(isDeeper);
    const up = neighbours.find(({ to }) => to === tree.get(router));
    const local = consecutive(firsts[router], own[router] + 1);
    const subtrees = neighbours.flatMap(({ to }) => [firsts[to], ends[to]]);
    const bounds = new Set([0, ...local, ...subtrees]);
    const intervals: Interval[] = [];
    for (const label of [...bounds].filter((bound) => bound < labels).sort((a, b) => a - b)) {
      const arc = neighbours.find(({ to }) => firsts[to] <= label && label < ends[to]) ?? up;
      if (label >= firsts[router] && label < firsts[router] + own[router])
        addExit(intervals, label, destinations[label].exits.get(router) ?? 0);
      else if (arc !== intervals.at(-1)?.arc) intervals.push({ first: label, arc });
    }
    return intervals;
  };
  return {
    destinations,
    intervals: arcs.leaving.map((_, router) => (tree.has(router) ? intervalsAt(router) : [])),
  };
}
