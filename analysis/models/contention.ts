/**
 * What each router does with the packets that its inputs bring. A *slot* is one output of one turn. A
 * *station* is an output; or a pool of outputs with no queues, which are only ever offered together.
 * A packet that one station refuses is a new and independent arrival at its next.
 */
import { largestOf, sum, upTo } from "../../support/index.js";
import type { Turn } from "./flows.js";
import { type InputOutcome, outcomesAtOutput, outcomesAtPool } from "./one-output.js";

/** A step is halved when it overshoots. It grows again ever more slowly, so that a long swing dies out too. */
const regrowth = (dampedRounds: number): number => 1 + 2 / (20 + dampedRounds);

interface Station {
  readonly depth: number;
  readonly outputs: number;
  /** The place in `rates` and `outcomes` of each input that feeds it. */
  readonly places: Map<number, number>;
  readonly rates: number[];
  outcomes: readonly InputOutcome[];
  /** For a pool, the share of its packets that leaves by the first candidate, the second and so on. */
  split: readonly number[];
}

/** For each output that is in a pool, the pool's name. */
function findPools(turns: readonly Turn[], depths: ArrayLike<number>): Map<number, string> {
  const nameOf = ({ outputs }: Turn): string => outputs.toSorted((a, b) => a - b).join();
  const names = new Map<number, string>();
  const choices = turns.filter(({ outputs }) => outputs.length > 1);
  for (const turn of choices.length > 0 ? turns : []) {
    const name = nameOf(turn);
    for (const output of turn.outputs)
      names.set(output, depths[output] === 0 && (names.get(output) ?? name) === name ? name : "");
  }
  const pooled = choices.filter(({ outputs }) => outputs.every((output) => names.get(output)));
  return new Map(pooled.flatMap((turn) => turn.outputs.map((output) => [output, nameOf(turn)])));
}

export class Contention {
  /** The slots of turn `t` are from `firstSlot[t]` up to `firstSlot[t + 1]`. */
  readonly firstSlot: Int32Array;
  /** By slot: the chance that a packet of the turn leaves by it, and its mean wait if so. */
  readonly passes: Float64Array;
  readonly waits: Float64Array;
  /** By slot: the chance that a packet of the turn tries it, and that one that tries is admitted. */
  private readonly tries: Float64Array;
  private readonly admitted: Float64Array;
  /** By slot: how far `admitted` was from its aim in the latest update, and the share of that which it moves. */
  private readonly gaps: Float64Array;
  private readonly steps: Float64Array;
  private readonly stations: Station[];
  private readonly stationAt: Station[] = [];
  private readonly placeAt: number[] = [];

  /** With `isOrdered`, a packet takes its first candidate that has room, and not a random one. */
  constructor(
    private readonly turns: readonly Turn[],
    depths: ArrayLike<number>,
    private readonly isOrdered: boolean,
  ) {
    const pools = findPools(turns, depths);
    const stations = new Map<number | string, Station>();
    this.firstSlot = new Int32Array(turns.length + 1);
    turns.forEach(({ input, outputs }, turn) => {
      for (const output of outputs) {
        const key = pools.get(output) ?? output;
        const station: Station = stations.get(key) ?? {
          depth: depths[output],
          outputs: pools.has(output) ? outputs.length : 1,
          places: new Map(),
          rates: [],
          outcomes: [],
          split: [],
        };
        stations.set(key, station);
        const place = station.places.get(input) ?? station.rates.push(0) - 1;
        station.places.set(input, place);
        this.stationAt.push(station);
        this.placeAt.push(place);
      }
      this.firstSlot[turn + 1] = this.placeAt.length;
    });
    this.stations = [...stations.values()];
    [this.passes, this.waits, this.tries, this.admitted, this.gaps, this.steps] = upTo(6).map(
      () => new Float64Array(this.placeAt.length),
    );
  }

  /** The most packets that any station was offered in a cycle, for each of its outputs. */
  get busiest(): number {
    return largestOf(this.stations, (each) => sum(each.rates) / each.outputs);
  }

  /** Starts again from an empty network. */
  reset(): void {
    this.steps.fill(1);
    this.update(new Float64Array(this.turns.length), 0);
  }

  /**
   * Moves to what these rates of each turn bring about, and returns the greatest gap that there was. Once
   * there are `dampedRounds`, a slot that has overshot takes shorter steps.
   */
  update(turnRates: Float64Array, dampedRounds: number): number {
    const { firstSlot, stationAt, placeAt, tries, admitted, waits, gaps, steps } = this;
    for (const { rates } of this.stations) rates.fill(0);
    turnRates.forEach((rate, turn) => {
      for (let slot = firstSlot[turn]; slot < firstSlot[turn + 1]; slot++)
        stationAt[slot].rates[placeAt[slot]] += rate * tries[slot];
    });
    this.solveStations();
    const growth = regrowth(dampedRounds);
    let greatest = 0;
    stationAt.forEach(({ outcomes }, slot) => {
      const outcome = outcomes[placeAt[slot]];
      const gap = outcome.admitted - admitted[slot];
      if (dampedRounds > 0)
        steps[slot] = Math.min(1, steps[slot] * (gap * gaps[slot] < 0 ? 0.5 : growth));
      admitted[slot] += steps[slot] * gap;
      waits[slot] = outcome.wait;
      gaps[slot] = gap;
      greatest = Math.max(greatest, Math.abs(gap));
    });
    for (let turn = 0; turn < this.turns.length; turn++) this.share(turn);
    return greatest;
  }

  private solveStations(): void {
    let last: Station | undefined;
    for (const station of this.stations) {
      const { depth, outputs } = station;
      // Until the rates have settled, an input can seem to bring more than a packet a cycle.
      const rates = station.rates.map((rate) => Math.min(1, rate));
      if (outputs > 1) {
        const { outcomes, used } = outcomesAtPool(rates, outputs);
        const total = sum(used);
        station.outcomes = outcomes;
        station.split = used.map((chance, rank) =>
          !this.isOrdered ? 1 / outputs : total > 0 ? chance / total : Number(rank === 0),
        );
        continue;
      }
      station.outcomes =
        last?.depth === depth && areAlike(last.rates, rates)
          ? last.outcomes
          : outcomesAtOutput(rates, depth);
      last = station;
    }
  }

  /** Divides a turn's packets among its slots. */
  private share(turn: number): void {
    const { tries, passes, admitted } = this;
    const [first, end] = [this.firstSlot[turn], this.firstSlot[turn + 1]];
    const { outputs, split } = this.stationAt[first];
    if (outputs > 1) {
      tries.fill(1 / outputs, first, end);
      split.forEach((share, rank) => (passes[first + rank] = share * admitted[first]));
      return;
    }
    // With no order, each of the preferred is as likely to be tried first, and the others follow it.
    const leaders = this.isOrdered ? 1 : this.turns[turn].preferred;
    for (let slot = first; slot < end; slot++) tries[slot] = 0;
    for (let leader = 0; leader < leaders; leader++) {
      for (let rank = 0, left = 1 / leaders; rank < end - first; rank++) {
        const slot = first + (rank < leaders ? (leader + rank) % leaders : rank);
        tries[slot] += left;
        left *= 1 - admitted[slot];
      }
    }
    for (let slot = first; slot < end; slot++) passes[slot] = tries[slot] * admitted[slot];
  }
}

function areAlike(some: readonly number[], others: readonly number[]): boolean {
  return some.length === others.length && some.every((rate, at) => rate === others[at]);
}
