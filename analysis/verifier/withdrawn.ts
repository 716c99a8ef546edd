/** A proof whose routes hold may still not cover all that a run can do. */
import { Undecidable } from "../../emulator/index.js";
import type { Progress } from "./parallel.js";
import type { Proof } from "./proof.js";

/** Withdraws the verdict of such a proof. */
export function leftUndecided(proof: Proof, undecided: string): Proof {
  const livelockFree = proof.livelock ? false : undefined;
  return { ...proof, undelivered: null, deadlockFree: null, livelockFree, undecided };
}

/** Gives the result of a further search, or the limit that it has met. It goes pair by pair, so it can meet one that sets did not. */
export function* withinLimits<Result>(
  search: Generator<Progress, Result>,
): Generator<Progress, { readonly found?: Result; readonly limit?: string }> {
  try {
    return { found: yield* search };
  } catch (error) {
    if (!(error instanceof Undecidable)) throw error;
    return { limit: error.message };
  }
}
