/** How much of a complete adjacency graph step 1 covers by itself, on the paper's random networks. */
import { completed } from "../../analysis/index.js";
import { Arena, RandomStreams } from "../../support/index.js";
import { adjacentNets } from "./adjacency.js";
import { netsOfGraph } from "./nets.js";
import type { NetPair } from "./planner/network.js";
import { type CoverRule, uncovered } from "./planner/short-cover.js";
import { coverSwitches } from "./planner/switch-cover.js";

export const NETWORKS = 15;
const [PINS, WIDTH, SWITCHES_PER_GAP] = [3, 7, 15];

/** Degrees are as even as they can be. Each gap is shuffled until no switch is there twice. */
function randomSwitches(innerLayers: number, seed: number): NetPair[] {
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  const ends = [PINS, ...Array<number>(innerLayers).fill(WIDTH), PINS].map((width, layer) =>
    Array.from({ length: SWITCHES_PER_GAP }, (_, at) => layer * WIDTH + (at % width)),
  );
  return ends.slice(1).flatMap((to, gap) => {
    for (;;) {
      const order = random.permutation(0, SWITCHES_PER_GAP);
      const switches = ends[gap].map((from, at): NetPair => [from, to[order[at]]]);
      if (new Set(switches.map(String)).size === SWITCHES_PER_GAP) return switches;
    }
  });
}

export function meanShares(innerLayers: number): Record<CoverRule, number> {
  const shares = { paper: 0, strict: 0 };
  for (let seed = 1; seed <= NETWORKS; seed++) {
    const network = netsOfGraph({ switches: randomSwitches(innerLayers, seed) });
    const pairs = adjacentNets(network, "all", {});
    const configurations = completed(coverSwitches(network));
    for (const rule of ["paper", "strict"] as const)
      shares[rule] += (1 - uncovered(pairs, configurations, rule).length / pairs.length) / NETWORKS;
  }
  return shares;
}
