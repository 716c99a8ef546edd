/**
 * What each router does with the packets that its inputs bring. A *slot* is one output of one turn. A
 * *station* is an output; or a pool of outputs with no queues, which are only ever offered together.
 * A packet that one station refuses is a new and independent arrival at its next.
 */
import { largestOf, sum, upTo } from "../../support/index.js";
import type { Turn } from "./flows.js";
import { type Inputs, createInputs, solveOutput, solvePool } from "./one-output.js";

/** A step is halved when it overshoots. It grows again ever more slowly, so that a long swing dies out too. */
const regrowth = (dampedRounds: number): number => 1 + 2 / (20 + dampedRounds);

interface Station {
  readonly depth: number;
  readonly outputs: number;
  /** The inputs that feed it have the places from `first` up to `end`. */
  first: number;
  end: number;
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
  /** By turn, the station of its first slot; and by slot, the place of its input at its station. */
  private readonly stationOf: Station[] = [];
  private readonly placeAt: Int32Array;
  /** By place: the packets that come in a cycle; and what became of them when its station was last solved. */
  private readonly arriving: Float64Array;
  private readonly solved: Inputs;

  /** With `isOrdered`, a packet takes its first candidate that has room, and not a random one. */
  constructor(
    private readonly turns: readonly Turn[],
    depths: ArrayLike<number>,
    private readonly isOrdered: boolean,
  ) {
    const pools = findPools(turns, depths);
    const stations = new Map<number | string, Station>();
    const placesAt = new Map<Station, Map<number, number>>();
    const slots: (readonly [Station, number])[] = [];
    this.firstSlot = new Int32Array(turns.length + 1);
    turns.forEach(({ input, outputs }, turn) => {
      for (const output of outputs) {
        const key = pools.get(output) ?? output;
        const station: Station = stations.get(key) ?? {
          depth: depths[output],
          outputs: pools.has(output) ? outputs.length : 1,
          first: 0,
          end: 0,
          split: [],
        };
        stations.set(key, station);
        const places = placesAt.get(station) ?? new Map<number, number>();
        const place = places.get(input) ?? places.size;
        placesAt.set(station, places.set(input, place));
        slots.push([station, place]);
        this.stationOf[turn] ??= station;
      }
      this.firstSlot[turn + 1] = slots.length;
    });
    this.stations = [...stations.values()];
    let end = 0;
    for (const [station, { size }] of placesAt) [station.first, station.end] = [end, (end += size)];
    this.placeAt = Int32Array.from(slots, ([{ first }, place]) => first + place);
    this.arriving = new Float64Array(end);
    this.solved = createInputs(new Float64Array(end).fill(NaN));
    [this.passes, this.waits, this.tries, this.admitted, this.gaps, this.steps] = upTo(6).map(
      () => new Float64Array(this.placeAt.length),
    );
  }

  /** The most packets that any station was offered in a cycle, for each of its outputs. */
  get busiest(): number {
    return largestOf(
      this.stations,
      ({ first, end, outputs }) => sum(this.arriving.subarray(first, end)) / outputs,
    );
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
    const { firstSlot, placeAt, arriving, solved, tries, admitted, waits, gaps, steps } = this;
    arriving.fill(0);
    for (let turn = 0; turn < turnRates.length; turn++) {
      for (let slot = firstSlot[turn]; slot < firstSlot[turn + 1]; slot++)
        arriving[placeAt[slot]] += turnRates[turn] * tries[slot];
    }
    this.solveStations();
    const growth = regrowth(dampedRounds);
    let greatest = 0;
    for (let slot = 0; slot < placeAt.length; slot++) {
      const gap = solved.admitted[placeAt[slot]] - admitted[slot];
      if (dampedRounds > 0)
        steps[slot] = Math.min(1, steps[slot] * (gap * gaps[slot] < 0 ? 0.5 : growth));
      admitted[slot] += steps[slot] * gap;
      waits[slot] = solved.waits[placeAt[slot]];
      gaps[slot] = gap;
      greatest = Math.max(greatest, Math.abs(gap));
    }
    for (let turn = 0; turn < this.turns.length; turn++) this.share(turn);
    return greatest;
  }

  /** A station is solved only if its rates have changed, and differ from those of the station before it. */
  private solveStations(): void {
    const { arriving, solved } = this;
    const { rates, admitted, waits } = solved;
    let last: Station | undefined;
    for (const station of this.stations) {
      const { depth, outputs, first, end } = station;
      const back =
        last?.depth === depth && last.end - last.first === end - first ? first - last.first : 0;
      let isUnchanged = true;
      let isAsLast = back > 0;
      for (let place = first; place < end; place++) {
        // Until the rates have settled, an input can seem to bring more than a packet a cycle.
        const rate = Math.min(1, arriving[place]);
        isUnchanged &&= rate === rates[place];
        isAsLast &&= rate === rates[place - back];
        rates[place] = rate;
      }
      if (outputs === 1) last = station;
      if (isUnchanged) continue;
      if (outputs > 1) this.solvePool(station);
      else if (!isAsLast) solveOutput(solved, first, end, depth);
      else
        for (let place = first; place < end; place++) {
          admitted[place] = admitted[place - back];
          waits[place] = waits[place - back];
        }
    }
  }

  private solvePool(station: Station): void {
    const { first, end, outputs } = station;
    const used = solvePool(this.solved, first, end, outputs);
    const total = sum(used);
    station.split = used.map((chance, rank) =>
      !this.isOrdered ? 1 / outputs : total > 0 ? chance / total : Number(rank === 0),
    );
  }

  /** Divides a turn's packets among its slots. */
  private share(turn: number): void {
    const { tries, passes, admitted } = this;
    const first = this.firstSlot[turn];
    const end = this.firstSlot[turn + 1];
    const { outputs, split } = this.stationOf[turn];
    if (outputs > 1) {
      tries.fill(1 / outputs, first, end);
      for (let rank = 0; rank < outputs; rank++)
        passes[first + rank] = split[rank] * admitted[first];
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
