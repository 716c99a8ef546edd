/**
 * The mean of a figure over the measured window, and how far it can be trusted.
 *
 * The window is cut into 160 short batches, which are joined in fives to make 32 long ones. The long batches give the
 * interval, and the short ones show how much each stretch of the run depends on the one before. The interval is widened
 * for skewness and for that correlation, after Tafazzoli and Wilson, "Skart: A skewness- and autoregression-adjusted
 * batch-means procedure for simulation analysis". They measure both on the long batches. On the short ones both are
 * larger and far less noisy, which keeps the interval honest when a run stops because its batches happen to look calm.
 */
import { type Arena, mean, sum, toDigits, upTo } from "../../support/index.js";
import {
  interval95,
  lagOneCorrelation,
  meanAndError,
  skewedInterval95,
  sampleSkewness,
} from "./statistics.js";
import type { MeasuredWindow } from "./window.js";

const SHORT_BATCHES = 160;
const LONG_BATCHES = 32;
/** A set number of packets has no steady state, so its interval is Student's, over this many batches. */
const FINITE_BATCHES = 10;
/** Keeps the widening finite for a series that only drifts. */
const MOST_CORRELATION = 0.9;

export interface BatchAnalysis {
  readonly mean: number;
  /** Half the width of the mean's 95% interval. */
  readonly interval95: number;
  /** The larger in magnitude of the short batches' skewness and the long batches'. */
  readonly skewness: number;
  /** Between neighbouring short batches, and between neighbouring long ones. */
  readonly shortCorrelation: number;
  readonly longCorrelation: number;
}

export class BatchMeans {
  /** For each short batch, its values' count and their sum. */
  private readonly counts: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    arena: Arena,
    private readonly window: MeasuredWindow,
  ) {
    const both = [arena.floats(SHORT_BATCHES), arena.floats(SHORT_BATCHES)];
    [this.counts, this.sums] = both;
    window.listen({
      restarted: () => both.forEach((totals) => totals.fill(0)),
      doubled() {
        for (const totals of both) {
          totals.set(mergeBatches(totals, SHORT_BATCHES / 2));
          totals.fill(0, SHORT_BATCHES / 2);
        }
      },
    });
  }

  get count(): number {
    return sum(this.counts);
  }

  /** `cycle` must be in the window. */
  add(cycle: number, value: number): void {
    const { start, end } = this.window.span;
    const batch = Math.floor(((cycle - start) * SHORT_BATCHES) / (end - start));
    this.counts[batch]++;
    this.sums[batch] += value;
  }

  /** Half the width of the mean's 95% interval; `null` if the values are in too few batches. */
  interval95(): number | null {
    if (!this.window.isFinite) {
      const half = this.analyse()?.interval95;
      // JavaScript engines round powers and roots differently, and the workbench must agree with the command line.
      return half === undefined ? null : toDigits(half, 8);
    }
    const sums = mergeBatches(this.sums, FINITE_BATCHES);
    return interval95(
      mergeBatches(this.counts, FINITE_BATCHES).flatMap((count, at) =>
        count ? [sums[at] / count] : [],
      ),
    );
  }

  /** Gives nothing unless a quarter of the long batches have values. */
  analyse(): BatchAnalysis | undefined {
    if (mergeBatches(this.counts, LONG_BATCHES).filter(Boolean).length < LONG_BATCHES / 4)
      return undefined;
    const long = this.deviations(LONG_BATCHES);
    const short = this.deviations(SHORT_BATCHES);
    const shortCorrelation = lagOneCorrelation(short);
    const skewness = Math.max(...[short, long].map((batches) => Math.abs(sampleSkewness(batches))));
    const correlation = Math.min(Math.max(0, shortCorrelation), MOST_CORRELATION);
    return {
      mean: sum(this.sums) / this.count,
      interval95:
        skewedInterval95(long, skewness) * Math.sqrt((1 + correlation) / (1 - correlation)),
      skewness,
      shortCorrelation,
      longCorrelation: lagOneCorrelation(long),
    };
  }

  /**
   * Whether the warm-up had not ended when the window began, by White's marginal standard error rule (MSER): the end of
   * the warm-up is where cutting the series leaves the least standard error. Only a cut in the first half counts, and
   * only if it leaves under a third of the variance. Cutting a steady drift leaves half, and chance seldom does better.
   */
  beginsInTransient(): boolean {
    const long = this.deviations(LONG_BATCHES);
    const variances = upTo(LONG_BATCHES / 2).map((cut) => meanAndError(long.slice(cut))[1] ** 2);
    return Math.min(...variances) < variances[0] / 3;
  }

  /** How far each batch is from the window's mean. A batch weighs as much as it has values, so an empty one gives 0. */
  private deviations(batches: number): number[] {
    const [counts, sums] = [mergeBatches(this.counts, batches), mergeBatches(this.sums, batches)];
    const [centre, usualCount] = [sum(sums) / sum(counts), mean(counts)];
    return sums.map((total, at) => (total - centre * counts[at]) / usualCount);
  }
}

/** Adds neighbouring batches together, to leave `batches` of them. */
function mergeBatches(totals: Float64Array, batches: number): number[] {
  const each = totals.length / batches;
  return upTo(batches).map((at) => sum(totals.subarray(at * each, (at + 1) * each)));
}
