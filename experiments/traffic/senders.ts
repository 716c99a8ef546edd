/** Which terminals an experiment's traffic joins, for the pairs that a proof does not cover. */
import type { Host } from "../../formats/index.js";
import { type Demand, MOST_REDRAWS } from "../../network/index.js";
import { upTo } from "../../support/index.js";
import { type Roles, type Topology, isAmong } from "../../topology/index.js";
import type { Given } from "../plan/workload.js";
import { type Pair, pairsOf } from "./demand.js";
import { FlowSet } from "./flows.js";
import { listedPackets } from "./listed.js";
import { phasedDemand } from "./schedule.js";
import { syntheticOf } from "./spec.js";

/** A packet that is lost less often than this is not lost in any run that could be simulated. */
const NEGLIGIBLE = 2 ** -50;

export interface Senders {
  /** Of a machine. */
  readonly roles?: Roles;
  /** 1 for each terminal that has failed from the start. */
  readonly failed?: Int32Array;
}

/** A failed terminal sends nothing, and the others draw again when they draw one, but only so many times. */
function* pairsAfterRedraws(demand: Demand, failed: Int32Array): Generator<Pair> {
  const shares = demand.shares();
  const all = upTo(failed.length);
  for (const source of all.filter((terminal) => !failed[terminal])) {
    const destinations = all.filter((destination) => shares(source, destination) > 0);
    const total = (some: number[]): number =>
      some.reduce((sum, destination) => sum + shares(source, destination), 0);
    const missing = total(destinations.filter((each) => failed[each])) / total(destinations);
    const givesUp = missing ** MOST_REDRAWS > NEGLIGIBLE;
    for (const destination of destinations)
      if (givesUp || !failed[destination]) yield [source, destination];
  }
}

/** The source and destination of every packet that can be created, replies aside. A pair may come more than once. */
export function* pairsSent(
  given: Given,
  topology: Topology,
  host: Host,
  { roles, failed }: Senders,
): Generator<Pair> {
  const { terminals } = topology;
  const drawn = syntheticOf(given.traffic);
  if (!drawn) {
    for (const { source, destination } of listedPackets(given, topology, host))
      yield [source, destination];
  } else if (drawn.machine && roles) {
    const [processors, memories] = [roles.processors, roles.memories].map((range) =>
      upTo(terminals).filter((terminal) => isAmong(range, terminal)),
    );
    for (const source of processors) for (const memory of memories) yield [source, memory];
  } else if (drawn.flows) {
    yield* new FlowSet(drawn.flows, topology, given, host).pairs();
  } else {
    const [whole, , phases] = phasedDemand(drawn, topology, given, host);
    for (const demand of phases?.flatMap(({ demand, rate }) => (rate > 0 ? [demand] : [])) ?? [
      whole,
    ]) {
      // In a batch, a failed terminal must still send its share.
      yield* failed && !drawn.batch
        ? pairsAfterRedraws(demand, failed)
        : pairsOf(demand, upTo(terminals), terminals);
    }
  }
}

export function firstOf(
  pairs: Iterable<Pair>,
  isWanted: (pair: Pair) => boolean,
): Pair | undefined {
  for (const pair of pairs) if (isWanted(pair)) return pair;
  return undefined;
}
