/**
 * The closed forms of Shin, Nam and Yang, "Performance Evaluation of Networks with Buffered Switches". Each
 * takes the rate that one switch sends as the rate that the next is offered.
 */
import { sum } from "../../support/index.js";
import { createInputs, solvePool, throughOutput } from "./one-output.js";

/** Means are over the packets that are delivered. */
export interface Passage {
  /** The share of packets that is delivered. */
  readonly survival: number;
  /** With a cycle for each switch. */
  readonly delay: number;
  readonly switches: number;
}

const alike = (count: number, rate: number): number[] => Array<number>(count).fill(rate);

/** One router's output. `rates` has the chance that each input sends to it. */
export function routerPassage(rates: readonly number[], depth: number): Passage {
  const { sent, delay } = throughOutput(rates, depth);
  const offered = sum(rates);
  return { survival: offered > 0 ? Math.min(1, sent / offered) : 1, delay, switches: 1 };
}

/** A banyan under uniform traffic. With a depth of 0, this is Patel's recurrence. */
export function banyanPassage(radix: number, stages: number, depth: number, load: number): Passage {
  let [survival, delay] = [1, 0];
  for (let stage = 0; stage < stages; stage++) {
    const passage = routerPassage(alike(radix, (load * survival) / radix), depth);
    survival *= passage.survival;
    delay += passage.delay;
  }
  return { survival, delay, switches: stages };
}

/**
 * FT(h, a, b), whose outputs up have no queues, under traffic to any terminal but the source. The paper
 * gives no formula for its delay; this one weights each level by the packets that turn there and arrive.
 */
export function fatTreePassage(
  { h, a, b }: Readonly<Record<string, number>>,
  depth: number,
  load: number,
): Passage {
  // By level, from 0 at the leaves: the rate at which one input's packets turn, and their share of all.
  const turns: { rate: number; share: number }[] = [];
  for (let level = 0, rate = load, share = 1; level < h; level++) {
    const turning = (a ** (level + 1) - a ** level) / (a ** h - a ** level);
    turns.push({ rate: rate * turning, share: share * turning });
    const inputs = createInputs(alike(a, rate * (1 - turning)));
    solvePool(inputs, 0, a, b);
    const [admitted] = inputs.admitted;
    rate *= ((1 - turning) * admitted * a) / b;
    share *= (1 - turning) * admitted;
  }
  const downs: Passage[] = [];
  for (let level = h - 1, fromAbove = 0; level >= 0; level--) {
    const rates = [...alike(a - 1, turns[level].rate / (a - 1)), ...alike(b, fromAbove / a)];
    downs.unshift(routerPassage(rates, depth));
    fromAbove = sum(rates) * downs[0].survival;
  }
  let [survival, delay, switches, downSurvival, downDelay] = [0, 0, 0, 1, 0];
  downs.forEach((down, level) => {
    downSurvival *= down.survival;
    downDelay += down.delay;
    const share = turns[level].share * downSurvival;
    survival += share;
    delay += share * (level + downDelay);
    switches += share * (2 * level + 1);
  });
  return { survival, delay: delay / survival, switches: switches / survival };
}
