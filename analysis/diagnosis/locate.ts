/**
 * Names faulty parts from a healthy network, its firmware and records of deliveries. It is told nothing else.
 *
 * Jams that can be traced are named first, however many there are. For what they leave unexplained, a suspect is any one
 * further fault under which every record could have come about. So a single fault that shows is always a suspect.
 */
import type { JamPosition } from "../../network/index.js";
import { sumBy } from "../../support/index.js";
import {
  type Delivery,
  Evidence,
  type Hypothesis,
  type Observed,
  allows,
  isSureToShow,
} from "./evidence.js";
import { type Fault, NO_JAMS, type PacketOutcomes, isCertain } from "./packet-outcomes.js";
import { isTraceable, traceJams } from "./trace.js";

export interface Suspect extends Fault {
  /** Of a dead part, where the records show whether firmware knew of it. */
  readonly hidden?: boolean;
}

/** Of the single faults of one kind, those that are sure to spoil some packet. */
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
  /** `located`: `found` is all. `ambiguous`: so is one of `suspects`. `several`: no one further fault explains the rest. */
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

/** Parts times inputs. Each part that firmware is told of needs it loaded again. */
const MOST_RELOADING = 2 ** 21;
const MOST_REROUTED = 2 ** 14;

const keyOf = ({ router, port, stuck }: Fault): string => [router, port, stuck].join();

/** `readsLive` says that the firmware's routes change with the failures that it is told of. */
export function locate(
  outcomes: PacketOutcomes,
  deliveries: readonly Delivery[],
  readsLive: boolean,
): Located {
  const distinct = new Map<string, Observed | undefined>();
  let ignored = 0;
  for (const { source, destination, arrived } of deliveries) {
    const [key, record] = [[source, destination, arrived].join(), { source, destination, arrived }];
    if (!distinct.has(key)) {
      const outcome = outcomes.of(record);
      distinct.set(key, isCertain(outcome, record) ? { ...record, outcome } : undefined);
    }
    if (!distinct.get(key)) ignored++;
  }
  const records = [...distinct.values()].filter((record) => record !== undefined);
  const method = isTraceable(outcomes.graph) ? "trace" : "routes";
  const traced = method === "trace" ? traceAllJams(outcomes, records) : [];
  const jams = new Map(traced.map(({ router, stuck }) => [router, stuck]));
  const healthy = new Evidence(outcomes, records, NO_JAMS);
  const evidence =
    jams.size === 0
      ? healthy
      : new Evidence(
          outcomes,
          records.map((record) => ({ ...record, outcome: outcomes.of(record, jams) })),
          jams,
        );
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

function traceAllJams(
  outcomes: PacketOutcomes,
  records: readonly Delivery[],
): { router: number; stuck: JamPosition }[] {
  const jams = records
    .flatMap(({ arrived, ...pair }) =>
      arrived === null || arrived === pair.destination
        ? []
        : [...traceJams(outcomes, pair, arrived)],
    )
    .map(([router, stuck]) => ({ router, stuck }));
  return [...new Map(jams.map((jam) => [keyOf(jam), jam])).values()].sort(
    (a, b) => a.router - b.router,
  );
}

function explain(evidence: Evidence, readsLive: boolean): Pick<Located, "verdict" | "suspects"> {
  const isOdd = ({ outcome, arrived }: Observed): boolean => !outcome.ends.has(arrived);
  const odd = evidence.records.filter(isOdd).length;
  if (odd === 0) return { verdict: "healthy", suspects: [] };
  const [dead, jammed] = [evidence.deadParts(), evidence.jammedSwitches()];
  const fitting = (hypotheses: readonly Hypothesis[]): Fault[] =>
    hypotheses
      .filter((each) => each.touched.filter(isOdd).length === odd && allows(each, each.touched))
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
  const partial = [...dead, ...jammed].filter(
    (each) =>
      each.touched.some((record) => isOdd(record) && allows(each, [record])) &&
      allows(
        each,
        each.touched.filter(({ arrived, destination }) => arrived === destination),
      ),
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
