/** Source routes that leave a choice to each switch, against routes that leave none. */
import type { Study } from "../study.js";
import { curveFindings } from "./curves.js";
import { headerFindings } from "./headers.js";
import { throughputFindings } from "./throughput.js";
import { waitingFindings } from "./waiting.js";

export const adaptiveSourceRouting: Study = {
  name: "adaptive-source-routing",
  summary: "Source routes that leave each switch a set of ports to choose from",
  source:
    'Aydogan, Stunkel, Aykanat and Abali, "Adaptive Source Routing in Multistage Interconnection Networks"',
  *run(lab) {
    yield* headerFindings(lab);
    yield* waitingFindings(lab);
    yield* throughputFindings(lab);
    yield* curveFindings(lab);
  },
};
