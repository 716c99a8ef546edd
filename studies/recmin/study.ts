/** A multistage network that reshapes itself to its traffic. */
import type { Study } from "../study.js";
import { cellTimeline, controllers, etaRanking } from "./cells.js";
import { shapes } from "./shapes.js";
import { bufferSplits, queueModel } from "./single-router.js";

export const recmin: Study = {
  name: "recmin",
  summary: "Routers that split, merge and fold while traffic flows, to remove a bottleneck",
  source:
    'Logvinenko, "Optimierung von Networks-on-Chip mit Hilfe der dynamischen Rekonfiguration"',
  *run(lab) {
    for (const part of [cellTimeline, shapes, etaRanking, controllers, queueModel, bufferSplits])
      yield* part(lab);
  },
};
