/**
 * One output, to which each input sends a packet in a cycle with a chance of its own. It takes a cycle's
 * arrivals in random order behind those that wait, sends one packet, keeps at most `depth`, and drops the
 * rest. See Shin, Nam and Yang, "Performance Evaluation of Networks with Buffered Switches".
 *
 * A network's outputs are solved millions of times, so the steps share a few lists and allocate nothing.
 */
import { upTo } from "../../support/index.js";

const NEGLIGIBLE = 1e-18;
const HUGE = 1e100;
/** Rates that are meant to come to 1 may fall short by their rounding. */
const FULL = 1 - 1e-9;

/** By input: its chance of a packet in a cycle; and, once solved, the chance that one is admitted and its mean wait if so. */
export type Inputs = Readonly<Record<"rates" | "admitted" | "waits", Float64Array>>;

export function createInputs(rates: ArrayLike<number>): Inputs {
  const [admitted, waits] = [new Float64Array(rates.length), new Float64Array(rates.length)];
  return { rates: Float64Array.from(rates), admitted, waits };
}

class Numbers {
  items = new Float64Array(64);
  length = 0;

  /** Makes room for `capacity` items, and returns the array that will hold them. What it held may be lost. */
  reserve(capacity: number): Float64Array {
    if (capacity > this.items.length) this.items = new Float64Array(2 * capacity);
    return this.items;
  }

  sumFrom(first: number): number {
    return sumOf(this.items, first, this.length);
  }
}

function sumOf(values: Float64Array, first: number, end: number): number {
  let total = 0;
  for (let at = first; at < end; at++) total += values[at];
  return total;
}

/** The chance of each number of arrivals, up to the last that is not negligible; and the same from all inputs but one. */
const [arrivals, others] = [new Numbers(), new Numbers()];
/** The chance that the queue grows by more than each number of packets. */
const rises = new Numbers();
/** The chance that each number of packets waits at the end of a cycle. Those left off the end are negligible. */
const backlog = new Numbers();
/** For a cycle's first arrival, its second and so on: the chance that it is admitted, and its wait times that chance. */
const [placeAdmitted, placeWaits] = [new Numbers(), new Numbers()];

function findArrivals(rates: Float64Array, first: number, end: number): void {
  const chances = arrivals.reserve(end - first + 1);
  let length = 1;
  chances[0] = 1;
  for (let input = first; input < end; input++) {
    const rate = rates[input];
    chances[length] = 0;
    for (let count = length; count > 0; count--)
      chances[count] = chances[count] * (1 - rate) + chances[count - 1] * rate;
    chances[0] *= 1 - rate;
    if (!(chances[length] < NEGLIGIBLE)) length++;
  }
  arrivals.length = length;
}

function findBacklog(depth: number): void {
  const idle = arrivals.items[0];
  const steps = (rises.length = Math.max(0, arrivals.length - 2));
  const rise = rises.reserve(steps);
  for (let step = 0; step < steps; step++) rise[step] = arrivals.sumFrom(step + 2);
  const weights = backlog.reserve(depth + 1);
  if (steps === 0 || idle < NEGLIGIBLE) {
    const certain = steps === 0 ? 0 : depth;
    weights.fill(0, 0, certain)[certain] = 1;
    backlog.length = certain + 1;
    return;
  }
  const drains = rises.sumFrom(0) < idle;
  // The queue falls from each length as often as it rises to that length or past it.
  weights[0] = 1;
  let lengths = 1;
  for (let least = 0; lengths <= depth;) {
    const length = lengths++;
    let rising = 0;
    for (let step = Math.min(length, steps) - 1; step >= 0; step--)
      rising += weights[length - 1 - step] * rise[step];
    weights[length] = rising / idle;
    if (drains && weights[length] < NEGLIGIBLE) break;
    if (weights[length] < HUGE) continue;
    for (let at = least; at <= length; at++) weights[at] /= HUGE;
    while (weights[least] === 0) least++;
  }
  backlog.length = lengths;
  const total = backlog.sumFrom(0);
  for (let length = 0; length < lengths; length++) weights[length] /= total;
}

