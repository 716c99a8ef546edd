/** A network in which a blocked port lends its priority to the queue in its way. */
import type { Study } from "../study.js";
import { inversion, worstDelay } from "./probes.js";
import { emptyNetwork, ordering, queueOrder, structure } from "./structure.js";
import { uniform } from "./uniform.js";

export const coda: Study = {
  name: "coda",
  summary: "Priority forwarding, which bounds the delay of urgent packets",
  source:
    'Toda, Nishida, Shimada and Yamaguchi, "The Real-Time Parallel Architecture CODA – Interconnection Network"',
  *run(lab) {
    for (const part of [structure, emptyNetwork, queueOrder, ordering]) yield* part(lab);
    for (const part of [inversion, worstDelay, uniform]) yield* part(lab);
  },
};
