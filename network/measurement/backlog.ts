/** Whether the packets that wait are piling up for good, which is what it means for a network to be saturated. */
import { meanAndError } from "./statistics.js";

/** The packet counts at the start of the measured window, or at the end of one of its equal parts. */
export interface BacklogSample {
  readonly cycle: number;
  readonly created: number;
  readonly delivered: number;
  /** Packets that wait at their terminal, or behind another in a buffer. */
  readonly backlog: number;
  /** About how many terminals have most of the backlog. */
  readonly queues: number;
}

/** `growing` is beyond doubt. `rising` is more than a settled backlog does, but chance could explain it. */
export type Trend = "level" | "rising" | "growing";

const LEAST_STEPS = 8;
/** In standard deviations of a random walk that has the backlog's steps. */
const RISING = 1.5;
const GROWING = 4;
/** A queue that starts empty, and is served just as fast as it fills, holds this many of its deviations on average. */
const CRITICAL_RISE = Math.sqrt(2 / Math.PI);
/** A backlog must have grown by this many messages to be growing. */
const LEAST_GROWTH = 16;

/** The effective number of queues, given when each terminal's oldest packet was created. Equal waits count 1 each, short ones less. */
export function countQueues(waitingSince: Int32Array, now: number): number {
  let [total, squares] = [0, 0];
  for (const since of waitingSince) {
    const wait = Math.max(0, now - since);
    total += wait;
    squares += wait * wait;
  }
  return total > 0 ? (total * total) / squares : 1;
}

const netGrowth = (backlogs: readonly BacklogSample[]): number =>
  backlogs[backlogs.length - 1].backlog - backlogs[0].backlog;

const secondHalf = (backlogs: readonly BacklogSample[]): readonly BacklogSample[] =>
  backlogs.slice(backlogs.length >> 1);

/** The growth, in standard deviations of a random walk that has the same steps. */
function standardisedGrowth(backlogs: readonly BacklogSample[]): number {
  const steps = backlogs.slice(1).map(({ backlog }, at) => backlog - backlogs[at].backlog);
  const [step, error] = meanAndError(steps);
  return step > 0 ? step / error : 0;
}

function isGrowing(backlogs: readonly BacklogSample[], packetsEach: number): boolean {
  const steps = backlogs.length - 1;
  if (steps < LEAST_STEPS || netGrowth(backlogs) < LEAST_GROWTH * packetsEach) return false;
  // Many queues that are filling from empty rise together for a long time, even at a load that they will carry.
  const filling = CRITICAL_RISE * Math.sqrt(backlogs[steps].queues);
  // Few steps give a poor measure of their own spread.
  const threshold = (GROWING + filling) * (1 + 4 / steps);
  const hasKeptUp = netGrowth(secondHalf(backlogs)) > netGrowth(backlogs) / 3;
  return hasKeptUp && standardisedGrowth(backlogs) > threshold;
}

/**
 * The second half is also tried alone, for a network that carries its load for a time and then collapses.
 * `packetsEach` are the packets of a message, which arrive in a queue together. Too few backlog samples show no trend.
 */
export function judgeTrend(
  backlogs: readonly BacklogSample[],
  packetsEach: number,
): Trend | undefined {
  if (backlogs.length <= LEAST_STEPS) return undefined;
  if ([backlogs, secondHalf(backlogs)].some((part) => isGrowing(part, packetsEach)))
    return "growing";
  // A backlog that rose only at first was still filling.
  const isStillRising = netGrowth(secondHalf(backlogs)) > netGrowth(backlogs) / 5;
  return isStillRising && standardisedGrowth(backlogs) > RISING ? "rising" : "level";
}