/** The paper's two figures: packets sent in a cycle, and the cycles that each takes, that of its sending included. */
export function throughOutput(
  rates: readonly number[],
  depth: number,
): { sent: number; delay: number } {
  findArrivals(Float64Array.from(rates), 0, rates.length);
  findBacklog(depth);
  // 1 − π(0)·A(0), in a form that keeps its digits at a light load.
  const sent = backlog.sumFrom(1) + backlog.items[0] * arrivals.sumFrom(1);
  let waiting = 0;
  for (let length = 0; length < backlog.length; length++) waiting += backlog.items[length] * length;
  return { sent, delay: 1 + (sent > 0 ? waiting / sent : 0) };
}

/** Each input's outcome, from that of each place among the arrivals. */
function solveInputs({ rates, admitted, waits }: Inputs, first: number, end: number): void {
  const { items: all, length } = arrivals;
  const rest = others.reserve(length);
  for (let input = first; input < end; input++) {
    const rate = rates[input];
    if (input > first && rate === rates[input - 1]) {
      admitted[input] = admitted[input - 1];
      waits[input] = waits[input - 1];
      continue;
    }
    // This input's packets are taken out of the arrivals. Deconvolution starts from the end at which errors shrink.
    rest[length - 1] = 0;
    if (rate <= 0.5)
      for (let count = 0, fewer = 0; count < length; count++)
        fewer = rest[count] = (all[count] - rate * fewer) / (1 - rate);
    else
      for (let count = length - 1; count > 0; count--)
        rest[count - 1] = (all[count] - (1 - rate) * rest[count]) / rate;
    let chance = 0;
    let wait = 0;
    for (let count = 0, anyAdmitted = 0, anyWait = 0; count < length; count++) {
      anyAdmitted += placeAdmitted.items[count];
      anyWait += placeWaits.items[count];
      chance += (rest[count] * anyAdmitted) / (count + 1);
      wait += (rest[count] * anyWait) / (count + 1);
    }
    admitted[input] = Math.min(1, chance);
    waits[input] = wait / chance;
  }
}

/** Karol, Hluchyj and Morgan's queue with no bound, for inputs that need not be alike. */
function solveLossless({ rates, admitted, waits }: Inputs, first: number, end: number): void {
  const total = sumOf(rates, first, end);
  let pairs = 0;
  for (let input = first; input < end; input++) pairs += rates[input] * (total - rates[input]);
  const waiting = pairs === 0 ? 0 : total < FULL ? pairs / (2 * (1 - total)) : Infinity;
  for (let input = first; input < end; input++) {
    admitted[input] = 1;
    waits[input] = waiting + (total - rates[input]) / 2;
  }
}

/** For the inputs from `first` up to `end`. A busy input does better than the mean, as its packets do not meet each other. */
export function solveOutput(inputs: Inputs, first: number, end: number, depth: number): void {
  if (depth === Infinity) return solveLossless(inputs, first, end);
  findArrivals(inputs.rates, first, end);
  findBacklog(depth);
  const admitted = placeAdmitted.reserve(arrivals.length);
  const waits = placeWaits.reserve(arrivals.length);
  // A packet is admitted if the backlog leaves room for it and for the arrivals ahead of it.
  for (let ahead = arrivals.length - 1, length = 0, chance = 0, waiting = 0; ahead >= 0; ahead--) {
    for (; length <= depth - ahead && length < backlog.length; length++) {
      chance += backlog.items[length];
      waiting += backlog.items[length] * length;
    }
    admitted[ahead] = chance;
    waits[ahead] = waiting + ahead * chance;
  }
  solveInputs(inputs, first, end);
}

/** For interchangeable outputs with no queues. Returns the chance that at least 1, 2 and so on of them are taken. */
export function solvePool(inputs: Inputs, first: number, end: number, outputs: number): number[] {
  findArrivals(inputs.rates, first, end);
  placeAdmitted.reserve(arrivals.length).fill(0).fill(1, 0, outputs);
  placeWaits.reserve(arrivals.length).fill(0);
  solveInputs(inputs, first, end);
  return upTo(outputs).map((rank) => arrivals.sumFrom(rank + 1));
}
