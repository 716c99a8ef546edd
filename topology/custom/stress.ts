/**
 * Places a graph so that distances on the page follow distances in hops. The start is from Brandes and Pich,
 * "Eigensolver methods for progressive multidimensional scaling of large data", and the descent from Zheng,
 * Pawar and Goodman, "Graph drawing by stochastic gradient descent". The same graph always comes out the same.
 */
import { Arena, RandomStreams, maximum, sumBy, upTo } from "../../support/index.js";
import { RouterSearch, adjacencyFrom } from "../router-search.js";

export type Place = [x: number, y: number];
export type Neighbours = readonly (readonly number[])[];

/** Past this many pairs of routers, only the pairs that include a pivot router are used. */
const MOST_PAIRS = 2 ** 19;
const ROUNDS = 40;
/** Several starts are tried on a graph with fewer pairs than this. */
const PAIRS_FOR_STARTS = 2 ** 14;
const MOST_STARTS = 6;

/** Each router's distance from `start`. One that cannot be reached counts as just past the farthest that can. */
function hopsFrom(start: number, search: RouterSearch): Int32Array {
  const beyond = Math.max(2, search.hops[search.run([start]).at(-1) ?? start] + 1);
  return search.hops.map((count) => (count < 0 ? beyond : count));
}

/** The two directions in which the routers' distances from the pivots vary most. */
function projection(rows: readonly Int32Array[], draw: () => number): Place[] {
  const dot = (a: Float64Array, b: Float64Array): number => sumBy(a, (value, at) => value * b[at]);
  const squares = rows.map((row) => {
    const mean = sumBy(row, (hops) => hops ** 2) / row.length;
    return Float64Array.from(row, (hops) => hops ** 2 - mean);
  });
  const means = squares[0].map((_, at) => sumBy(squares, (row) => row[at]));
  const centred = squares.map((row) => row.map((value, at) => value - means[at] / rows.length));
  const axes: Float64Array[] = [];
  while (axes.length < 2) {
    let axis = means.map(draw);
    for (let round = 0; round < 30; round++) {
      const next = axis.map(() => 0);
      const add = (row: Float64Array, times: number): void =>
        row.forEach((value, at) => (next[at] += times * value));
      for (const row of centred) add(row, dot(row, axis));
      for (const other of axes) add(other, -dot(other, next));
      const length = Math.sqrt(dot(next, next)) || 1;
      axis = next.map((value) => value / length);
    }
    axes.push(axis);
  }
  const size = (Math.sqrt(means.length) * maximum(rows[0])) / 4;
  return Array.from(means, (_, at) => [size * axes[0][at], size * axes[1][at]]);
}

/** Neighbours come out about 1 apart. Routers in `pinned` stay where they are. */
export function stressPlaces(
  neighbours: Neighbours,
  pinned: readonly (Place | undefined)[],
): Place[] {
  const routers = neighbours.length;
  const random = new RandomStreams(new Arena(), 1, "setup", 1);
  const draw = (): number => random.fraction(0) - 0.5;
  const count = Math.min(routers, Math.max(4, Math.floor((2 * MOST_PAIRS) / routers)));
  const pivots = upTo(count).map((at) => Math.floor((at * routers) / count));
  const search = new RouterSearch(adjacencyFrom(neighbours));
  const rows = pivots.map((pivot) => hopsFrom(pivot, search));
  const pairs: (readonly [number, number, number])[] = [];
  neighbours.forEach((others, a) => others.forEach((b) => a < b && pairs.push([a, b, 1])));
  pivots.forEach((a, at) =>
    rows[at].forEach(
      (hops, b) => hops > 1 && (a < b || count < routers) && pairs.push([a, b, hops]),
    ),
  );
  for (let at = pairs.length - 1; at > 0; at--) {
    const other = random.below(0, at + 1);
    [pairs[at], pairs[other]] = [pairs[other], pairs[at]];
  }
  const flat = new Int32Array(3 * pairs.length);
  pairs.forEach((pair, at) => flat.set(pair, 3 * at));
  const longest = pairs.reduce((most, [, , hops]) => Math.max(most, hops), 1);
  const sample = rows.filter((_, at) => at % Math.ceil(count / 32) === 0);
  const start = projection(sample, draw);
  const starts = Math.max(1, Math.min(MOST_STARTS, Math.floor(PAIRS_FOR_STARTS / pairs.length)));
  const tries = upTo(starts).map((attempt) => {
    const noise = attempt === 0 ? 0.1 : longest;
    const places = start.map(
      ([x, y], at): Place => pinned[at] ?? [x + noise * draw(), y + noise * draw()],
    );
    return descend(places, flat, pinned, attempt === 0 ? 1 : longest ** 2);
  });
  return tries.reduce((best, each) => (each.stress < 0.99 * best.stress ? each : best)).places;
}

function descend(
  start: readonly Place[],
  pairs: Int32Array,
  pinned: readonly unknown[],
  firstStep: number,
): { places: Place[]; stress: number } {
  const [xs, ys] = [0, 1].map((axis) => Float64Array.from(start, (place) => place[axis]));
  const freedom = Float64Array.from(start, (_, at) => (pinned[at] ? 0 : 0.5));
  let stress = 0;
  for (let round = 0; round <= ROUNDS; round++) {
    const step = firstStep * (0.01 / firstStep) ** (round / ROUNDS);
    stress = 0;
    for (let at = 0; at < pairs.length; at += 3) {
      const a = pairs[at];
      const b = pairs[at + 1];
      const hops = pairs[at + 2];
      const dx = xs[a] - xs[b];
      const dy = ys[a] - ys[b];
      const length = Math.sqrt(dx * dx + dy * dy) || 1e-9;
      const pull = (Math.min(1, step / (hops * hops)) * (length - hops)) / length;
      xs[a] -= freedom[a] * pull * dx;
      ys[a] -= freedom[a] * pull * dy;
      xs[b] += freedom[b] * pull * dx;
      ys[b] += freedom[b] * pull * dy;
      stress += (length / hops - 1) ** 2;
    }
  }
  return { places: Array.from(xs, (x, at) => [x, ys[at]]), stress };
}
