/** The binary n-cube, plain and folded. */
import type { Blueprint, TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { directNetwork } from "../direct.js";
import { fixedFact } from "../facts.js";
import { cubePlacement } from "../layouts.js";
import { alongFact, coordinateFacts, portRange } from "./coordinates.js";

export const hypercube: TopologyDefinition = {
  id: "hypercube",
  family: "cubes and meshes",
  summary: "Routers joined when their numbers differ in one bit",
  source: "Banerjee, 1990",
  example: { n: 4 },
  parameters: [{ name: "n", meaning: "Dimensions", least: 1, default: 6 }],
  blueprint: ({ n }) =>
    directNetwork({
      ...describeCorners(n),
      local: n,
      portsPerRouter: n + 1,
      ports: [[portRange(0, n), "port i flips bit i of the router's number"]],
      wireRouter(graph, router) {
        for (let i = 0; i < n; i++) graph.channel([router, i], [router ^ (1 << i), i]);
      },
    }),
};

export const foldedHypercube: TopologyDefinition = {
  id: "folded-hypercube",
  family: "cubes and meshes",
  summary: "A hypercube with a link between each pair of opposite corners",
  source: "El-Amawy and Latifi, 1991",
  reading:
    "A complement link is taken only as a first hop, and only if it makes the route shorter.",
  example: { n: 3 },
  parameters: [{ name: "n", meaning: "Dimensions", least: 2, default: 6 }],
  blueprint({ n }) {
    const cube = describeCorners(n);
    const complement = n + 1;
    return directNetwork({
      ...cube,
      local: 0,
      portsPerRouter: n + 2,
      facts: [
        ...cube.facts,
        alongFact(n, "The port that flips bit i"),
        fixedFact("complement", "The port that flips every bit", complement),
      ],
      ports: [
        [portRange(1, n), "port i + 1 flips bit i of the router's number"],
        [complement, "flips every bit (complement)"],
      ],
      wireRouter(graph, router) {
        for (let i = 0; i < n; i++) graph.channel([router, i + 1], [router ^ (1 << i), i + 1]);
        graph.channel([router, complement], [cube.routers - 1 - router, complement]);
      },
    });
  },
};

function describeCorners(n: number): Pick<Blueprint, "routers" | "radices" | "facts" | "layout"> {
  const radices = equalRadices(2, n);
  const layout = { router: cubePlacement(radices) };
  return { routers: 2 ** n, radices, facts: coordinateFacts(radices), layout };
}
