import type { Study } from "../study.js";
import { exampleChecks, noParkingCheck, routeChecks, unloadedChecks } from "./exact.js";
import { loadedFindings } from "./loaded.js";

export const hwcr: Study = {
  name: "hwcr",
  summary: "Hybrid wormhole and cut-through switching on a bidirectional multistage network",
  source:
    'Jang, "Performance evaluation of bidirectional MIN using hierarchical buffering scheme on non-uniform traffic under HWCR", 2001',
  *run(lab) {
    yield* routeChecks(lab, 5, 2);
    yield* routeChecks(lab, 3, 3);
    yield* routeChecks(lab, 2, 4);
    yield* exampleChecks();
    yield* unloadedChecks(lab);
    yield* noParkingCheck(lab);
    yield* loadedFindings(lab);
  },
};
