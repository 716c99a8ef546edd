import type { TopologyDefinition } from "../definition.js";
import { digitOf, withDigit } from "../digits.js";
import { radixParameters } from "../multistage/frame.js";
import { switchStages } from "../multistage/switch-stages.js";
import { crossbar } from "../others/crossbar.js";
import { FAMILY } from "./family.js";

export const fly: TopologyDefinition = {
  id: "fly",
  family: FAMILY,
  summary: "The butterfly, or k-ary n-fly",
  source: "Dally and Towles, 2004",
  example: { n: 4 },
  parameters: radixParameters(1),
  blueprint: ({ k, n }) =>
    switchStages({
      k,
      n,
      stages: n,
      // Digit 0 changes places with the highest digit that is not yet the destination's.
      onward(line, stage) {
        const i = n - 1 - stage;
        return withDigit(withDigit(line, k, i, line % k), k, 0, digitOf(line, k, i));
      },
    }),
};

export const single: TopologyDefinition = {
  ...crossbar,
  id: "single",
  family: FAMILY,
  summary: "One router alone, for the study of its allocators",
  source: "Dally and Towles, 2004",
  reading: "It is the graph of `crossbar`, and has as many inputs as outputs.",
  example: { k: 5 },
  parameters: [{ name: "k", meaning: "Terminals", least: 2, default: 5 }],
};
