import { mean } from "../../support/index.js";

/** Student's t at 97.5%, for 1 to 9 degrees of freedom. */
const T_QUANTILES = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];

/** The mean of at least two values, and its standard error. */
export function meanAndError(values: readonly number[]): [number, number] {
  const centre = mean(values);
  const squares = values.reduce((sum, value) => sum + (value - centre) ** 2, 0);
  return [centre, Math.sqrt(squares / (values.length - 1) / values.length)];
}

/** Half the width of the 95% interval of the mean of independent values; `null` for fewer than two. */
export function interval95(values: readonly number[]): number | null {
  const freedom = values.length - 1;
  if (freedom < 1) return null;
  // Beyond the table, the first terms of the Cornish-Fisher series are within 0.2%.
  const quantile = T_QUANTILES.at(freedom - 1) ?? 1.96 + 2.372 / freedom + 2.822 / freedom ** 2;
  return quantile * meanAndError(values)[1];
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
