/** Traffic from a table of weights, with a row for each source and a column for each destination. */
import { sum } from "../../support/index.js";
import type { Pattern, Shares } from "./pattern.js";
import { weightedChoice } from "./weighted.js";

/** Where packets go, and how much each terminal sends. */
export interface Demand {
  readonly pattern: Pattern;
  /** Computed on demand, as only the verifier needs the shares. */
  shares(): Shares;
  /** Each terminal's rate relative to the mean. Absent if all send alike. */
  readonly rates?: readonly number[];
}

/** Some weight must be above zero. */
export function matrixDemand(rows: readonly (readonly number[])[]): Demand {
  const totals = rows.map(sum);
  const mean = sum(totals) / rows.length;
  const choices = rows.map(weightedChoice);
  return {
    pattern: (source, fraction) => (totals[source] > 0 ? choices[source](fraction) : source),
    shares: () => (source, destination) => rows[source][destination] / mean,
    rates: totals.map((total) => total / mean),
  };
}
