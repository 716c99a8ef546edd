import { mean, sumBy } from "../../support/index.js";

/** Student's t at 97.5%, for 1 to 9 degrees of freedom. */
const T_QUANTILES = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];
const MOST_SKEW_WIDENING = 1.6;

export function studentQuantile(freedom: number): number {
  // Beyond the table, the first terms of the Cornish-Fisher series are within 0.2%.
  return T_QUANTILES.at(freedom - 1) ?? 1.96 + 2.372 / freedom + 2.822 / freedom ** 2;
}

/** The mean of at least two values, and its standard error. */
export function meanAndError(values: readonly number[]): [number, number] {
  const centre = mean(values);
  const squares = sumBy(values, (value) => (value - centre) ** 2);
  return [centre, Math.sqrt(squares / (values.length - 1) / values.length)];
}

/** Half the width of the 95% interval of the mean of independent values; `null` for fewer than two. */
export function interval95(values: readonly number[]): number | null {
  return values.length < 2 ? null : studentQuantile(values.length - 1) * meanAndError(values)[1];
}

/** Wilson's 95% interval for a chance, from independent trials. It is sound even when none or all succeed. */
export function wilsonInterval(successes: number, trials: number): [number, number] {
  const z = 1.96;
  const centre = successes + z ** 2 / 2;
  const spread = z * Math.sqrt((successes * (trials - successes)) / trials + z ** 2 / 4);
  return [
    successes === 0 ? 0 : (centre - spread) / (trials + z ** 2),
    successes === trials ? 1 : (centre + spread) / (trials + z ** 2),
  ];
}

/** How strongly each value follows the one before, from −1 to 1. It is 0 if the values are all equal. */
export function lagOneCorrelation(values: readonly number[]): number {
  const centre = mean(values);
  const squares = sumBy(values, (value) => (value - centre) ** 2);
  const products = sumBy(values.slice(1), (value, at) => (value - centre) * (values[at] - centre));
  return squares > 0 ? products / squares : 0;
}

/** Needs at least three values. The skewness is above 0 if they have a long tail of high ones, and 0 if all are equal. */
export function sampleSkewness(values: readonly number[]): number {
  const count = values.length;
  const [centre, error] = meanAndError(values);
  if (error === 0) return 0;
  const deviation = error * Math.sqrt(count);
  const cubes = sumBy(values, (value) => ((value - centre) / deviation) ** 3);
  return (count * cubes) / ((count - 1) * (count - 2));
}

/**
 * Like `interval95`, for values of this skewness. Such an interval is longer on one side, by the Cornish-Fisher
 * expansion of Student's statistic, and this gives the longer side.
 */
export function skewedInterval95(values: readonly number[], skewness: number): number {
  const count = values.length;
  const [, error] = meanAndError(values);
  const quantile = studentQuantile(count - 1);
  const beta = Math.max(1e-6, Math.abs(skewness) / (6 * Math.sqrt(count)));
  const longer = (1 - Math.cbrt(1 - 6 * beta * (quantile + beta))) / (2 * beta);
  // The expansion fails for very skewed values, where it would give several times the usual width.
  return error * Math.min(longer, MOST_SKEW_WIDENING * quantile);
}
