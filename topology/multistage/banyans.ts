/**
 * Networks of n switch stages with one path from each terminal to each. They are one graph, numbered
 * in four ways.
 */
import type { TopologyDefinition } from "../definition.js";
import { radixParameters } from "./frame.js";
import { shuffle, switchStages, unshuffle } from "./switch-stages.js";

const BANYAN = {
  family: "multistage and others",
  source: "DeCegama, 1989",
  parameters: radixParameters(1),
  example: { n: 4 },
} as const;

export const omega: TopologyDefinition = {
  ...BANYAN,
  id: "omega",
  summary: "Lawrie's stages of switches, with a perfect shuffle before each",
  blueprint({ k, n }) {
    const perfectShuffle = (line: number): number => shuffle(line, k, n);
    return switchStages({ k, n, stages: n, entry: perfectShuffle, onward: perfectShuffle });
  },
};

export const delta: TopologyDefinition = {
  ...BANYAN,
  id: "delta",
  summary: "Stages of switches, with perfect shuffles between them",
  reading: "The graph is Patel's construction, with square switches.",
  example: { k: 4, n: 2 },
  blueprint: ({ k, n }) => switchStages({ k, n, stages: n, onward: (line) => shuffle(line, k, n) }),
};

export const baseline: TopologyDefinition = {
  ...BANYAN,
  id: "baseline",
  summary: "Wu and Feng's network: a stage of switches that feeds k smaller ones",
  source: "Kruskal and Snir",
  blueprint: ({ k, n }) =>
    switchStages({ k, n, stages: n, onward: (line, stage) => unshuffle(line, k, n - stage) }),
};

export const generalizedCube: TopologyDefinition = {
  ...BANYAN,
  id: "generalized-cube",
  summary: "Siegel's network: a stage of switches for each dimension of a cube",
  blueprint: ({ k, n }) => switchStages({ k, n, stages: n, pivot: (stage) => n - 1 - stage }),
};
