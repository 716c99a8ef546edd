/** Chooses a curve's loads: it closes in on saturation, which puts points where the curve bends, and then fills in below. */
import { toDigits } from "../../support/index.js";
import { isRefused, likelyRange, saturationOf } from "./saturation.js";
import type { CurveRow } from "./summary.js";

/** About how many loads a search tries. */
export const EXPECTED_LOADS = 12;

/** A share of the runs' usual effort, or a long window that they must last out even if they seem to have settled. */
export type Trial = { readonly effort: number } | "endurance";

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

const LOAD_DIGITS = 3;

class LoadSearch {
  /** In order of load. */
  private rows: CurveRow[] = [];
  private readonly tried = new Set<number>();
  /** Some run has failed, so no more are started. */
  private isBroken = false;

  constructor(
    private readonly curve: SearchedCurve,
    private readonly runAt: RunAt,
  ) {}

  async run(): Promise<void> {
    await this.closeIn();
    await this.checkEndurance();
    if (!this.isBroken) await this.fillIn();
  }

  /** Each round tries two loads, so that two cores are used. */
  private async closeIn(): Promise<void> {
    const { ceiling } = this.curve;
    await this.tryNew([0.75 * ceiling, 0.5 * ceiling], BRIEF);
    for (let round = 0; round < MOST_ROUNDS && !this.isBroken; round++) {
      const [lower, upper] = likelyRange(this.rows);
      if (lower === 1 || upper - lower <= PRECISION * lower) return;
      const highest = Math.max(...this.tried);
      const top = Math.min(1, Math.max(ceiling, 1.4 * highest));
      const gap = upper - lower;
      const loads =
        upper === Infinity ? [top, (highest + top) / 2] : [lower + (2 * gap) / 3, lower + gap / 3];
      if (!(await this.tryNew(loads, BRIEF))) return;
    }
  }

  /**
   * A network that collapses under overload, as a ring does, can carry a load for a long time before a chance pile-up
   * tips it over for good. So this steps down from where short runs put saturation, until a load lasts out a long run.
   */
  private async checkEndurance(): Promise<void> {
    const accepted = (isSaturated: boolean): number[] =>
      this.rows.flatMap((row) =>
        (row.status === "saturated") === isSaturated ? [row.acceptedLoad] : [],
      );
    const collapses = Math.min(...accepted(true)) < COLLAPSE * Math.max(0, ...accepted(false));
    if (!collapses || !this.curve.hasEffort) return;
    for (let round = 0; round < MOST_ROUNDS && !this.isBroken; round++) {
      const [, upper] = likelyRange(this.rows);
      const loads = [1 - PRECISION, 1 - 2 * PRECISION].map((share) =>
        toDigits(share * upper, LOAD_DIGITS),
      );
      await Promise.all(loads.map((load) => this.try(load, "endurance")));
      if (likelyRange(this.rows)[1] > loads[1]) return;
    }
  }

  private async fillIn(): Promise<void> {
    const [lower, upper] = likelyRange(this.rows);
    const limit = saturationOf(this.rows).load ?? (lower || Math.min(upper, this.curve.ceiling));
    const isNearPoint = (share: number): boolean =>
      [...this.tried].some(
        (each) => Math.abs(each / limit - share) < Math.min(0.08, share / 2, (1 - share) / 3),
      );
    const missing = lower > 0 ? WANTED.filter((share) => !isNearPoint(share)).reverse() : [];
    const unsettled = this.rows.filter(
      ({ status, offeredLoad }) =>
        this.curve.hasEffort && status === "inconclusive" && trialAt(offeredLoad / limit) !== BRIEF,
    );
    await Promise.all([
      ...unsettled.map(({ offeredLoad }) => this.try(offeredLoad, trialAt(offeredLoad / limit))),
      ...missing.map((share) => this.tryNew([share * limit], trialAt(share))),
      upper < Infinity && this.findTooMuch(limit),
    ]);
  }

  /** It looks only at loads above the limit, so it does not depend on what is being run below. */
  private async findTooMuch(limit: number): Promise<void> {
    for (const load of ABOVE.map((multiple) => Math.min(1, multiple * limit))) {
      const above = this.rows.filter(({ offeredLoad }) => offeredLoad >= limit);
      const isKnown = above.some(
        (row) => isRefused(row) && Math.min(row.offeredLoad, row.loadBound ?? Infinity) <= load,
      );
      if (isKnown) return;
      await this.tryNew([load], BRIEF);
    }
  }

  /** Says whether any load was new. */
  private async tryNew(loads: readonly number[], trial: Trial): Promise<boolean> {
    const fresh = [...new Set(loads.map((load) => toDigits(load, LOAD_DIGITS)))].filter(
      (load) => load > 0 && !this.tried.has(load),
    );
    await Promise.all(fresh.map((load) => this.try(load, trial)));
    return fresh.length > 0;
  }

  private async try(load: number, trial: Trial): Promise<void> {
    this.tried.add(load);
    const row = await this.runAt(load, trial);
    this.isBroken ||= !row || row.status === "faulted";
    const others = this.rows.filter(({ offeredLoad }) => offeredLoad !== load);
    this.rows = [...others, ...(row ? [row] : [])].sort((a, b) => a.offeredLoad - b.offeredLoad);
  }
}

export function searchLoads(curve: SearchedCurve, runAt: RunAt): Promise<void> {
  return new LoadSearch(curve, runAt).run();
}
