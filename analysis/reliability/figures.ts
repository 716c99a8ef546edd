/** A figure that is exact, or a mean of samples. */
import { interval95, wilsonInterval } from "../../network/index.js";
import { mean, sum, sumBy } from "../../support/index.js";

export interface Measure {
  readonly value: number;
  /** The 95% interval. An exact figure has none. */
  readonly interval?: readonly [low: number, high: number];
}

/** How many parts fail: each with this probability, or just this many of them. */
export type FaultLevel = { readonly probability: number } | { readonly faultCount: number };

/** How well the pairs are served at one level of faults. */
export interface Service {
  /** The mean fraction of the pairs that are served. */
  readonly share: Measure;
  /** The probability that all are. */
  readonly whole: Measure;
}

/** The time and the faults until some pair is first not served; `null` if that may never happen. */
export interface Lifetime {
  /** In mean lifetimes of one part. */
  readonly time: Measure | null;
  /** This counts the last fault too. */
  readonly faults: Measure | null;
}

export function mapMeasure(
  { value, interval }: Measure,
  change: (value: number) => number,
): Measure {
  const ends = interval?.map(change);
  return {
    value: change(value),
    ...(ends && { interval: [Math.min(...ends), Math.max(...ends)] }),
  };
}

/** The mean of at least two values, none negative, with Student's interval. */
export function estimateMean(values: readonly number[]): Required<Measure> {
  const value = mean(values);
  const reach = interval95(values) ?? 0;
  return { value, interval: [Math.max(0, value - reach), value + reach] };
}

/** Wilson's interval, for a probability. */
export function estimateProbability(value: number, samples: number): Required<Measure> {
  return { value, interval: wilsonInterval(value * samples, samples) };
}

/**
 * The mean of fractions that may nearly all be 0, where Student's interval is too narrow. It is widened to hold
 * Wilson's, for the variable that is either 0 or one other value and has the same mean and variance.
 */
export function estimateRareMean(fractions: readonly number[]): Measure {
  const { value, interval } = estimateMean(fractions);
  const other = value > 0 ? sumBy(fractions, (each) => each ** 2) / sum(fractions) : 1;
  const [low, high] = estimateProbability(Math.min(1, value / other), fractions.length).interval;
  const [least, most] = [Math.min(interval[0], other * low), Math.max(interval[1], other * high)];
  return { value, interval: [least, Math.min(1, most)] };
}
