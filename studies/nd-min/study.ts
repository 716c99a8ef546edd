import type { Study } from "../study.js";
import { distanceFindings } from "./distances.js";
import { latencyFindings } from "./latency.js";
import { structureFindings } from "./structure.js";

export const ndMin: Study = {
  name: "nd-min",
  summary: "Whether a few looped stages over a grid reach memory sooner than an omega network",
  source: 'Hanawa, Zhu, Kamei and Amano, "MIN with Multiple-dimensional Structure"',
  *run(lab) {
    yield* distanceFindings(lab);
    yield* latencyFindings(lab);
    yield* structureFindings(lab);
  },
};
