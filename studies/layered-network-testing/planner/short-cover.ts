/** Step 2: more configurations, until every pair of adjacent nets that can be tested has been. */
import type { Progress } from "../../../analysis/index.js";
import {
  type Configuration,
  type LayeredNetwork,
  type NetPair,
  type Path,
  pathsByNet,
} from "./network.js";
import { pathThrough, separatePaths } from "./path-search.js";

/**
 * The paper counts a pair once both nets are in use together. A short between two nets of one path changes
 * nothing, so the strict rule wants them on different paths.
 */
export const COVER_RULES = ["strict", "paper"] as const;
export type CoverRule = (typeof COVER_RULES)[number];

export function uncovered(
  pairs: readonly NetPair[],
  configurations: readonly Configuration[],
  rule: CoverRule,
): readonly NetPair[] {
  return configurations.reduce<readonly NetPair[]>((left, paths) => {
    const pathOf = pathsByNet(paths);
    return left.filter(([one, other]) => {
      const [first, second] = [pathOf.get(one), pathOf.get(other)];
      return first === undefined || second === undefined || (rule === "strict" && first === second);
    });
  }, pairs);
}

/** Adds, for each pair in turn, the one or two paths that would cover it, if there is room. */
function filled(network: LayeredNetwork, first: Configuration, pairs: readonly NetPair[]): Path[] {
  const paths = [...first];
  const used = new Set(paths.flat());
  /** Nets to which the paths so far leave no way. */
  const shut = new Set<number>();
  const through = (net: number, avoided: Path): Path | undefined =>
    pathThrough(network, net, (at) => !used.has(at) && !avoided.includes(at));
  for (const pair of pairs) {
    if (pair.some((net) => shut.has(net))) continue;
    const idle = pair.filter((net) => !used.has(net));
    const added: Path[] = [];
    for (const net of idle) {
      const path = through(net, [...idle, ...added.flat()]);
      if (path) added.push(path);
      else if (!through(net, [])) shut.add(net);
    }
    if (added.length < idle.length) continue;
    paths.push(...added);
    for (const net of added.flat()) used.add(net);
  }
  return paths.sort((one, other) => one[0] - other[0]);
}

export function* coverShorts(
  network: LayeredNetwork,
  pairs: readonly NetPair[],
  rule: CoverRule,
): Generator<Progress, { configurations: Configuration[]; untestable: NetPair[] }> {
  const configurations: Configuration[] = [];
  const untestable: NetPair[] = [];
  for (let left = pairs, at = 0; at < left.length;) {
    yield { stage: "covering shorts", done: pairs.length - left.length + at, total: pairs.length };
    const pair = left[at++];
    const first = separatePaths(network, pair);
    if (first) {
      left = left.slice(at);
      configurations.push(filled(network, first, left));
      [left, at] = [uncovered(left, configurations.slice(-1), rule), 0];
    } else untestable.push(pair);
  }
  return { configurations, untestable };
}
