/**
 * Names faulty parts from a healthy network, its firmware and records of deliveries. It is told nothing else.
 *
 * Jams that can be traced are named first, however many there are. For what they leave unexplained, a suspect is any one
 * further fault under which every record could have come about. So a single fault that shows is always a suspect.
 */
import { InputError, counted, sumBy } from "../../support/index.js";
import {
  type Delivery,
  Evidence,
  type Hypothesis,
  type Observed,
  allows,
  isSureToShow,
} from "./evidence.js";
import {
  type Fault,
  type Jams,
  NO_JAMS,
  type PacketOutcome,
  type PacketOutcomes,
  type Pair,
  isCertain,
} from "./packet-outcomes.js";
import { isTraceable, traceJams } from "./trace.js";

export interface Suspect extends Fault {
  /** Whether a dead part was hidden from the firmware, if the records show that. */
  readonly hidden?: boolean;
}

/** How many single faults of one kind are sure to affect some packet. */
export interface Covered {
  readonly covered: number;
  readonly total: number;
}

export interface Coverage {
  readonly jams: Covered;
  /** Dead, and hidden from the firmware. */
  readonly links: Covered;
  readonly routers: Covered;
  /** Dead links and routers, for firmware that changes its routes when told. `null` if there are too many to try. */
  readonly known?: Covered | null;
}

export interface Located {
  /** `located`: `found` explains everything. `ambiguous`: one of `suspects` is faulty too. `several`: one more fault is not enough. */
  readonly verdict: "healthy" | "located" | "ambiguous" | "several";
  /** `trace` finds any number of jams; `routes` supposes one fault. */
  readonly method: "trace" | "routes";
  readonly found: readonly Suspect[];
  readonly suspects: readonly Suspect[];
  readonly coverage: Coverage;
  /** The faults that these packets are not sure to show. */
  readonly uncovered: readonly Suspect[];
  /** Records that are left out, as the healthy network may fail to deliver them too. */
  readonly ignored: number;
}

/** Limits on parts times inputs, and on packets routed again: each known fault reloads the firmware. */
const MOST_RELOADING = 2 ** 21;
const MOST_REROUTED = 2 ** 14;

type Jam = Required<Pick<Fault, "router" | "stuck">>;

/** About what an outcome takes, with its places in the `Evidence`. */
const bytesOf = ({ turns, may, must }: PacketOutcome): number =>
  1024 + 80 * turns.length + 64 * (may.size + (must === may ? 0 : must.size));

const keyOf = ({ router, port, stuck }: Fault): string => [router, port, stuck].join();

/** `readsLive` says that the firmware's routes change with the failures that it is told of. */
export function locate(
  outcomes: PacketOutcomes,
  deliveries: readonly Delivery[],
  readsLive: boolean,
  memoryBytes: number,
): Located {
  let bytes = 0;
  const keptOutcome = (pair: Pair, jams?: Jams): PacketOutcome => {
    const outcome = outcomes.of(pair, jams);
    bytes += bytesOf(outcome);
    if (bytes <= memoryBytes) return outcome;
    throw new InputError(
      `the routes of ${counted(deliveries.length, "packet")} on ${outcomes.topology.name} do not fit in the memory that is available; use a smaller network or fewer packets`,
    );
  };
  const distinct = new Map<string, Observed | undefined>();
  let ignored = 0;
  for (const { source, destination, arrived } of deliveries) {
    const [key, record] = [[source, destination, arrived].join(), { source, destination, arrived }];
    if (!distinct.has(key)) {
      const outcome = keptOutcome(record);
      distinct.set(key, isCertain(outcome, record) ? { ...record, outcome } : undefined);
    }
    if (!distinct.get(key)) ignored++;
  }
  const records = [...distinct.values()].filter((record) => record !== undefined);
  const method = isTraceable(outcomes.graph) ? "trace" : "routes";
  const traced = method === "trace" ? traceAllJams(outcomes, records) : [];
  const jams = new Map(traced.map(({ router, stuck }) => [router, stuck]));
  const healthy = new Evidence(outcomes, records, NO_JAMS);
  const underJams = (record: Observed): Observed => ({
    ...record,
    outcome: keptOutcome(record, jams),
  });
  const evidence = jams.size === 0 ? healthy : new Evidence(outcomes, records.map(underJams), jams);
  const { verdict, suspects } = explain(evidence, readsLive && jams.size === 0);
  const isOne = verdict === "located";
  return {
    verdict: verdict === "healthy" && traced.length > 0 ? "located" : verdict,
    method,
    found: isOne ? [...traced, ...suspects] : traced,
    suspects: isOne ? [] : suspects,
    ...measureCoverage(outcomes, healthy, readsLive),
    ignored,
  };
}

