/** A verification in one word. */
import { LOSS_REFUTES } from "./losses.js";
import type { VerifyResult } from "./verify.js";

export function verdictOf({
  passed,
  undelivered,
  cycle,
  livelock,
  losses,
  sameAs,
  anyFaults,
  expectations = [],
}: VerifyResult): "proven" | "failed" | "undecided" {
  const isRefuted =
    undelivered ||
    cycle ||
    livelock ||
    losses.some(({ kind }) => LOSS_REFUTES[kind]) ||
    sameAs?.same === false ||
    anyFaults?.failing.some(
      ({ undelivered, deadlockFree }) => undelivered || deadlockFree === false,
    ) ||
    expectations.some(({ met, found }) => !met && found !== null);
  return passed ? "proven" : isRefuted ? "failed" : "undecided";
}
