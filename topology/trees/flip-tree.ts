/**
 * A tree whose routers all have k links. A router is named by its path from the root: a branch below
 * k, then entries below k − 1. A leaf is linked to the leaf of each other branch whose entries are its
 * own in reverse. Port 0 is the terminal's and port e + 1 follows entry e, so that a field of
 * `address_of` is a port.
 */
import { clog2 } from "../../isa/index.js";
import { sumBy, upTo } from "../../support/index.js";
import type { TopologyDefinition } from "../definition.js";
import { digitOf } from "../digits.js";
import { directNetwork } from "../direct.js";
import { fixedFact, functionFact } from "../facts.js";
import type { Point } from "../layouts.js";
import { Levels } from "./levels.js";

const LEAF_PITCH = 0.7;

export const flipTree: TopologyDefinition = {
  id: "flip-tree",
  family: "trees",
  summary: "A tree whose leaves are linked to their reversals in the other branches",
  source: "Meyer and Pradhan, 1988",
  reading:
    "The root has k children and other routers k − 1. A packet for another branch takes a flip link " +
    "when its level and the destination's add up to more than n.",
  example: { k: 3, n: 3 },
  parameters: [
    { name: "k", meaning: "Links at each router", least: 3, default: 4 },
    { name: "n", meaning: "Levels below the root", least: 1, default: 3 },
  ],
  blueprint({ k, n }) {
    const levels = new Levels(n + 1, (level) => (level === 0 ? 1 : k * (k - 1) ** (level - 1)));
    const { routers } = levels;
    const parent = k + 1;

    /** The entries that lead from the root to a router, of which the first is its branch. */
    function tracePath(router: number): number[] {
      const [level, position] = levels.locate(router);
      return upTo(level).map((i) =>
        i === 0
          ? Math.floor(position / (k - 1) ** (level - 1))
          : digitOf(position, k - 1, level - 1 - i),
      );
    }
    const routerOf = (path: readonly number[]): number =>
      levels.routerAt(
        path.length,
        path.reduce((position, entry) => position * (k - 1) + entry, 0),
      );
    const packAddress = (node: number): number =>
      sumBy(tracePath(node), (entry, i) => (entry + 1) * 2 ** (clog2(k) * (n - 1 - i)));

    function place(router: number): Point {
      const [level, position] = levels.locate(router);
      const width = LEAF_PITCH * levels.sizeOf(n);
      return [(width * (position + 0.5)) / levels.sizeOf(level), -level * Math.max(1, width / 16)];
    }

    return directNetwork({
      routers,
      local: 0,
      portsPerRouter: k + 2,
      ports: [
        [`1 to ${k}`, "port e + 1 goes down to child e; from a leaf, by a flip link to branch e"],
        [parent, "up (parent)"],
      ],
      facts: [
        fixedFact("parent", "The port towards the root", parent),
        ...levels.facts(),
        functionFact(
          "position_of",
          { node: routers },
          "The place of a router or terminal in its level, from 0",
          (node) => levels.locate(node)[1],
        ),
        functionFact(
          "address_of",
          { node: routers },
          "Its path as n fields, clog2(k) bits apart: each entry plus 1, branch highest, then zeros",
          packAddress,
        ),
      ],
      layout: {
        router: place,
        // Flip links hang below the leaves.
        bow: (lower, higher) =>
          lower >= levels.routerAt(n, 0) ? -0.22 * LEAF_PITCH * (higher - lower) - 0.1 : undefined,
      },
      wireRouter(graph, router) {
        if (router === 0) return;
        const path = tracePath(router);
        graph.link([router, parent], [routerOf(path.slice(0, -1)), path[path.length - 1] + 1]);
        if (path.length < n) return;
        const reversed = path.slice(1).reverse();
        for (let branch = 0; branch < path[0]; branch++)
          graph.link([router, branch + 1], [routerOf([branch, ...reversed]), path[0] + 1]);
      },
    });
  },
};
