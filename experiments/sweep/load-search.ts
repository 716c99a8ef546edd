/** Chooses a curve's loads: it closes in on saturation, which puts points where the curve bends, and then fills in below. */
import { toDigits } from "../../support/index.js";
import { findCeiling, isRefused, likelyRange, findSaturation } from "./saturation.js";
import type { CurveRow } from "./sweep-result.js";
import type { Trial } from "./trial.js";

/** Gives the row of a load, or nothing if one of its runs failed. A load that is run again loses its earlier row. */
export type RunAt = (load: number, trial: Trial) => Promise<CurveRow | undefined>;

export interface SearchedCurve {
  /** A load that is probably too much, where the search begins. */
  readonly ceiling: number;
  /** Its runs decide their own length. Otherwise every trial of a load is the same. */
  readonly hasEffort?: boolean;
}

/** The search ends when the likely range of saturation is this share of it. */
const PRECISION = 0.03;
const MOST_ROUNDS = 12;
const LOAD_DIGITS = 3;
/** Shares of the saturation load that should each have a point near them. */
const WANTED = [0.05, 0.25, 0.5, 0.7, 0.82, 0.9, 0.95];
/** Multiples of it that are tried in turn, until one is known to be too much. */
const ABOVE = [1.04, 1.1, 1.25];
/** A network has collapsed if overload leaves it accepting less than this share of what it had carried. */
const COLLAPSE = 0.85;

/** Near saturation a run would spend all that it may, though the search needs only to know which way its backlog tends. */
const BRIEF = { effort: 1 / 16 };

/** Once saturation is known: the trial for a load at this share of it. */
const trialAt = (share: number): typeof BRIEF =>
  share > 0.93 ? BRIEF : { effort: share > 0.8 ? 1 / 8 : 1 };

/** Loads that can be run at the same time. */
interface Round {
  readonly loads: readonly number[];
  readonly trial: Trial;
}

/** Decides which loads to run next, from the rows so far. It runs nothing itself. */
export class SaturationSearch {
  /** In order of load. */
  rows: CurveRow[] = [];
  readonly tried = new Set<number>();
  /** Some run has failed, so no more are started. */
  hasFailed = false;

  constructor(private readonly curve: SearchedCurve) {}

  /** The saturation load; or if the rows do not show one, the nearest load that they do show. */
  get estimate(): number {
    const [lower, upper] = likelyRange(this.rows);
    return findSaturation(this.rows).load ?? (lower || Math.min(upper, this.curve.ceiling));
  }

  /** The caller runs each round's loads, and records their rows, before it takes the next round. */
  *rounds(): Generator<Round, void> {
    yield* this.narrow();
    yield* this.checkEndurance();
  }

  record(load: number, row: CurveRow | undefined): void {
    this.tried.add(load);
    this.hasFailed ||= !row || row.status === "faulted";
    const others = this.rows.filter(({ offeredLoad }) => offeredLoad !== load);
    this.rows = [...others, ...(row ? [row] : [])].sort((a, b) => a.offeredLoad - b.offeredLoad);
  }

  /** Rounds these loads, and keeps those that have not been tried. They then count as tried. */
  takeNew(loads: readonly number[]): number[] {
    return loads
      .map((load) => toDigits(load, LOAD_DIGITS))
      .filter((load) => load > 0 && this.tried.size < this.tried.add(load).size);
  }

  /** Narrows the range in which saturation lies. Each round tries two loads, so that two cores are used. */
  private *narrow(): Generator<Round, void> {
    const { ceiling } = this.curve;
    yield { loads: this.takeNew([0.75 * ceiling, 0.5 * ceiling]), trial: BRIEF };
    for (let round = 0; round < MOST_ROUNDS && !this.hasFailed; round++) {
      const [lower, upper] = likelyRange(this.rows);
      if (lower === 1 || upper - lower <= PRECISION * lower) return;
      const highest = Math.max(...this.tried);
      const top = Math.min(1, Math.max(ceiling, 1.4 * highest));
      const gap = upper - lower;
      const loads = this.takeNew(
        upper === Infinity ? [top, (highest + top) / 2] : [lower + (2 * gap) / 3, lower + gap / 3],
      );
      if (loads.length === 0) return;
      yield { loads, trial: BRIEF };
    }
  }

  /**
   * A network that collapses under overload, as a ring does, can carry a load for a long time before a chance pile-up
   * tips it over for good. So this steps down from where short runs put saturation, until a load lasts out a long run.
   */
  private *checkEndurance(): Generator<Round, void> {
    const accepted = (isSaturated: boolean): number[] =>
      this.rows.flatMap((row) =>
        (row.status === "saturated") === isSaturated ? [row.acceptedLoad] : [],
      );
    const collapses = Math.min(...accepted(true)) < COLLAPSE * Math.max(0, ...accepted(false));
    if (!collapses || !this.curve.hasEffort) return;
    for (let round = 0; round < MOST_ROUNDS && !this.hasFailed; round++) {
      const [, upper] = likelyRange(this.rows);
      const loads = [1 - PRECISION, 1 - 2 * PRECISION].map((share) =>
        toDigits(share * upper, LOAD_DIGITS),
      );
      yield { loads, trial: "endurance" };
      if (likelyRange(this.rows)[1] > loads[1]) return;
    }
  }
}

/** Finds saturation, and then runs the loads that a curve needs below it and just above it. */
export async function searchLoads(curve: SearchedCurve, runAt: RunAt): Promise<void> {
  const search = new SaturationSearch(curve);
  const runAll = (loads: readonly number[], trial: Trial): Promise<unknown> =>
    Promise.all(loads.map(async (load) => search.record(load, await runAt(load, trial))));
  for (const { loads, trial } of search.rounds()) await runAll(loads, trial);
  if (search.hasFailed) return;

  const [lower, upper] = likelyRange(search.rows);
  const limit = search.estimate;
  const isNearPoint = (share: number): boolean =>
    [...search.tried].some(
      (each) => Math.abs(each / limit - share) < Math.min(0.08, share / 2, (1 - share) / 3),
    );
  const missing = lower > 0 ? WANTED.filter((share) => !isNearPoint(share)).reverse() : [];
  const unsettled = search.rows.filter(
    ({ status, offeredLoad }) =>
      curve.hasEffort && status === "inconclusive" && trialAt(offeredLoad / limit) !== BRIEF,
  );
  // This reads only the rows above the limit, so it does not depend on what is being run below.
  const confirmOverload = async (): Promise<void> => {
    for (const load of ABOVE.map((multiple) => Math.min(1, multiple * limit))) {
      const refused = search.rows.filter((row) => row.offeredLoad >= limit && isRefused(row));
      if (findCeiling(refused) <= load) return;
      await runAll(search.takeNew([load]), BRIEF);
    }
  };
  await Promise.all([
    ...unsettled.map(({ offeredLoad }) => runAll([offeredLoad], trialAt(offeredLoad / limit))),
    ...missing.map((share) => runAll(search.takeNew([share * limit]), trialAt(share))),
    upper < Infinity && confirmOverload(),
  ]);
}
