import { verify } from "../../commands/verify/verify.js";
import type { Lab } from "../lab.js";
import { type Findings, type Study, byReference, claim } from "../study.js";
import { countFindings } from "./counts.js";
import { throughputFindings } from "./throughput.js";

/** A configuration, its classes, and whether it is free of deadlock. */
const PROOFS = [
  ["optimal", 1, true],
  ["up-down", 1, true],
  ["crossed", 1, false],
  ["crossed", 2, true],
] as const;

function* deadlockChecks(lab: Lab, n: number): Findings {
  for (const [twins, twinClasses, isFree] of PROOFS) {
    const experiment = { network: `fat-tree:k=4,n=${n}`, twins, twinClasses, vcs: twinClasses };
    const { passed, cycle } = verify(lab.keep(`proof-${n}-${twins}-${twinClasses}`, experiment));
    yield claim(
      `k = 4, n = ${n}: ${twins} with ${twinClasses > 1 ? "two classes" : "one class"} ${isFree ? "is proven" : "has a cycle"}`,
      isFree ? passed : cycle !== undefined,
      byReference("reference calculation"),
    );
  }
}

export const combinedSwitches: Study = {
  name: "combined-switches",
  summary: "Which ports belong together when a fat tree's switches are built from two chips",
  source:
    'Villar, Andújar, Sánchez, Alfaro and Duato, "An Alternative for Building High-Radix Switches: Formalization and Configuration Methodology"',
  *run(lab) {
    yield* countFindings(lab);
    yield* throughputFindings(lab);
    for (const n of [2, 3]) yield* deadlockChecks(lab, n);
  },
};
