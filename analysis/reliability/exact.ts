/** Figures from trying every set of faults. */
import { upTo } from "../../support/index.js";
import type { FaultLevel, Lifetime, Service } from "./figures.js";
import type { FaultTrials } from "./oracle.js";

/** Each set takes one number of memory for each of the oracle's figures. */
export const MOST_SETS = 2 ** 22;

class Totals {
  private readonly share: number[] = [];
  private readonly whole: number[] = [];
  private weight = 0;

  constructor(private readonly pairs: number) {}

  add(lost: readonly number[], weight: number): void {
    const { share, whole, pairs } = this;
    this.weight += weight;
    for (let view = 0; view < lost.length; view++) {
      share[view] = (share[view] ?? 0) + weight * (1 - lost[view] / pairs);
      whole[view] = (whole[view] ?? 0) + (lost[view] === 0 ? weight : 0);
    }
  }

  service(): Service[] {
    return this.share.map((share, view) => ({
      share: { value: share / this.weight },
      whole: { value: this.whole[view] / this.weight },
    }));
  }
}

/** Tries every set of `count` faults. */
export function tryEverySetOfSize(
  count: number,
  { oracle, failureTimes, pairs }: FaultTrials,
  onSet: (done: number) => void,
): Service[] {
  const totals = new Totals(pairs);
  const chosen = upTo(count);
  for (let done = 0; ; done++) {
    onSet(done);
    failureTimes.repair();
    for (const part of chosen) failureTimes.fail(part);
    totals.add(oracle.lost(failureTimes), 1);
    const moving = chosen.findLastIndex((part, at) => part < failureTimes.parts - count + at);
    if (moving < 0) return totals.service();
    for (let at = moving, part = chosen[at]; at < count; at++) chosen[at] = ++part;
  }
}

/**
 * Tries every set. Parts fail in a random order, so a set is come to, with no loss on the way, from the sets that
 * lack one of its parts. With `w` parts working, the next fails after `1 / w` of a lifetime on average.
 */
export function tryEverySet(
  level: FaultLevel,
  { oracle, failureTimes, pairs }: FaultTrials,
  onSet: (done: number) => void,
): { service: Service[]; life: Lifetime[] } {
  const { parts } = failureTimes;
  const weights = upTo(parts + 1).map((size) =>
    "faultCount" in level
      ? Number(size === level.faultCount)
      : level.probability ** size * (1 - level.probability) ** (parts - size),
  );
  const totals = new Totals(pairs);
  const views: { survives: Float64Array; time: number; faults: number }[] = [];
  for (let set = 0; set < 2 ** parts; set++) {
    onSet(set);
    failureTimes.repair();
    let size = 0;
    for (let rest = set; rest !== 0; rest &= rest - 1, size++)
      failureTimes.fail(31 - Math.clz32(rest & -rest));
    const lost = oracle.lost(failureTimes);
    totals.add(lost, weights[size]);
    for (let at = 0; at < lost.length; at++) {
      const view = (views[at] ??= { survives: new Float64Array(2 ** parts), time: 0, faults: 0 });
      if (lost[at] > 0) continue;
      let chance = set === 0 ? 1 : 0;
      for (let rest = set; rest !== 0; rest &= rest - 1)
        chance += view.survives[set ^ (rest & -rest)] / (parts - size + 1);
      view.survives[set] = chance;
      view.faults += chance;
      if (chance > 0) view.time += chance / (parts - size);
    }
  }
  const life = views.map(({ time, faults }) =>
    time < Infinity
      ? { time: { value: time }, faults: { value: faults } }
      : { time: null, faults: null },
  );
  return { service: totals.service(), life };
}
