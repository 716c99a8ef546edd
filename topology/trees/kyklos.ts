/**
 * Two binary trees over one row of leaves. Going up, tree 0 joins leaves that differ in their lowest
 * bits first, and tree 1 those that differ in their highest. The leaves are numbered first, then tree 0
 * and then tree 1, each level by level from its root.
 */
import type { TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { functionFact, routerFact } from "../facts.js";
import { levelOf } from "./binary-labels.js";
import { LEAF_SPACING, PARENT, levelFacts, treePorts } from "./binary-ports.js";

const SECOND_PARENT = 1;

const { left, local, facts, ports } = treePorts(
  [["second_parent", "a leaf's parent in tree 1"]],
  "the parent; at a leaf, the one in tree 0",
);

/** A router's place in its tree. Leaves count as tree 0. */
interface Site {
  readonly tree: number;
  readonly level: number;
  /** Within the level. */
  readonly index: number;
}

function locate(router: number, n: number): Site {
  const leaves = 2 ** n;
  if (router < leaves) return { tree: 0, level: n, index: router };
  const label = ((router - leaves) % (leaves - 1)) + 1;
  const level = levelOf(label);
  return { tree: Number(router >= 2 * leaves - 1), level, index: label - 2 ** level };
}

function routerAt({ tree, level, index }: Site, n: number): number {
  return level === n ? index : 2 ** n + tree * (2 ** n - 1) + 2 ** level - 1 + index;
}

/** The lowest and the highest leaf of a router's subtree. */
function leavesUnder({ tree, level, index }: Site, n: number): [first: number, last: number] {
  const count = 2 ** (n - level);
  return tree === 0
    ? [index * count, (index + 1) * count - 1]
    : [index, index + (count - 1) * 2 ** level];
}

function reversed(leaf: number, n: number): number {
  let result = 0;
  for (let bit = 0; bit < n; bit++) result = 2 * result + ((leaf >> bit) & 1);
  return result;
}

export const kyklos: TopologyDefinition = {
  id: "kyklos",
  family: "trees",
  summary: "Two binary trees that pair the same leaves in different orders",
  source: "Menezes and Jenevein, 1985",
  reading:
    "This is KYKLOS-II, with terminals at the leaves only. Each tree corrects half of the address, so the top of each stays idle.",
  example: { n: 4 },
  parameters: [
    { name: "n", meaning: "Levels above the leaves, in each tree", least: 2, default: 6 },
  ],
  blueprint({ n }) {
    const leaves = 2 ** n;
    const routers = 3 * leaves - 2;
    return {
      routers,
      terminals: leaves,
      portsPerRouter: local + 1,
      ports: [...ports, [local, "the terminal (local)"]],
      radices: equalRadices(2, n),
      facts: [
        ...facts,
        ...levelFacts(routers, "n", (node) => locate(node, n).level),
        routerFact(
          "tree",
          "This router's tree, 0 or 1; 0 at a leaf",
          (router) => locate(router, n).tree,
        ),
        routerFact(
          "first_leaf",
          "The lowest-numbered leaf of this router's subtree",
          (router) => leavesUnder(locate(router, n), n)[0],
        ),
        functionFact(
          "reversed",
          { leaf: leaves },
          "A leaf's n bits in reverse, which are its turns from the root of tree 1",
          (leaf) => reversed(leaf, n),
        ),
      ],
      layout: {
        router(router) {
          const site = locate(router, n);
          const [first, last] = leavesUnder(site, n);
          const height = n - site.level;
          // The long links of tree 1 need deep rows, to clear the routers that they pass.
          const depth = height + 0.15 * (leaves - 2 ** site.level);
          return [((first + last) * LEAF_SPACING) / 2, site.tree === 0 ? height : -depth];
        },
        bow: () => 0,
      },
      wire(graph) {
        for (let leaf = 0; leaf < leaves; leaf++) graph.attach(leaf, [leaf, local]);
        for (let router = leaves; router < routers; router++) {
          const { tree, level, index } = locate(router, n);
          const up = tree === 1 && level === n - 1 ? SECOND_PARENT : PARENT;
          for (const turn of [0, 1]) {
            const child = tree === 0 ? 2 * index + turn : index + turn * 2 ** level;
            graph.link(
              [router, left + turn],
              [routerAt({ tree, level: level + 1, index: child }, n), up],
            );
          }
        }
      },
    };
  },
};
