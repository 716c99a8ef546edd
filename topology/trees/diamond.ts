/**
 * Two binary trees that share their leaves, one above and one below. The upper tree and the leaves come
 * first, each router numbered one less than its label, and the rest of the lower tree follows.
 */
import type { TopologyDefinition } from "../definition.js";
import { directNetwork } from "../direct.js";
import { functionFact, routerFact } from "../facts.js";
import type { RouterPort } from "../graph.js";
import { inorderIndex, levelOf, preorderIndex } from "./binary-labels.js";
import { LEAF_SPACING, PARENT, levelFacts, treePorts } from "./binary-ports.js";

const [SECOND_PARENT, PARTNER] = [1, 2];

const { left, local, facts, ports } = treePorts(
  [
    ["second_parent", "a leaf's parent in the lower tree"],
    ["partner", "the leaf beside a leaf, on the side away from its sibling"],
  ],
  "the parent; at a leaf, the one in the upper tree",
);

export const diamond: TopologyDefinition = {
  id: "diamond",
  family: "trees",
  summary: "Two binary trees joined at their leaves",
  source: "Woo and Agrawala, 1985",
  reading:
    "Neighbouring leaves that are not siblings are linked, and every router has a terminal. The rule is ours, and changes tree at most once.",
  example: { n: 4 },
  parameters: [
    { name: "n", meaning: "Levels above the leaves, in each tree", least: 1, default: 4 },
  ],
  blueprint({ n }) {
    const leaves = 2 ** n;
    const routers = 3 * leaves - 2;
    const treeOf = (node: number): number => Number(node >= 2 * leaves - 1);
    const labelOf = (node: number): number => node + 1 - treeOf(node) * (2 * leaves - 1);
    const routerAt = (tree: number, label: number): number => label - 1 + tree * (2 * leaves - 1);
    const nodes = { node: routers };
    return directNetwork({
      routers,
      local,
      portsPerRouter: local + 1,
      ports,
      facts: [
        ...facts,
        ...levelFacts(routers, "n", (node) => levelOf(labelOf(node))),
        routerFact("tree", "0 in the upper tree and at a leaf; 1 in the lower tree", treeOf),
        functionFact("tree_of", nodes, "The tree of a router or terminal", treeOf),
        functionFact(
          "label_of",
          nodes,
          "A node's label in its tree: the root is 1, and the children of h are 2h and 2h + 1",
          labelOf,
        ),
        functionFact(
          "preorder_of",
          nodes,
          "A node's place in its tree, from 0: before its left subtree, and that before its right",
          (node) => preorderIndex(labelOf(node), n),
        ),
      ],
      layout: {
        router(router) {
          const label = labelOf(router);
          const height = n - levelOf(label);
          return [(inorderIndex(label, n) * LEAF_SPACING) / 2, treeOf(router) ? -height : height];
        },
      },
      wireRouter(graph, router) {
        const label = labelOf(router);
        const parentIn = (tree: number): RouterPort => [
          routerAt(tree, label >> 1),
          left + (label % 2),
        ];
        if (label > 1) graph.link([router, PARENT], parentIn(treeOf(router)));
        if (label < leaves) return;
        graph.link([router, SECOND_PARENT], parentIn(1));
        if (label % 2 === 1 && label < 2 * leaves - 1)
          graph.link([router, PARTNER], [router + 1, PARTNER]);
      },
    });
  },
};
