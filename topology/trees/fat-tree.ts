/**
 * The k-ary n-tree, with BookSim2's numbers for routers and ports. Each level has k^(n − 1) routers.
 * A link joins two routers on neighbouring levels whose positions agree in all digits but one, and
 * its port at each end is that digit of the other end.
 */
import type { TopologyDefinition } from "../definition.js";
import { digitOf, withDigit } from "../digits.js";
import { routerFact } from "../facts.js";
import { generalizedFatTree } from "./generalized-fat-tree.js";

export const fatTree: TopologyDefinition = {
  id: "fat-tree",
  family: "trees",
  summary: "A tree with as many links on every level as it has terminals",
  source: "Leiserson, 1985",
  reading:
    "It is the k-ary n-tree, wired as in BookSim2. The destination's digits choose the way up.",
  example: { k: 2, n: 4 },
  parameters: [
    { name: "k", meaning: "Links down from each router, and up", least: 2, default: 4 },
    { name: "n", meaning: "Levels", least: 1, default: 3 },
  ],
  blueprint({ k, n }) {
    const perLevel = k ** (n - 1);
    const levelOf = (router: number): number => Math.floor(router / perLevel);
    const pitch = Math.max(1, 0.36 * k);
    const drop = Math.max(1.3, (pitch * perLevel) / 7);
    // Only the wiring and the drawing differ from those of FT(n, k, k).
    const tree = generalizedFatTree.blueprint({ h: n, a: k, b: k });
    const position = routerFact(
      "position",
      "This router's place in its level, from 0",
      (router) => router % perLevel,
    );
    return {
      ...tree,
      facts: tree.facts.toSpliced(1, 0, position),
      layout: {
        router: (router) => [pitch * ((router % perLevel) + 0.5), drop * (n - 1 - levelOf(router))],
        terminal: (terminal) => [(pitch * (terminal + 0.5)) / k, -Math.max(0.8, pitch / 4)],
      },
      wire(graph) {
        for (let router = 0; router < n * perLevel; router++) {
          const [level, position] = [levelOf(router), router % perLevel];
          const digit = n - 2 - level;
          for (let port = 0; port < k; port++) {
            if (level === n - 1) graph.attach(k * position + port, [router, port]);
            else {
              const child = (level + 1) * perLevel + withDigit(position, k, digit, port);
              graph.link([router, port], [child, k + digitOf(position, k, digit)]);
            }
          }
        }
      },
    };
  },
};
