import type { TopologyDefinition } from "../definition.js";
import { Frame } from "../multistage/frame.js";
import { switchLayout } from "../multistage/layouts.js";

export const crossbar: TopologyDefinition = {
  id: "crossbar",
  family: "multistage and others",
  summary: "One switch that joins all the terminals",
  source: "Pippenger, 1975",
  example: { k: 16 },
  parameters: [{ name: "k", meaning: "Terminals", least: 2, default: 64 }],
  blueprint: ({ k }) => ({
    routers: 1,
    terminals: k,
    portsPerRouter: k,
    facts: [],
    ports: [[`0 to ${k - 1}`, "terminal t sends and receives on port t"]],
    layout: switchLayout(new Frame(1, 1), k, (_, terminal) => [0, terminal]),
    wire(graph) {
      for (let terminal = 0; terminal < k; terminal++) graph.attach(terminal, [0, terminal]);
    },
  }),
};
