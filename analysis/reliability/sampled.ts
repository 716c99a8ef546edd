/** Figures from sets of faults, and orders of failure, that are drawn at random. */
import { Arena, RandomStreams, upTo } from "../../support/index.js";
import { FOR_EVER } from "./failure-times.js";
import {
  type FaultLevel,
  type Lifetime,
  type Service,
  estimateMean,
  estimateProbability,
  estimateRareMean,
  mapMeasure,
} from "./figures.js";
import type { FaultTrials } from "./oracle.js";

/** Stream 0 is that of the random faults which an experiment gives. */
const [SETS, ORDERS] = [1, 2];

/** Calls `draw` once for each sample. */
export type Repeat = (draw: () => void) => void;

/** Each call of the result gives an order of the parts whose first `count` are random. */
function shuffler(parts: number, seed: number, stream: number): (count: number) => Int32Array {
  const random = new RandomStreams(new Arena(), seed, "setup", stream + 1);
  const order = Int32Array.from(upTo(parts));
  return (count) => {
    for (let at = 0; at < count; at++) {
      const other = at + random.below(stream, parts - at);
      const part = order[other];
      order[other] = order[at];
      order[at] = part;
    }
    return order;
  };
}

export function sampleService(
  level: FaultLevel,
  { oracle, failureTimes, pairs, seed }: FaultTrials,
  repeat: Repeat,
): Service[] {
  const random = new RandomStreams(new Arena(), seed, "setup", SETS + 1);
  const shuffle = shuffler(failureTimes.parts, seed, SETS);
  const losses: number[][] = [];
  repeat(() => {
    failureTimes.repair();
    if ("faultCount" in level)
      for (const part of shuffle(level.faultCount).subarray(0, level.faultCount))
        failureTimes.fail(part);
    else
      for (let part = 0; part < failureTimes.parts; part++)
        if (random.fraction(SETS) < level.probability) failureTimes.fail(part);
    oracle.lost(failureTimes).forEach((lost, view) => (losses[view] ??= []).push(lost / pairs));
  });
  return losses.map((each) => ({
    share: mapMeasure(estimateRareMean(each), (loss) => 1 - loss),
    whole: estimateProbability(each.filter((loss) => loss === 0).length / each.length, each.length),
  }));
}

/** Only the order is drawn. The time to its `k`th fault is taken at its mean, which narrows the interval. */
export function sampleLifetime(
  { oracle, failureTimes, seed }: FaultTrials,
  repeat: Repeat,
): Lifetime[] {
  const { parts } = failureTimes;
  const shuffle = shuffler(parts, seed, ORDERS);
  const times = new Float64Array(parts + 1);
  for (let faults = 0; faults < parts; faults++)
    times[faults + 1] = times[faults] + 1 / (parts - faults);
  const moments: number[][] = [];
  repeat(() => {
    failureTimes.repair();
    const order = shuffle(parts);
    for (let at = 0; at < parts; at++) failureTimes.fail(order[at], at + 1);
    oracle.firstLoss(failureTimes).forEach((moment, view) => (moments[view] ??= []).push(moment));
  });
  return moments.map((each) =>
    each.includes(FOR_EVER)
      ? { time: null, faults: null }
      : { time: estimateMean(each.map((moment) => times[moment])), faults: estimateMean(each) },
  );
}
