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
  unreproduced,
} from "./vectors.js";

export const cedar: Study = {
  name: "cedar",
  summary: "Vector prefetches through Cedar's two omega networks and its interleaved memories",
  source:
    'Conte, "The Simulation and Tuning of the Global Memory Subsystem of a Multiprocessor", 1988',
  *run(lab) {
    const checks = [
      ...(yield* elementChecks(lab)),
      ...traceChecks(lab),
      yield* contentionCheck(lab),
      ...SIZES.flatMap(routeChecks),
      ...(yield* identityChecks(lab)),
      ...fractionChecks(lab),
      ...(yield* memoryBoundChecks(lab)),
    ];
    const model = yield* modelFindings(lab);
    const bound = yield* networkBoundFindings(lab);
    const orders = yield* orderFindings(lab);
    const parts = [model, bound, orders, yield* unreproduced(lab, bound.fast, model.error)];
    return {
      checks: [...checks, ...parts.flatMap((part) => part.checks)],
      tables: parts.flatMap(({ tables }) => tables),
      figures: parts.flatMap(({ figures = [] }) => figures),
    };
  },
};
