/** A multistage network that reshapes itself to its traffic. */
import type { Findings, Study } from "../study.js";
import { cellTimeline, controllers, etaRanking } from "./cells.js";
import { shapes } from "./shapes.js";
import { bufferSplits, queueModel } from "./single-router.js";

export const recmin: Study = {
  name: "recmin",
  summary: "Routers that split, merge and fold while traffic flows, to remove a bottleneck",
  source:
    'Logvinenko, "Optimierung von Networks-on-Chip mit Hilfe der dynamischen Rekonfiguration"',
  *run(lab) {
    const parts: Findings[] = [];
    for (const part of [cellTimeline, shapes, etaRanking, controllers, queueModel, bufferSplits])
      parts.push(yield* part(lab));
    return {
      checks: parts.flatMap(({ checks }) => checks),
      tables: parts.flatMap(({ tables }) => tables),
      figures: parts.flatMap(({ figures = [] }) => figures),
    };
  },
};
