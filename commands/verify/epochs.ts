/** An experiment may change its firmware, and lose links, as it runs. Each state that it can be in needs a proof. */
import {
  type DroppingOptions,
  type Progress,
  type Proof,
  type ProofOptions,
  findStranded,
  leftUndecided,
  proveWithReplies,
  routersInUse,
  routesHold,
  withDropping,
  withinLimits,
} from "../../analysis/index.js";
import {
  type ExperimentInput,
  type Loadable,
  afterFailures,
  programName,
} from "../../experiments/index.js";
import { listPrograms, listTerms } from "../../isa/index.js";
import { type Failure, isLossy, readsRoutes } from "../../network/index.js";
import { counted, grouped } from "../../support/index.js";

/** A stretch of a run with one program and one set of failures, and its proof. */
export interface FirmwareEpoch {
  readonly program: Loadable;
  /** The failures that have happened so far. */
  readonly failures: readonly Failure[];
  readonly options: ProofOptions;
  readonly proof: Proof;
}

/** The cycles in which a program may be routing. */
interface ProgramPeriod {
  readonly program: Loadable;
  /** The earliest cycle in which it can be loaded. */
  readonly from: number;
  /** The cycle in which its replacement begins. It may still route after that, for as long as the drain takes. */
  readonly until: number;
}

function programPeriods(
  programs: readonly Loadable[],
  { reprogram = [] }: ExperimentInput,
): ProgramPeriod[] {
  return programs.map((program, at) => ({
    program,
    from: at > 0 ? reprogram[at - 1].cycle : 0,
    until: reprogram.at(at)?.cycle ?? Infinity,
  }));
}

const happenedBy = (schedule: readonly Failure[], cycle: number): Failure[] =>
  schedule.filter((failure) => failure.cycle <= cycle);

/** The cycles after `from`, and up to `until`, in which something fails. */
const faultCycles = (schedule: readonly Failure[], from: number, until: number): number[] =>
  [...new Set(schedule.map(({ cycle }) => cycle))].filter((at) => at > from && at <= until);

/** Whether the program's routes change with the faults. */
export function readsLive({ image }: Loadable): boolean {
  const loaded = [...image.headers, ...listPrograms(image).flatMap(({ constants }) => constants)];
  return (
    readsRoutes(image) ||
    loaded.some(({ value }) =>
      listTerms(value).some(({ kind, name }) => kind === "fact" && name === "live"),
    )
  );
}

/** The routers that fail while the network runs, and that a program then in use sends packets through. With a `limit`, there may be more. */
export function* routersLostInUse(
  programs: readonly Loadable[],
  input: ExperimentInput,
  schedule: readonly Failure[],
  common: ProofOptions,
): Generator<Progress, { lost: Failure[]; limit?: string }> {
  const lost: Failure[] = [];
  let limit: string | undefined;
  for (const { program, from, until } of programPeriods(programs, input)) {
    const failing = schedule.filter(
      ({ port, cycle }) => port === undefined && cycle > from && cycle <= until,
    );
    const options = afterFailures(common, program, happenedBy(schedule, from));
    const routers = failing.map(({ router }) => router);
    const search = yield* routersInUse(program, options, routers);
    lost.push(...failing.filter(({ router }) => search.used.includes(router)));
    limit ??= search.limit;
  }
  return { lost, limit };
}

/** Returns the first epoch whose routes do not hold; or else the first that may livelock; or else the last. */
export function* proveEpochs(
  programs: readonly Loadable[],
  input: ExperimentInput,
  schedule: readonly Failure[],
  common: DroppingOptions,
  workersFor: (program: Loadable, failures: readonly Failure[]) => ProofOptions["workers"],
): Generator<Progress, FirmwareEpoch> {
  function* proveAt(program: Loadable, cycle: number): Generator<Progress, FirmwareEpoch> {
    const failures = happenedBy(schedule, cycle);
    const options = afterFailures(common, program, failures);
    const workers = workersFor(program, failures);
    let proof = yield* proveWithReplies(program, { ...options, workers });
    if (isLossy(options) && routesHold(proof)) proof = yield* withDropping(proof, program, options);
    return { program, failures, options, proof };
  }

  /** Why the packets that are under way at a fault may not be safe, given the program's first epoch and its later ones. */
  function* doubtAtFaults(
    { program, from, until }: ProgramPeriod,
    epochs: readonly FirmwareEpoch[],
  ): Generator<Progress, string | undefined> {
    const cycles = faultCycles(schedule, from, Infinity);
    if (cycles.length === 0) return undefined;
    const proofs = epochs.map(({ proof }) => proof);
    for (const cycle of faultCycles(schedule, until, Infinity)) {
      const { proof } = yield* proveAt(program, cycle);
      proofs.push(proof);
      if (routesHold(proof)) continue;
      const finding = proof.undelivered
        ? `fails for ${counted(proof.undelivered, "pair")} of terminals`
        : proof.cycle
          ? "may deadlock"
          : "cannot be settled";
      return `${programName(program.embedded)} goes on routing from cycle ${grouped(until)} until the network has drained and the next program is loaded, and the proof cannot tell how long that takes. It may still be there at the fault of cycle ${grouped(cycle)}, after which it ${finding}`;
    }
    // Otherwise a fault only takes dependencies away from a graph that had no cycle.
    if (readsLive(program) || proofs.some(({ method }) => method === "escape channels"))
      return `the routes hold before and after each fault, but at cycle ${grouped(cycles[0])} packets that were routed before one mix with the rest`;
    // A router that fails under this program is either not used, or among those that `routersLostInUse` gives.
    const rest = schedule.filter(
      ({ port, cycle }) => port !== undefined || cycle <= from || cycle > until,
    );
    if (rest.every(({ cycle }) => cycle <= from)) return undefined;
    const { outages } = afterFailures(common, program, rest);
    const stranded = outages && (yield* findStranded(program, epochs[0].options, outages));
    return (
      stranded &&
      `the routes hold before and after each fault, but a packet from terminal ${stranded.source} to terminal ${stranded.destination} that sets out before one can be left at router ${program.topology.nameOf(stranded.router)} with no link that works`
    );
  }

  const proven = new Map<ProgramPeriod, FirmwareEpoch[]>();
  let last: FirmwareEpoch | undefined;
  for (const period of programPeriods(programs, input)) {
    const { program, from, until } = period;
    const epochs: FirmwareEpoch[] = [];
    for (const cycle of [from, ...faultCycles(schedule, from, until)]) {
      last = yield* proveAt(program, cycle);
      if (!routesHold(last.proof)) return last;
      epochs.push(last);
    }
    proven.set(period, epochs);
  }
  last = [...proven.values()].flat().find(({ proof }) => proof.livelock) ?? last;
  if (!last) throw new Error("an experiment has no program");
  const mixed = input.reprogram?.find(({ drain }) => drain === false);
  if (mixed) {
    const doubt = `the routes of each program hold alone, but at cycle ${grouped(mixed.cycle)} the network is reprogrammed without a drain, and their packets mix`;
    return { ...last, proof: leftUndecided(last.proof, doubt) };
  }
  for (const [period, epochs] of proven) {
    const { found, limit } = yield* withinLimits(doubtAtFaults(period, epochs));
    const doubt = found ?? limit;
    if (doubt) return { ...last, proof: leftUndecided(last.proof, doubt) };
  }
  return last;
}
