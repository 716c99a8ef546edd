/**
 * One output, to which each input sends a packet in a cycle with a chance of its own. It takes a cycle's
 * arrivals in random order behind those that wait, sends one packet, keeps at most `depth`, and drops the
 * rest. See Shin, Nam and Yang, "Performance Evaluation of Networks with Buffered Switches".
 */
import { sum, sumBy } from "../../support/index.js";

const NEGLIGIBLE = 1e-18;
const HUGE = 1e100;

/** What becomes of one input's packets. */
export interface InputOutcome {
  readonly admitted: number;
  /** The mean wait of admitted packets, in cycles. */
  readonly wait: number;
}

/** The chance of each number of arrivals, up to the last that is not negligible. */
function arrivalDistribution(rates: readonly number[]): number[] {
  const chances = [1];
  for (const rate of rates) {
    chances.push(0);
    for (let count = chances.length - 1; count > 0; count--)
      chances[count] = chances[count] * (1 - rate) + chances[count - 1] * rate;
    chances[0] *= 1 - rate;
    if (chances[chances.length - 1] < NEGLIGIBLE) chances.pop();
  }
  return chances;
}

/** The chance that each number of packets waits at the end of a cycle. Those left off the end are negligible. */
function solveBacklog(arrivals: readonly number[], depth: number): number[] {
  const [idle] = arrivals;
  const rises = arrivals.slice(2).map((_, steps) => sum(arrivals.slice(steps + 2)));
  if (rises.length === 0) return [1];
  if (idle < NEGLIGIBLE) return [...Array<number>(depth).fill(0), 1];
  const drains = sum(rises) < idle;
  // The queue falls from each length as often as it rises to that length or past it.
  const weights = [1];
  for (let length = 1, least = 0; length <= depth; length++) {
    let rising = 0;
    for (let steps = Math.min(length, rises.length) - 1; steps >= 0; steps--)
      rising += weights[length - 1 - steps] * rises[steps];
    weights.push(rising / idle);
    if (drains && weights[length] < NEGLIGIBLE) break;
    if (weights[length] < HUGE) continue;
    for (let at = least; at <= length; at++) weights[at] /= HUGE;
    while (weights[least] === 0) least++;
  }
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The paper's two figures: packets sent in a cycle, and the cycles that each takes, that of its sending included. */
export function throughOutput(
  rates: readonly number[],
  depth: number,
): { sent: number; delay: number } {
  const arrivals = arrivalDistribution(rates);
  const backlog = solveBacklog(arrivals, depth);
  // 1 − π(0)·A(0), in a form that keeps its digits at a light load.
  const sent = sum(backlog.slice(1)) + backlog[0] * sum(arrivals.slice(1));
  const waiting = sumBy(backlog, (chance, length) => chance * length);
  return { sent, delay: 1 + (sent > 0 ? waiting / sent : 0) };
}

/** The arrivals from all inputs but one. Deconvolution starts from the end at which errors shrink. */
function removeInput(arrivals: readonly number[], rate: number): number[] {
  const others = arrivals.map(() => 0);
  if (rate <= 0.5)
    for (let count = 0, fewer = 0; count < others.length; count++)
      fewer = others[count] = (arrivals[count] - rate * fewer) / (1 - rate);
  else
    for (let count = others.length - 1; count > 0; count--)
      others[count - 1] = (arrivals[count] - (1 - rate) * others[count]) / rate;
  return others;
}

/** `places` has the outcome for a cycle's first arrival, its second and so on, with each wait times its chance. */
function outcomesByInput(
  rates: readonly number[],
  arrivals: readonly number[],
  places: readonly InputOutcome[],
): InputOutcome[] {
  const known = new Map<number, InputOutcome>();
  const computeOutcome = (rate: number): InputOutcome => {
    let [admitted, wait, anyAdmitted, anyWait] = [0, 0, 0, 0];
    removeInput(arrivals, rate).forEach((chance, others) => {
      anyAdmitted += places[others].admitted;
      anyWait += places[others].wait;
      admitted += (chance * anyAdmitted) / (others + 1);
      wait += (chance * anyWait) / (others + 1);
    });
    const outcome = { admitted: Math.min(1, admitted), wait: wait / admitted };
    known.set(rate, outcome);
    return outcome;
  };
  return rates.map((rate) => known.get(rate) ?? computeOutcome(rate));
}

/** Rates that are meant to come to 1 may fall short by their rounding. */
const FULL = 1 - 1e-9;

/** Karol, Hluchyj and Morgan's queue with no bound, for inputs that need not be alike. */
function losslessOutcomes(rates: readonly number[]): InputOutcome[] {
  const total = sum(rates);
  const pairs = sumBy(rates, (rate) => rate * (total - rate));
  const waiting = pairs === 0 ? 0 : total < FULL ? pairs / (2 * (1 - total)) : Infinity;
  return rates.map((rate) => ({ admitted: 1, wait: waiting + (total - rate) / 2 }));
}

/** Each input's outcome. A busy input does better than the mean, as its packets do not meet each other. */
export function outcomesAtOutput(rates: readonly number[], depth: number): InputOutcome[] {
  if (depth === Infinity) return losslessOutcomes(rates);
  const arrivals = arrivalDistribution(rates);
  const backlog = solveBacklog(arrivals, depth);
  let [chances, lengths] = [0, 0];
  const upTo = backlog.map((chance, length) => [(chances += chance), (lengths += chance * length)]);
  const places = arrivals.map((_, ahead): InputOutcome => {
    const [admitted, waiting] =
      ahead > depth ? [0, 0] : upTo[Math.min(depth - ahead, upTo.length - 1)];
    return { admitted, wait: waiting + ahead * admitted };
  });
  return outcomesByInput(rates, arrivals, places);
}

/** For interchangeable outputs with no queues. `used` is the chance that at least 1, 2 and so on are taken. */
export function outcomesAtPool(
  rates: readonly number[],
  outputs: number,
): { outcomes: InputOutcome[]; used: number[] } {
  const arrivals = arrivalDistribution(rates);
  const places = arrivals.map((_, ahead) => ({ admitted: Number(ahead < outputs), wait: 0 }));
  return {
    outcomes: outcomesByInput(rates, arrivals, places),
    used: Array.from({ length: outputs }, (_, rank) => sum(arrivals.slice(rank + 1))),
  };
}
