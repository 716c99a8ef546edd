import type { Study } from "../study.js";
import { bandwidthFindings } from "./bandwidth.js";
import { distanceFindings } from "./distances.js";
import { structureChecks } from "./structure.js";

export const hybridMin: Study = {
  name: "hybrid-min",
  summary: "How local traffic must be for a network of 2N − 3 switches to beat an omega network",
  source: 'Choi and Kim, "Cost-effective multistage interconnection network for NUMA model system"',
  *run(lab) {
    yield* structureChecks();
    yield* distanceFindings(lab);
    yield* bandwidthFindings(lab);
  },
};
