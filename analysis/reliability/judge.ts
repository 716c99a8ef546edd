import type { Damage } from "./damage.js";

/** Each of the sources with each of the destinations. */
export interface Pairs {
  readonly sources: readonly number[];
  readonly destinations: readonly number[];
}

/** Says which pairs a damaged network serves. It gives a figure for each of its meanings of "served". */
export interface Judge {
  /** How many pairs are not served at moment 0. */
  lost(damage: Damage): number[];
  /** The first moment at which some pair is not served, or `FOR_EVER`. */
  firstLoss(damage: Damage): number[];
}

/** Is told of work as it is done, in steps of a few nanoseconds. Unlike a clock, it reads the same on every run. */
export type Meter = (steps: number) => void;
