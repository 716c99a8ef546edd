/** Finds the load at which a network saturates. */
import { type ExperimentInput, run } from "../../experiments/index.js";

export interface SaturationSearch {
  /** A load counts as carried while the mean latency is at most this many cycles. */
  readonly latencyLimit: number;
  /** No load above this is tried. */
  readonly ceiling: number;
  /** Each halves the range that is left. */
  readonly steps: number;
}

/** The middle of the range that bisection leaves. It yields after each run. */
export function* findSaturation(
  experiment: ExperimentInput,
  { latencyLimit, ceiling, steps }: SaturationSearch,
): Generator<void, number> {
  let [carried, refused] = [0, ceiling];
  for (let step = 0; step < steps; step++) {
    const load = (carried + refused) / 2;
    const { meanLatency } = run({ ...experiment, load });
    if (meanLatency !== null && meanLatency <= latencyLimit) carried = load;
    else refused = load;
    yield;
  }
  return (carried + refused) / 2;
}
