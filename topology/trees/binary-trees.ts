/**
 * The binary tree, and three networks that add links within its levels. Router a has the label a + 1,
 * and carries terminal a.
 */
import type { Fact } from "../../isa/index.js";
import type { Blueprint, TopologyDefinition } from "../definition.js";
import { directNetwork } from "../direct.js";
import { functionFact, routerFact } from "../facts.js";
import type { Layout } from "../layouts.js";
import { inorderIndex, levelOf } from "./binary-labels.js";
import { LEAF_SPACING, type NamedPort, PARENT, levelFacts, treePorts } from "./binary-ports.js";

/** Links within the levels below the root. */
interface SideLinks {
  /** The ports of these links, which are numbered from 1. */
  readonly ports: readonly NamedPort[];
  readonly facts?: readonly Fact[];
  /** The link that this label adds, if any: its own port, and the other end's label and port. */
  linkFrom(label: number): readonly [port: number, otherLabel: number, otherPort: number] | null;
  /** How many places apart the ends of a level's longest link are. */
  longest(level: number): number;
}

const SIDE = 1;
const [NEXT, PREVIOUS] = [1, 2];

const COMMON = {
  family: "trees",
  example: { n: 5 },
  parameters: [{ name: "n", meaning: "Levels", least: 2, default: 6 }],
} as const;

const LINKED = { ...COMMON, source: "Goodman and Sequin, 1981" } as const;

export const binaryTree: TopologyDefinition = {
  ...COMMON,
  id: "binary-tree",
  summary: "A complete binary tree, with a terminal at every router",
  source: "Horowitz and Zorat, 1981",
  blueprint: ({ n }) => linkedTree(n, { ports: [], linkFrom: () => null, longest: () => 0 }),
};

export const fullRingTree: TopologyDefinition = {
  ...LINKED,
  id: "full-ring-tree",
  summary: "A binary tree whose levels are rings",
  reading:
    "Every level below the root closes into a ring, which on level 1 is a single link. The rule, which takes shortest paths, is ours.",
  blueprint: ({ n }) =>
    linkedTree(n, {
      ports: [
        ["next", "the router to the right in this level's ring"],
        ["previous", "the router to the left in that ring, from level 2 on"],
      ],
      linkFrom(label) {
        if (levelOf(label) > 1) return [NEXT, nextInRing(label), PREVIOUS];
        return label === 2 ? [NEXT, 3, NEXT] : null;
      },
      longest: (level) => 2 ** level - 1,
    }),
};

export const halfRingTree: TopologyDefinition = {
  ...LINKED,
  id: "half-ring-tree",
  summary: "A binary tree with every other link of a ring on each level",
  reading:
    "Each right child is linked to the next router round its level. The rule is ours: it takes that link only to reach the subtree at its far end.",
  blueprint: ({ n }) =>
    linkedTree(n, {
      ports: [["partner", "the router beside this one, on the side away from its sibling"]],
      linkFrom: (label) => (label % 2 === 1 ? [SIDE, nextInRing(label), SIDE] : null),
      longest: (level) => 2 ** level - 1,
    }),
};

export const hypertree: TopologyDefinition = {
  ...LINKED,
  id: "hypertree",
  summary: "A binary tree with one dimension of a hypercube on each level",
  reading:
    "This is Hypertree I, with one cube link for each router below the root. A packet takes every cube link that corrects a bit on its way up.",
  blueprint: ({ n }) =>
    linkedTree(n, {
      ports: [["cube", "the router on this level whose path from the root differs in one turn"]],
      facts: [
        routerFact(
          "cube_turn",
          "Which turn from the root the cube link changes, counting from 1; 0 at the root",
          (router) => cubeTurn(levelOf(router + 1)),
        ),
      ],
      linkFrom(label) {
        const bit = cubeBit(levelOf(label));
        return label & bit ? null : [SIDE, label + bit, SIDE];
      },
      longest: cubeBit,
    }),
};

function nextInRing(label: number): number {
  const first = 2 ** levelOf(label);
  return first + ((label + 1) % first);
}

/** Half the level's largest odd divisor, rounded up. */
function cubeTurn(level: number): number {
  return level === 0 ? 0 : (level / (level & -level) + 1) / 2;
}

function cubeBit(level: number): number {
  return 2 ** (level - cubeTurn(level));
}

function linkedTree(n: number, sides: SideLinks): Blueprint {
  const routers = 2 ** n - 1;
  const { left, local, facts, ports } = treePorts(sides.ports);
  return directNetwork({
    routers,
    local,
    portsPerRouter: local + 1,
    ports,
    facts: [
      ...facts,
      ...levelFacts(routers, "n − 1", (node) => levelOf(node + 1)),
      functionFact(
        "inorder_of",
        { node: routers },
        "A node's place from the left, from 0: after its left subtree and before its right",
        (node) => inorderIndex(node + 1, n - 1),
      ),
      ...(sides.facts ?? []),
    ],
    layout: treeLayout(n, sides),
    wireRouter(graph, router) {
      if (router === 0) return;
      const label = router + 1;
      graph.link([router, PARENT], [(label >> 1) - 1, left + (label % 2)]);
      const side = sides.linkFrom(label);
      if (side) graph.link([router, side[0]], [side[1] - 1, side[2]]);
    },
  });
}

/** How far a link between routers this many places apart must hang to clear those between them. */
function sagOver(places: number): number {
  return places <= 1 ? 0 : (0.08 * places ** 2) / (places - 1);
}

/** Side links hang below their level, and the next level leaves room for them. */
function treeLayout(n: number, sides: SideLinks): Layout {
  return {
    router(router) {
      let y = 0;
      for (let level = 0; level < levelOf(router + 1); level++)
        y -= Math.max(1, sagOver(sides.longest(level)) + 0.5);
      return [(inorderIndex(router + 1, n - 1) * LEAF_SPACING) / 2, y];
    },
    bow: (lower, higher) =>
      levelOf(lower + 1) === levelOf(higher + 1) ? -sagOver(higher - lower) : 0,
  };
}
