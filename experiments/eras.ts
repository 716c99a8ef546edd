/** An experiment may change its firmware, and lose links, as it runs. Each state that it can be in needs a proof. */
import {
  type Progress,
  type Proof,
  type ProofOptions,
  proveWithReplies,
} from "../analysis/index.js";
import { programsOf, termsOf } from "../isa/index.js";
import { type Failure, Outages, readsRoutes, sharesAmongWorking } from "../network/index.js";
import type { ExperimentInput } from "./experiment.js";
import type { Loadable } from "./firmware.js";

export interface Era {
  readonly program: Loadable;
  /** Those that have happened. */
  readonly failures: readonly Failure[];
  readonly options: ProofOptions;
  readonly proof: Proof;
}

/** Whether its routes change with the faults. */
export function readsLive({ image }: Loadable): boolean {
  const loaded = [...image.headers, ...programsOf(image).flatMap(({ constants }) => constants)];
  return (
    readsRoutes(image) ||
    loaded.some(({ value }) =>
      termsOf(value).some(({ kind, name }) => kind === "fact" && name === "live"),
    )
  );
}

/** The options once these failures have happened. */
export function afterFailures(
  common: ProofOptions,
  { topology }: Loadable,
  failures: readonly Failure[],
): ProofOptions {
  const happened = failures.map((failure) => ({ ...failure, cycle: 0 }));
  const outages = failures.length > 0 ? new Outages(topology.graph, happened) : undefined;
  // Flows and machines do not draw again for a terminal that has failed.
  const redraws = outages?.terminals.includes(1) && !common.flowParts && !common.roles;
  return {
    ...common,
    outages,
    ...(outages && redraws && { shares: sharesAmongWorking(common.shares, outages.terminals) }),
  };
}

/** The first era that is not proven; or else the last. */
export function* proveEras(
  programs: readonly Loadable[],
  { reprogram = [] }: ExperimentInput,
  schedule: readonly Failure[],
  common: ProofOptions,
  helpersFor: (program: Loadable, failures: readonly Failure[]) => ProofOptions["helpers"],
): Generator<Progress, Era> {
  const cycles = [...new Set([0, ...[...schedule, ...reprogram].map(({ cycle }) => cycle)])].sort(
    (a, b) => a - b,
  );
  const eras: Era[] = [];
  for (const cycle of cycles) {
    const failures = schedule.filter((failure) => failure.cycle <= cycle);
    // The earlier program still routes while the network drains.
    const [first, last] = [cycle - 1, cycle].map(
      (by) => reprogram.filter((change) => change.cycle <= by).length,
    );
    const hasLost = cycle === 0 || failures.some((failure) => failure.cycle === cycle);
    for (const program of programs.slice(hasLost ? first : first + 1, last + 1)) {
      const { image, topology } = program;
      const options = afterFailures(common, program, failures);
      const helpers = helpersFor(program, failures);
      const era = {
        program,
        failures,
        options,
        proof: yield* proveWithReplies(image, topology, { ...options, helpers }),
      };
      if (era.proof.undelivered !== 0 || !era.proof.deadlockFree) return era;
      eras.push(era);
    }
  }
  const last = eras[eras.length - 1];
  const mixed = reprogram.find(({ drain }) => drain === false);
  const late = schedule.find(({ cycle }) => cycle > 0);
  // Otherwise a fault only takes dependencies away from a graph that had no cycle.
  const changesRoutes = eras.some(
    ({ program, proof }) => readsLive(program) || proof.method === "escape channels",
  );
  const undecided =
    (mixed &&
      `each program is proven alone, but at cycle ${mixed.cycle} the network is reprogrammed without a drain, and their packets mix`) ||
    (late &&
      changesRoutes &&
      `it is proven before and after each fault, but at cycle ${late.cycle} packets that were routed before one mix with the rest`);
  return undecided
    ? { ...last, proof: { ...last.proof, undelivered: null, deadlockFree: null, undecided } }
    : last;
}
