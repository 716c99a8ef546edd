import { upTo } from "../../support/index.js";
import type { TopologyDefinition } from "../definition.js";
import { radixParameters } from "./frame.js";
import { nodeColumns } from "./node-columns.js";

export const ccBanyan: TopologyDefinition = {
  id: "cc-banyan",
  family: "multistage and others",
  summary: "A rectangular banyan wired by cyclic shifts, which looks the same from every row",
  source: "Cherkassky and Malek, 1989",
  reading:
    "Only the paper's last page was to hand, so the wiring is the customary cylindrical cross-hatch. Its fan-out f is k, and its L is n. Each vertex of the banyan graph is a router.",
  example: { n: 3 },
  parameters: radixParameters(1),
  hasExclusiveRouters: true,
  blueprint: ({ k, n }) =>
    nodeColumns({
      k,
      n,
      portsPerRouter: k,
      ports: [
        [`0 to ${k - 1}`, "port p of stage j leads to row + p × k^j of the next, wrapping round"],
      ],
      hops: (stage, row) =>
        upTo(k).map((port) => ({
          output: port,
          row: (row + port * k ** stage) % k ** n,
          input: port,
        })),
    }),
};