function traceAllJams(outcomes: PacketOutcomes, records: readonly Delivery[]): Jam[] {
  const jams = new Map<string, Jam>();
  for (const { arrived, ...pair } of records) {
    if (arrived === null || arrived === pair.destination) continue;
    for (const [router, stuck] of traceJams(outcomes, pair, arrived))
      jams.set(keyOf({ router, stuck }), { router, stuck });
  }
  return [...jams.values()].sort((a, b) => a.router - b.router);
}

function explain(evidence: Evidence, readsLive: boolean): Pick<Located, "verdict" | "suspects"> {
  const isUnexplained = ({ outcome, arrived }: Observed): boolean => !outcome.ends.has(arrived);
  const unexplained = evidence.records.filter(isUnexplained).length;
  if (unexplained === 0) return { verdict: "healthy", suspects: [] };
  const [dead, jammed] = [evidence.deadParts(), evidence.jammedSwitches()];
  const fitting = (hypotheses: readonly Hypothesis[]): Fault[] =>
    hypotheses
      .filter(
        (each) =>
          each.touched.filter(isUnexplained).length === unexplained && allows(each, each.touched),
      )
      .map(({ fault }) => fault);
  const hidden = new Set(fitting(dead));
  const known = new Set(fitting(evidence.knownParts(readsLive)));
  const suspects = [
    ...[...new Set([...hidden, ...known])].map((fault) =>
      hidden.has(fault) && known.has(fault) ? fault : { ...fault, hidden: hidden.has(fault) },
    ),
    ...fitting(jammed),
  ];
  if (suspects.length > 0)
    return { verdict: suspects.length > 1 ? "ambiguous" : "located", suspects };
  // Each of these accounts for some packet, and none that was delivered speaks against it.
  const isDelivered = ({ arrived, destination }: Observed): boolean => arrived === destination;
  const partial = [...dead, ...jammed].filter(
    (each) =>
      each.touched.some((record) => isUnexplained(record) && allows(each, [record])) &&
      allows(each, each.touched.filter(isDelivered)),
  );
  return { verdict: "several", suspects: partial.map(({ fault }) => fault) };
}

function measureCoverage(
  { links, parts, graph }: PacketOutcomes,
  evidence: Evidence,
  readsLive: boolean,
): Pick<Located, "coverage" | "uncovered"> {
  const uncovered = new Map<string, Suspect>();
  const count = (hypotheses: readonly Hypothesis[], label?: Pick<Suspect, "hidden">): Covered => {
    const missed = hypotheses.filter((each) => !isSureToShow(each));
    for (const { fault } of missed)
      if (!uncovered.has(keyOf(fault))) uncovered.set(keyOf(fault), { ...fault, ...label });
    return { covered: hypotheses.length - missed.length, total: hypotheses.length };
  };
  const dead = evidence.deadParts();
  const known = readsLive ? evidence.knownParts(true) : [];
  const isQuick =
    parts.length * graph.inputPeer.length <= MOST_RELOADING &&
    sumBy(known, ({ touched }) => touched.length) <= MOST_REROUTED;
  const coverage = {
    jams: count(evidence.jammedSwitches()),
    links: count(dead.slice(0, links)),
    routers: count(dead.slice(links)),
    ...(readsLive && { known: isQuick ? count(known, { hidden: false }) : null }),
  };
  return { coverage, uncovered: [...uncovered.values()] };
}
