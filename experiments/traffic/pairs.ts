/** Terminals, and the pairs of them that traffic joins. */
import { type Demand, MOST_REDRAWS } from "../../network/index.js";
import { type FieldPath, InputError, quote, sumBy, upTo } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";

/** A packet that is lost less often than this is not lost in any run that could be simulated. */
const NEGLIGIBLE = 2 ** -50;

export function checkTerminal(
  terminal: unknown,
  { terminals, name }: Topology,
  field: FieldPath,
): void {
  if (Number.isInteger(terminal) && Number(terminal) >= 0 && Number(terminal) < terminals) return;
  throw new InputError(
    `there is no terminal ${quote(terminal)} in ${name}, whose terminals are 0–${terminals - 1}`,
    field,
  );
}

export type Pair = readonly [source: number, destination: number];

/** Each of these sources, with each terminal that it can send to. */
export function* listPairs(
  demand: Demand,
  sources: readonly number[],
  terminals: number,
): Generator<Pair> {
  const shares = demand.shares();
  for (const source of sources)
    for (let destination = 0; destination < terminals; destination++)
      if (shares(source, destination) > 0) yield [source, destination];
}

/** A failed terminal sends nothing, and the others draw again when they draw one, but only so many times. */
export function* pairsAfterRedraws(demand: Demand, failed: Int32Array): Generator<Pair> {
  const shares = demand.shares();
  const all = upTo(failed.length);
  for (const source of all.filter((terminal) => !failed[terminal])) {
    const destinations = all.filter((destination) => shares(source, destination) > 0);
    const total = (some: number[]): number =>
      sumBy(some, (destination) => shares(source, destination));
    const missing = total(destinations.filter((each) => failed[each])) / total(destinations);
    const givesUp = missing ** MOST_REDRAWS > NEGLIGIBLE;
    for (const destination of destinations)
      if (givesUp || !failed[destination]) yield [source, destination];
  }
}

export function findPair(
  pairs: Iterable<Pair>,
  isWanted: (pair: Pair) => boolean,
): Pair | undefined {
  for (const pair of pairs) if (isWanted(pair)) return pair;
  return undefined;
}
