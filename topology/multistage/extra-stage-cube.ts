import type { TopologyDefinition } from "../definition.js";
import { fixedFact } from "../facts.js";
import { BINARY_PARAMETERS } from "./frame.js";
import { switchStages } from "./switch-stages.js";

export const extraStageCube: TopologyDefinition = {
  id: "extra-stage-cube",
  family: "multistage and others",
  summary: "A generalized cube with one more stage, for a second path",
  source: "Adams and Siegel, 1982",
  reading:
    "The extra stage corrects bit 0, so the last passes packets straight through. The original's bypass circuits are not modelled.",
  example: { n: 3 },
  parameters: BINARY_PARAMETERS,
  blueprint({ n }) {
    const pivot = (stage: number): number => (stage === 0 ? 0 : n - stage);
    const cube = switchStages({ k: 2, n, stages: n + 1, pivot });
    const k = fixedFact("k", "Inputs, and outputs, of each switch", 2);
    return { ...cube, facts: [k, ...cube.facts] };
  },
};
