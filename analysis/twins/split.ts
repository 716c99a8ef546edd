/** Which half of a switch's ports to put on one chip, so that the fewest paths cross to the other. */
import { sum, upTo, withoutNoise } from "../../support/index.js";
import { PATH_COUNT_DIGITS, type SwitchClass } from "./connections.js";

type Paths = SwitchClass["paths"];

/** With more than this on a chip, there are too many splits to try. */
export const MOST_EXACT_CHIP_PORTS = 12;
const DESCENTS = 32;

export interface Split {
  /** The ports on α. */
  readonly alpha: readonly number[];
  /** Paths that cross between the chips, and those that do so in the busier direction. */
  readonly crossings: number;
  readonly busiest: number;
}

export interface BestSplit extends Split {
  /** How many splits have as few crossings, mirror images counting once; `null` from the heuristic. */
  readonly equals: number | null;
}

export function evaluateSplit(paths: Paths, alpha: readonly number[]): Split {
  const isAlpha = paths.map(() => false);
  for (const port of alpha) isAlpha[port] = true;
  let [out, back] = [0, 0];
  for (const inner of alpha)
    for (let outer = 0; outer < paths.length; outer++) {
      if (isAlpha[outer]) continue;
      out += paths[inner][outer];
      back += paths[outer][inner];
    }
  return {
    alpha,
    crossings: withoutNoise(out + back, PATH_COUNT_DIGITS),
    busiest: withoutNoise(Math.max(out, back), PATH_COUNT_DIGITS),
  };
}

/** Paths between two ports, either way. */
function bothWays(paths: Paths): Float64Array[] {
  return paths.map((row, l) => Float64Array.from(row, (n, m) => (l === m ? 0 : n + paths[m][l])));
}

/** Differences smaller than this are rounding. */
function tolerance(paths: Paths): number {
  return 1e-9 * sum(paths.flat());
}

/** Places the ports in turn, with port 0 on α, and gives up a branch that already costs more than the best. */
function exactSplit(paths: Paths): BestSplit {
  const [between, slack, half] = [bothWays(paths), tolerance(paths), paths.length / 2];
  // What a set sends less what it receives is a sum over its ports, so the busier direction follows from the cost.
  const surplus = paths.map((row, l) => row.reduce((total, n, m) => total + n - paths[m][l], 0));
  const [alpha, beta]: number[][] = [[0], []];
  let best = { alpha, cost: Infinity, imbalance: Infinity };
  let equals = 0;
  const place = (port: number, cost: number, sent: number): void => {
    if (cost > best.cost + slack) return;
    if (port === paths.length) {
      const isCheaper = cost < best.cost - slack;
      equals = isCheaper ? 1 : equals + 1;
      if (isCheaper || Math.abs(sent) < best.imbalance - slack)
        best = { alpha: [...alpha], cost, imbalance: Math.abs(sent) };
      return;
    }
    const cut = (others: readonly number[]): number =>
      others.reduce((total, other) => total + between[port][other], cost);
    if (alpha.length < half) {
      alpha.push(port);
      place(port + 1, cut(beta), sent + surplus[port]);
      alpha.pop();
    }
    if (beta.length < half) {
      beta.push(port);
      place(port + 1, cut(alpha), sent);
      beta.pop();
    }
  };
  place(1, 0, surplus[0]);
  return { ...evaluateSplit(paths, best.alpha), equals };
}

/** Makes the best exchange of two ports until none helps. `sides` has 1 for α and −1 for β. */
function descend(between: readonly Float64Array[], sides: number[], slack: number): void {
  for (;;) {
    const gains = between.map((row, l) =>
      row.reduce((gain, count, m) => gain - sides[l] * sides[m] * count, 0),
    );
    let [most, one, other] = [slack, -1, -1];
    for (let l = 0; l < sides.length; l++)
      for (let m = 0; m < l; m++) {
        const gain = gains[l] + gains[m] - 2 * between[l][m];
        if (sides[l] !== sides[m] && gain > most) [most, one, other] = [gain, l, m];
      }
    if (one < 0) return;
    [sides[one], sides[other]] = [sides[other], sides[one]];
  }
}

/** Chooses half of the ports: `first`, and then each time the one with the most paths to those chosen. */
function grownFrom(between: readonly Float64Array[], first: number): number[] {
  const sides = between.map(() => -1);
  const pull = between.map(() => 0);
  for (let taken = 0, next = first; taken < sides.length / 2; taken++) {
    sides[next] = 1;
    pull[next] = -Infinity;
    between[next].forEach((count, port) => (pull[port] += count));
    next = pull.indexOf(Math.max(...pull));
  }
  return sides;
}

/** The best of several descents. It may miss the optimum. */
export function heuristicSplit(paths: Paths): BestSplit {
  const [between, slack] = [bothWays(paths), tolerance(paths)];
  const starts = Math.min(DESCENTS, paths.length);
  const splits = upTo(starts).map((start) => {
    const sides = grownFrom(between, Math.floor((start * paths.length) / starts));
    descend(between, sides, slack);
    const alpha = [...sides.keys()].filter((port) => sides[port] === sides[0]);
    return evaluateSplit(paths, alpha);
  });
  const [best] = splits.sort((a, b) => a.crossings - b.crossings || a.busiest - b.busiest);
  return { ...best, equals: null };
}

/** The number of ports must be even. Ties go to the split whose two directions are most even. */
export function bestSplit(paths: Paths): BestSplit {
  return paths.length / 2 <= MOST_EXACT_CHIP_PORTS ? exactSplit(paths) : heuristicSplit(paths);
}
