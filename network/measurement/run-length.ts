/**
 * How a run decides its own length, by sequential batch means, as in Tafazzoli and Wilson's Skart (see `batch-means.ts`).
 * Each time that it reaches the end of its window, it stops, doubles the window,
 * or finds that the warm-up had not ended and begins the window again.
 *
 * To stop, it asks more of the window than the verdict does. A window that only just earns `ok` is often one that has
 * missed the rare long queues, and stopping at the first such would make the mean too low and the interval too narrow.
 */
import {
  type EndlessTraffic,
  type Evidence,
  type Verdict,
  WANTED_SAMPLES,
  samplesIn,
} from "./verdict.js";

export interface RunLength {
  /** False if the user gave the warm-up. */
  readonly findsWarmup: boolean;
  /** Multiplies the budget. */
  readonly effort: number;
  /** The flits that a terminal creates together, in a message or a burst. Queues of larger units take longer to settle. */
  readonly unitFlits: number;
  /** The window never ends later than this. */
  readonly lastCycle: number;
}

export type NextStep = "stop" | "double" | "restart";

const MOST_SHORT_CORRELATION = 0.4;
/** Where rare episodes of congestion make up much of the mean, a run must see more of them. */
const HEAVY_TAIL = { skewness: 2, correlation: 0.3 };
const MOST_LONG_CORRELATION = 0.35;
/** Half the interval's width, as a share of the mean: within the budget, and past it. */
const WANTED_PRECISION = 0.05;
const ACCEPTED_PRECISION = 0.1;

/** In flit-hops, for packets of up to 4 flits. */
const BUDGET = 2 ** 25;
const MOST_UNIT_SCALE = 4;
/** However large the network, the budget allows this many first windows. */
const LEAST_WINDOWS = 16;
/** However little the effort, a rising backlog is followed for this many, since deep buffers can take that long to fill. */
const LEAST_RISING_WINDOWS = 4;
/** A run whose window already earns `ok` may spend this many budgets on meeting the stricter test. */
const MOST_BUDGETS = 4;

export interface Review {
  readonly verdict: Verdict;
  readonly evidence: Evidence;
  readonly traffic: EndlessTraffic;
  readonly length: RunLength;
  /** The flit-hops that the run had spent at the end of its first window. */
  readonly firstWork: number;
  /** The run finds its warm-up, and the window's first part belongs to that. */
  readonly isInTransient: boolean;
}

/** How much longer a run must be if terminals create `unitFlits` at a time and not 4, up to `most` times. */
export function unitScale(unitFlits: number, most: number): number {
  return Math.min(Math.max(1, Math.sqrt(unitFlits / 4)), most);
}

/** The work that a run may do, in flit-hops, given the work of its first window. */
export function computeWorkBudget({ effort, unitFlits }: RunLength, firstWork: number): number {
  const scale = unitScale(unitFlits, MOST_UNIT_SCALE);
  return effort * Math.max(BUDGET * scale, LEAST_WINDOWS * firstWork);
}

export function nextStep(review: Review): NextStep {
  const { verdict, evidence, traffic, length, firstWork, isInTransient } = review;
  if (verdict.status === "saturated") return "stop";
  const { latency, work } = evidence;
  // Doubling would take the run further past a limit than it now is short of it.
  const hasSpent = (limit: number): boolean => Math.SQRT2 * work > limit;
  const budget = computeWorkBudget(length, firstWork);
  if (verdict.inconclusive?.reason === "rising backlog")
    return hasSpent(Math.max(budget, LEAST_RISING_WINDOWS * firstWork)) ? "stop" : "double";
  const isOk = verdict.status === "ok";
  if (hasSpent(isOk ? MOST_BUDGETS * budget : budget)) return "stop";
  if (isInTransient) return "restart";
  const precision = hasSpent(budget) ? ACCEPTED_PRECISION : WANTED_PRECISION;
  const isSettled =
    isOk &&
    latency !== undefined &&
    samplesIn(evidence, traffic) >= WANTED_SAMPLES &&
    latency.shortCorrelation <=
      (latency.skewness > HEAVY_TAIL.skewness ? HEAVY_TAIL.correlation : MOST_SHORT_CORRELATION) &&
    latency.longCorrelation <= MOST_LONG_CORRELATION &&
    latency.interval95 <= precision * latency.mean;
  return isSettled ? "stop" : "double";
}
