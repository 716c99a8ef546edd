import type { TopologyDefinition } from "../definition.js";
import { radixParameters } from "./frame.js";
import { shuffle, switchStages, unshuffle } from "./switch-stages.js";

export const benes: TopologyDefinition = {
  id: "benes",
  family: "multistage and others",
  summary: "A baseline network and its mirror image, sharing a middle stage",
  source: "Benes, 1964",
  reading:
    "The classical routing needs the whole permutation, so it is not oblivious. Here the destination's low digits pick the middle switch.",
  example: { n: 3 },
  parameters: radixParameters(2),
  blueprint: ({ k, n }) =>
    switchStages({
      k,
      n,
      stages: 2 * n - 1,
      onward: (line, stage) =>
        stage < n - 1 ? unshuffle(line, k, n - stage) : shuffle(line, k, stage - n + 3),
    }),
};
