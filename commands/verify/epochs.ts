/** An experiment may change its firmware, and lose links, as it runs. Each state that it can be in needs a proof. */
import {
  type DroppingOptions,
  type Progress,
  type Proof,
  type ProofOptions,
  findStranded,
  proveWithReplies,
  routersInUse,
  routesHold,
  withDropping,
} from "../../analysis/index.js";
import {
  type ExperimentInput,
  type Loadable,
  afterFailures,
  programName,
} from "../../experiments/index.js";
import { programsOf, termsOf } from "../../isa/index.js";
import { type Failure, isLossy, readsRoutes } from "../../network/index.js";
import { counted, grouped } from "../../support/index.js";

export interface Era {
  readonly program: Loadable;
  /** Those that have happened. */
  readonly failures: readonly Failure[];
  readonly options: ProofOptions;
  readonly proof: Proof;
}

/** The cycles in which a program may be routing. */
interface Tenure {
  readonly program: Loadable;
  /** It is not loaded before this one. */
  readonly from: number;
  /** It is certainly still there in this one, when its replacement begins. How long that takes depends on the traffic. */
  readonly until: number;
}

function tenuresOf(programs: readonly Loadable[], { reprogram = [] }: ExperimentInput): Tenure[] {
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

/** For a proof that holds, but that does not cover all that a run can do. */
export function leftUndecided(proof: Proof, undecided: string): Proof {
  const livelockFree = proof.livelock ? false : undefined;
  return { ...proof, undelivered: null, deadlockFree: null, livelockFree, undecided };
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

/** The routers that fail while the network runs, and that a program then in use sends packets through. */
export function* routersLostInUse(
  programs: readonly Loadable[],
  input: ExperimentInput,
  schedule: readonly Failure[],
  common: ProofOptions,
): Generator<Progress, Failure[]> {
  const lost: Failure[] = [];
  for (const { program, from, until } of tenuresOf(programs, input)) {
    const failing = schedule.filter(
      ({ port, cycle }) => port === undefined && cycle > from && cycle <= until,
    );
    const options = afterFailures(common, program, happenedBy(schedule, from));
    const routers = failing.map(({ router }) => router);
    const used = yield* routersInUse(program.image, program.topology, options, routers);
    lost.push(...failing.filter(({ router }) => used.includes(router)));
  }
  return lost;
}

/** The first era whose routes do not hold; or else the first that may livelock; or else the last. */
export function* proveEras(
  programs: readonly Loadable[],
  input: ExperimentInput,
  schedule: readonly Failure[],
  common: DroppingOptions,
  helpersFor: (program: Loadable, failures: readonly Failure[]) => ProofOptions["workers"],
): Generator<Progress, Era> {
  function* proveAt(program: Loadable, cycle: number): Generator<Progress, Era> {
    const { image, topology } = program;
    const failures = happenedBy(schedule, cycle);
    const options = afterFailures(common, program, failures);
    const workers = helpersFor(program, failures);
    let proof = yield* proveWithReplies(image, topology, { ...options, workers });
    if (isLossy(options) && routesHold(proof))
      proof = yield* withDropping(proof, image, topology, options);
    return { program, failures, options, proof };
  }

  /** Why the packets that are under way at a fault may not be safe, given the program's first era and its later ones. */
  function* doubtAtFaults(
    { program, from, until }: Tenure,
    eras: readonly Era[],
  ): Generator<Progress, string | undefined> {
    const cycles = faultCycles(schedule, from, Infinity);
    if (cycles.length === 0) return undefined;
    const proofs = eras.map(({ proof }) => proof);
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
    const { image, topology } = program;
    // A router that fails under this program is either not used, or among those that `routersLostInUse` gives.
    const rest = schedule.filter(
      ({ port, cycle }) => port !== undefined || cycle <= from || cycle > until,
    );
    if (rest.every(({ cycle }) => cycle <= from)) return undefined;
    const { outages } = afterFailures(common, program, rest);
    const stranded = outages && (yield* findStranded(image, topology, eras[0].options, outages));
    return (
      stranded &&
      `the routes hold before and after each fault, but a packet from terminal ${stranded.source} to terminal ${stranded.destination} that sets out before one can be left at router ${topology.nameOf(stranded.router)} with no link that works`
    );
  }

  const proven = new Map<Tenure, Era[]>();
  let last: Era | undefined;
  for (const tenure of tenuresOf(programs, input)) {
    const { program, from, until } = tenure;
    const eras: Era[] = [];
    for (const cycle of [from, ...faultCycles(schedule, from, until)]) {
      last = yield* proveAt(program, cycle);
      if (!routesHold(last.proof)) return last;
      eras.push(last);
    }
    proven.set(tenure, eras);
  }
  last = [...proven.values()].flat().find(({ proof }) => proof.livelock) ?? last;
  if (!last) throw new Error("an experiment has no program");
  const mixed = input.reprogram?.find(({ drain }) => drain === false);
  if (mixed)
    return {
      ...last,
      proof: leftUndecided(
        last.proof,
        `the routes of each program hold alone, but at cycle ${grouped(mixed.cycle)} the network is reprogrammed without a drain, and their packets mix`,
      ),
    };
  for (const [tenure, eras] of proven) {
    const doubt = yield* doubtAtFaults(tenure, eras);
    if (doubt) return { ...last, proof: leftUndecided(last.proof, doubt) };
  }
  return last;
}
