/**
 * The rate of each turn, from the rates at the sources and the chance of passing each slot. A state's rate depends only on
 * the ways into it, and packets for many destinations come the same way. So the flows are recorded once as a list of
 * multiply-and-add steps, in which equal steps are shared. On a mesh or a torus that leaves a few for each turn, where there
 * was a move for each destination. Each sum keeps its order, so the rates are those of following every move, to the last bit.
 */
import { TupleSet } from "../verifier/states/tuple-set.js";
import { DELIVERED, type Flows } from "./flows.js";

/** The value that is always zero. The sources' values follow it, and then the steps'. */
const ZERO = 0;

/** Numbers the distinct values that it is given, from `first`. */
class Numbering {
  readonly numbers = new Map<number, number>();
  private latest = NaN;
  private latestNumber = 0;

  constructor(private readonly first: number) {}

  of(value: number): number {
    if (value === this.latest) return this.latestNumber;
    this.latest = value;
    this.latestNumber = this.numbers.get(value) ?? this.first + this.numbers.size;
    this.numbers.set(value, this.latestNumber);
    return this.latestNumber;
  }
}

/**
 * Long sums of values. Each addition must wait for the one before, so four sums of about one length are taken side by
 * side, and the shorter are filled out with zeros.
 */
class Sums {
  readonly totals: Float64Array;
  /** The sums, longest first. Each four are a batch. */
  private readonly order: Int32Array;
  /** Each batch's terms, with those of its four sums in turn; and where each batch ends. */
  private readonly terms: Int32Array;
  private readonly ends: Int32Array;

  /** The value numbered `terms[at]` is added to the sum numbered `sumOf[at]`. */
  constructor(count: number, sumOf: Int32Array, terms: Int32Array) {
    const lengths = new Int32Array(4 * Math.ceil(count / 4));
    for (let at = 0; at < terms.length; at++) lengths[sumOf[at]]++;
    this.totals = new Float64Array(lengths.length);
    this.order = Int32Array.from(lengths.keys()).sort((a, b) => lengths[b] - lengths[a]);
    this.ends = new Int32Array(lengths.length / 4);
    const next = new Int32Array(lengths.length);
    let end = 0;
    for (let batch = 0; batch < this.ends.length; batch++) {
      for (let lane = 0; lane < 4; lane++) next[this.order[4 * batch + lane]] = end + lane;
      this.ends[batch] = end += 4 * lengths[this.order[4 * batch]];
    }
    this.terms = new Int32Array(end).fill(ZERO);
    for (let at = 0; at < terms.length; at++) {
      this.terms[next[sumOf[at]]] = terms[at];
      next[sumOf[at]] += 4;
    }
  }

  update(values: Float64Array): void {
    const { totals, order, terms, ends } = this;
    for (let batch = 0, at = 0; batch < ends.length; batch++) {
      let first = 0;
      let second = 0;
      let third = 0;
      let fourth = 0;
      for (const end = ends[batch]; at < end; at += 4) {
        first += values[terms[at]];
        second += values[terms[at + 1]];
        third += values[terms[at + 2]];
        fourth += values[terms[at + 3]];
      }
      totals[order[4 * batch]] = first;
      totals[order[4 * batch + 1]] = second;
      totals[order[4 * batch + 2]] = third;
      totals[order[4 * batch + 3]] = fourth;
    }
  }
}

export class TurnRates {
  readonly rates: Float64Array;
  /** One of the flows' starts for each source value. */
  private readonly starts: number[] = [];
  /** A step is three numbers. Its value is that of the first, plus that of the second times the factor of the third. */
  private readonly steps: Int32Array;
  /** The chance of passing each slot, and then the moves' weights. */
  private readonly factors: Float64Array;
  private readonly values: Float64Array;
  private readonly sums: Sums;

  /** Starts that have one source and one share are taken to have one rate, unless `startsDiffer`. */
  constructor(
    private readonly flows: Flows,
    firstSlot: Int32Array,
    startsDiffer: boolean,
  ) {
    const { starts, moves, startCount, moveCount } = flows;
    const sourceValues = this.numberStarts(startsDiffer);
    const firstStep = 1 + this.starts.length;
    const steps = new TupleSet(2);
    const product = new Int32Array(2);
    const step = (sum: number, value: number, factor: number): number => {
      product[0] = value;
      product[1] = factor;
      return firstStep + steps.add(sum, product, 0);
    };
    const slots = firstSlot[flows.turns.length];
    const weights = new Numbering(slots);
    const stateRates = new Int32Array(flows.stateCount);
    for (let start = 0; start < startCount; start++) {
      const state = starts.state[start];
      const value = sourceValues[start];
      const sum = stateRates[state];
      stateRates[state] = sum === ZERO ? value : step(sum, value, weights.of(1));
    }
    const targets = flows.targets.items;
    const moveRates = new Int32Array(moveCount);
    for (let move = 0, at = 0; move < moveCount; move++) {
      const turn = moves.turn[move];
      const whole = stateRates[moves.state[move]];
      const weight = moves.weight[move];
      const rate = weight === 1 ? whole : step(ZERO, whole, weights.of(weight));
      moveRates[move] = rate;
      for (let slot = firstSlot[turn]; slot < firstSlot[turn + 1]; slot++) {
        const target = targets[at++];
        if (target !== DELIVERED) stateRates[target] = step(stateRates[target], rate, slot);
      }
    }
    this.steps = steps.data.slice(0, steps.width * steps.size);
    this.values = new Float64Array(firstStep + steps.size);
    this.factors = new Float64Array(slots + weights.numbers.size);
    for (const [weight, at] of weights.numbers) this.factors[at] = weight;
    this.sums = new Sums(flows.turns.length, moves.turn, moveRates);
    this.rates = this.sums.totals.subarray(0, flows.turns.length);
  }

  /** Sets the rates at the sources, for the updates that follow. */
  setStarts(rateOf: (start: number) => number): void {
    this.starts.forEach((start, at) => (this.values[1 + at] = rateOf(start)));
  }

  update(passes: Float64Array): void {
    const { steps, factors, values } = this;
    factors.set(passes);
    for (let at = 0, value = 1 + this.starts.length; at < steps.length; at += 3)
      values[value++] = values[steps[at]] + values[steps[at + 1]] * factors[steps[at + 2]];
    this.sums.update(values);
  }

  /** Returns the value of each start. */
  private numberStarts(startsDiffer: boolean): Int32Array {
    const { starts, startCount } = this.flows;
    const values = new Int32Array(startCount);
    // A pattern has few shares, so it is enough to remember each source's latest. A matrix may have one for every pair.
    const latest = new Map<number, number>();
    for (let start = 0; start < startCount; start++) {
      const source = starts.source[start];
      let value = latest.get(source) ?? ZERO;
      if (
        value === ZERO ||
        startsDiffer ||
        starts.share[this.starts[value - 1]] !== starts.share[start]
      )
        latest.set(source, (value = this.starts.push(start)));
      values[start] = value;
    }
    return values;
  }
}
