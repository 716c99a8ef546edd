/** The binary n-cube. Port i flips bit i of the router's number, and port n is the terminal's. */
import { MOST_DIMENSIONS, type TopologyDefinition } from "../definition.js";
import { gridPlacement } from "../layouts.js";
import { coordinateFacts } from "./grids.js";

export const hypercube: TopologyDefinition = {
  id: "hypercube",
  family: "cubes and meshes",
  summary: "Routers joined when their numbers differ in one bit",
  source: "Banerjee, 1990",
  example: { n: 4 },
  parameters: [{ name: "n", meaning: "Dimensions", least: 1, default: 6 }],
  blueprint({ n }) {
    const routers = 2 ** n;
    const radices = Array<number>(Math.min(n, MOST_DIMENSIONS)).fill(2);
    return {
      routers,
      terminals: routers,
      portsPerRouter: n + 1,
      radices,
      facts: coordinateFacts(radices),
      layout: { router: gridPlacement(radices) },
      ports: [
        [n === 1 ? "0" : `0 to ${n - 1}`, "port i flips bit i of the router's number"],
        [`${n}`, "the terminal (local)"],
      ],
      wire(graph) {
        for (let router = 0; router < routers; router++) {
          graph.attach(router, [router, n]);
          for (let i = 0; i < n; i++) graph.channel([router, i], [router ^ (1 << i), i]);
        }
      },
    };
  },
};
