/** What a study's checks come to. */
import type { Check } from "./study.js";

/** Counts of checks. */
export interface Agreement {
  /** The paper's own figures and claims. */
  readonly paperMet: number;
  readonly paperNotMet: number;
  /** Those against a reference, which test Flitwork and say nothing of the paper. */
  readonly referenceMet: number;
  readonly referenceNotMet: number;
}

export function countAgreement(checks: readonly Check[]): Agreement {
  const count = (against: Check["against"], pass: boolean): number =>
    checks.filter((each) => each.against === against && each.pass === pass).length;
  return {
    paperMet: count("paper", true),
    paperNotMet: count("paper", false),
    referenceMet: count("reference", true),
    referenceNotMet: count("reference", false),
  };
}

/** A known disagreement with the paper is a finding of the study. Any other miss suggests a fault in Flitwork. */
export function isUnexpectedMiss({ pass, against, cause }: Check): boolean {
  return !pass && (against === "reference" || cause === undefined);
}
