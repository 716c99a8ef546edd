import type { FailureTimes } from "./failure-times.js";

/** Each of the sources with each of the destinations. */
export interface Pairs {
  readonly sources: readonly number[];
  readonly destinations: readonly number[];
}

/** Says which pairs are still connected after some failures. It gives one figure for each of its meanings of "connected". */
export interface ConnectivityOracle {
  /** How many pairs are not served at moment 0. */
  lost(failureTimes: FailureTimes): number[];
  /** The first moment at which some pair is not served, or `FOR_EVER`. */
  firstLoss(failureTimes: FailureTimes): number[];
}

/** Counts work as it is done, in steps of a few nanoseconds. Unlike a clock, it reads the same on every run. */
export type WorkMeter = (steps: number) => void;

/** What the exact and the sampled figures are computed from. */
export interface FaultTrials {
  readonly oracle: ConnectivityOracle;
  readonly failureTimes: FailureTimes;
  /** How many pairs the oracle judges. */
  readonly pairs: number;
  readonly seed: number;
}
