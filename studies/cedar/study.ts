import type { Study } from "../study.js";
import {
  contentionCheck,
  elementChecks,
  fractionChecks,
  identityChecks,
  routeChecks,
  traceChecks,
} from "./exact.js";
import { SIZES } from "./setup.js";
import {
  memoryBoundChecks,
  modelFindings,
  networkBoundFindings,
  orderFindings,
  tuningChecks,
} from "./vectors.js";

export const cedar: Study = {
  name: "cedar",
  summary: "Vector prefetches through Cedar's two omega networks and its interleaved memories",
  source:
    'Conte, "The Simulation and Tuning of the Global Memory Subsystem of a Multiprocessor", 1988',
  *run(lab) {
    yield* elementChecks(lab);
    yield* traceChecks(lab);
    yield* contentionCheck(lab);
    for (const size of SIZES) yield* routeChecks(size);
    yield* identityChecks(lab);
    yield* fractionChecks(lab);
    yield* memoryBoundChecks(lab);
    yield* tuningChecks(lab);
    yield* modelFindings(lab);
    yield* networkBoundFindings(lab);
    yield* orderFindings(lab);
  },
};
