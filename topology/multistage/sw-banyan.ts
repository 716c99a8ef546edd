import { upTo } from "../../support/index.js";
import type { TopologyDefinition } from "../definition.js";
import { digitOf, withDigit } from "../digits.js";
import { radixParameters } from "./frame.js";
import { nodeColumns } from "./node-columns.js";

export const swBanyan: TopologyDefinition = {
  id: "sw-banyan",
  family: "multistage and others",
  summary: "A rectangular banyan, each of whose stages sets one digit of the row",
  source: "Cherkassky, Opper and Malek, 1984",
  reading: "Each vertex of the banyan graph is a router.",
  example: { n: 3 },
  parameters: radixParameters(1),
  blueprint: ({ k, n }) =>
    nodeColumns({
      k,
      n,
      portsPerRouter: k,
      ports: [
        [
          `0 to ${k - 1}`,
          "port p of stage j leads to the next stage, with digit j of the row set to p",
        ],
      ],
      hops: (stage, row) =>
        upTo(k).map((output) => ({
          output,
          row: withDigit(row, k, stage, output),
          input: digitOf(row, k, stage),
        })),
    }),
};
