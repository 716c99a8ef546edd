/**
 * Levels of hypercubes, joined as in a banyan. Router `level * k^n + corner` has a cube link for each
 * bit of its corner, and the links from level l to level l + 1 may change radix-k digit l of it.
 */
import { InputError } from "../../support/index.js";
import type { TopologyDefinition, TopologyParams } from "../definition.js";
import { digitOf, equalRadices, withDigit } from "../digits.js";
import { directNetwork } from "../direct.js";
import { fixedFact, functionFact } from "../facts.js";
import type { Layout } from "../layouts.js";
import { nodeLevelFact } from "../trees/levels.js";
import { alongFact, portRange } from "./coordinates.js";

export const banyanHypercube: TopologyDefinition = {
  id: "banyan-hypercube",
  family: "cubes and meshes",
  summary: "Levels of hypercubes, joined as in a banyan",
  source: "Youssef and Narahari, 1990",
  reading:
    "The links between levels l and l + 1 may change digit l. A packet first corrects, within its level, the digits that changing level will not set.",
  example: { h: 3, k: 2, n: 3 },
  parameters: [
    { name: "h", meaning: "Levels, up to n + 1", least: 2, default: 4 },
    { name: "k", meaning: "Links to each next level, a power of two", least: 2, default: 2 },
    { name: "n", meaning: "Radix-k digits in a corner's number", least: 1, default: 4 },
  ],
  blueprint(params) {
    checkParams(params);
    const { h, k, n } = params;
    const corners = k ** n;
    const routers = h * corners;
    const bits = n * Math.log2(k);
    const [up, down] = [1 + bits, 1 + bits + k];
    const levelOf = (node: number): number => Math.floor(node / corners);
    return directNetwork({
      routers,
      local: 0,
      portsPerRouter: down + k,
      radices: [...equalRadices(k, n), h],
      facts: [
        nodeLevelFact(routers, levelOf),
        functionFact(
          "corner_of",
          { node: routers },
          "The number of a router or terminal within its level's hypercube",
          (node) => node % corners,
        ),
        alongFact(bits, "The port that flips bit i of the corner"),
        fixedFact("up", "The first of the k ports to the level above", up),
        fixedFact("down", "The first of the k ports to the level below", down),
      ],
      layout: levelsLayout(corners),
      ports: [
        [portRange(1, bits), "port i + 1 flips bit i of the corner"],
        [portRange(up, k), "up + j goes from level l to l + 1, if any, and sets digit l to j"],
        [portRange(down, k), "down + j goes to level l − 1, if any, and sets digit l − 1 to j"],
      ],
      wireRouter(graph, router) {
        for (let i = 0; i < bits; i++) graph.channel([router, i + 1], [router ^ (1 << i), i + 1]);
        const level = levelOf(router);
        const back = down + digitOf(router, k, level);
        for (let j = 0; j < k && level < h - 1; j++)
          graph.link([router, up + j], [withDigit(router, k, level, j) + corners, back]);
      },
    });
  },
};

function checkParams({ h, k, n }: TopologyParams): void {
  if (2 ** Math.round(Math.log2(k)) !== k) {
    throw new InputError(
      `k of banyan-hypercube must be a power of two, such as 2, 4 or 8, but is ${k}`,
    );
  }
  if (h > n + 1) {
    throw new InputError(
      `h of banyan-hypercube must be at most n + 1, which is ${n + 1}, but is ${h}; lower h or raise n`,
    );
  }
}

/** Each level is a row, with level 0 at the bottom. Its cube links are arcs. */
function levelsLayout(corners: number): Layout {
  const height = Math.max(1.6, Math.sqrt(corners) * 0.8);
  return {
    router: (router) => [router % corners, height * Math.floor(router / corners)],
    bow(lower, higher) {
      if (Math.floor(lower / corners) !== Math.floor(higher / corners)) return 0;
      const span = higher - lower;
      const side = lower < corners ? -1 : 1;
      return span === 1 ? 0 : side * (0.2 + 0.075 * span);
    },
  };
}
