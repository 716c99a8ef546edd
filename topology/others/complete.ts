import type { TopologyDefinition } from "../definition.js";
import { chordLayout } from "./circle.js";

export const complete: TopologyDefinition = {
  id: "complete",
  family: "multistage and others",
  summary: "A link between every pair of routers",
  source: "Dandamudi and Eager, 1990",
  example: { k: 8 },
  parameters: [{ name: "k", meaning: "Routers", least: 2, default: 64 }],
  blueprint: ({ k }) => ({
    routers: k,
    terminals: k,
    portsPerRouter: k,
    facts: [],
    ports: [
      [`0 to ${k - 1}`, "port p leads to router p, or at router p itself to the terminal (local)"],
    ],
    // A small one is spread out, to make room for its many links.
    layout: chordLayout(k, Math.max(1, Math.min(2.2, 32 / k))),
    wire(graph) {
      for (let router = 0; router < k; router++) {
        graph.attach(router, [router, router]);
        for (let other = 0; other < router; other++) graph.link([router, other], [other, router]);
      }
    },
  }),
};
