/** `verify --fault-seeds`: a proof for each set of failed links that a sweep with that flag runs on. */
import { type VerifyResult, verdictOf } from "../../../commands/verify/verify-result.js";
import { flagOf } from "../../../reports/index.js";
import { InputError, aligned, counted, grouped } from "../../../support/index.js";
import { parseValues } from "../sweep/axes.js";
import type { Flags } from "./table.js";

export type SeededProof = VerifyResult & { readonly faultSeed: string | number };

export function proveEachSet(
  seeds: string,
  flags: Flags,
  prove: (flags: Flags) => VerifyResult,
): SeededProof[] {
  const clash = ["faultSeed", "witness", "svg", "dot"].find((name) => flags[name] !== undefined);
  if (clash)
    throw new InputError(
      `${flagOf(clash)} is for one proof; give it with --fault-seed N, and leave out --fault-seeds`,
    );
  return [...new Set(parseValues("--fault-seeds", seeds, true))].map((faultSeed) => ({
    faultSeed,
    ...prove({ ...flags, faultSeed: String(faultSeed) }),
  }));
}

export function faultSetsReport(proofs: readonly SeededProof[]): string[] {
  const [{ program, network, pairs }] = proofs;
  const failing = proofs.filter(({ passed }) => !passed);
  const sets = counted(proofs.length, "set of failed links", "sets of failed links");
  const verdicts = proofs.map(verdictOf);
  const rows = proofs.map(({ faultSeed, undelivered, deadlockFree, failures }, at) => [
    String(faultSeed),
    undelivered === null ? "undecided" : `${grouped(undelivered)} of ${grouped(pairs)}`,
    deadlockFree === null ? "undecided" : deadlockFree ? "impossible" : "not ruled out",
    [...new Set(failures.map(({ kind }) => kind))].join(", ") || verdicts[at],
  ]);
  return [
    failing.length === 0
      ? `proven: ${program} on ${network}, for ${sets}`
      : `${verdicts.includes("failed") ? "failed" : "undecided"}: ${program} on ${network}, for ${grouped(failing.length)} of ${sets}`,
    "",
    ...aligned([["Fault seed", "Pairs that can lose a packet", "Deadlock", ""], ...rows], [0, 1]),
    ...(failing.length > 0
      ? ["", `To see why, give --fault-seed ${failing[0].faultSeed} in place of --fault-seeds.`]
      : []),
  ];
}
