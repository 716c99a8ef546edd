/**
 * A network of output queues at one load. The flows give each output its arrivals, and the outputs' losses
 * thin the flows; the two are taken in turn until they agree. Where no channels form a cycle, each round settles a stage.
 */
import { upTo } from "../../support/index.js";
import { Contention } from "./contention.js";
import { DELIVERED, type Flows } from "./flows.js";
import type { Estimate, Modelled } from "./model.js";
import { TurnRates } from "./turn-rates.js";

const SETTLED = 1e-7;
/** After the last round, a gap this small will do. */
const NEARLY_SETTLED = 1e-4;
const MOST_ROUNDS = 3000;
/** Steps are damped once the gap has failed to halve in this many rounds. */
const PATIENCE = 16;

export interface Retries {
  readonly limit: number;
  /** The mean of the cycles from a loss to the next sending. */
  readonly cycles: number;
}

export class QueueNetwork {
  private readonly contention: Contention;
  /** By state: the chance that a packet is delivered. */
  private readonly survival: Float64Array;
  /** By state: the mean cycles left to packets that are delivered, and that are lost, each times its chance. */
  private readonly toDelivery: Float64Array;
  private readonly toLoss: Float64Array;
  /** By terminal: the packets that it creates in a cycle, and the sendings that they would take. */
  private readonly created: Float64Array;
  private readonly sendings: Float64Array;
  /** By start: the mean times that one of its packets is sent. It is empty if none is sent again. */
  private readonly tries: Float64Array;
  private readonly turnRates: TurnRates;
  private readonly slotCycles: Float64Array;

  constructor(
    private readonly subject: Modelled,
    private readonly flows: Flows,
    depths: ArrayLike<number>,
    private readonly retries: Retries = { limit: 0, cycles: 0 },
  ) {
    const { settings, topology } = subject;
    const { outputLatency, outputPeer, terminals } = topology.graph;
    this.contention = new Contention(flows.turns, depths, settings.selection === "first");
    [this.survival, this.toDelivery, this.toLoss] = upTo(3).map(
      () => new Float64Array(flows.stateCount),
    );
    this.created = new Float64Array(terminals);
    this.sendings = new Float64Array(terminals);
    this.tries = new Float64Array(retries.limit > 0 ? flows.startCount : 0);
    this.turnRates = new TurnRates(flows, this.contention.firstSlot, retries.limit > 0);
    this.slotCycles = Float64Array.from(
      flows.turns.flatMap(({ outputs }) => outputs),
      (output) =>
        Number(settings.routingDelay) +
        (outputLatency[output] || (outputPeer[output] < 0 ? 1 : settings.linkLatency)),
    );
  }

  /** The load at which some output is offered a packet in every cycle, if none were lost. */
  get capacity(): number {
    const light = 2 ** -30;
    this.settle(light);
    return light / this.contention.busiest;
  }

  estimate(load: number): Estimate {
    const isSettled = this.settle(load);
    this.propagateBackward();
    if (this.retries.limit > 0) this.countSendings(load);
    const { starts, startCount, offered, terminals } = this.flows;
    const { inputLatency } = this.subject.topology.graph;
    const { survival, created, sendings, retries } = this;
    const shares = new Float64Array(created.length);
    let taken = offered;
    let delivered = 0;
    let cycles = 0;
    for (let start = 0; start < startCount; start++) {
      const state = starts.state[start];
      const source = starts.source[start];
      const sent = starts.share[start] / Math.max(1, sendings[source]);
      const chance = survival[state];
      taken -= starts.share[start] - sent;
      if (chance === 0) continue;
      const tries = meanTries(chance, retries.limit);
      const losses = meanLosses(chance, retries.limit);
      const entry = inputLatency[starts.input[start]];
      const wasted = chance < 1 ? entry + this.toLoss[state] / (1 - chance) + retries.cycles : 0;
      // Repeats go first, so a new packet waits for a cycle that they leave free.
      const repeats = sendings[source] - created[source];
      const queueing = repeats <= 0 ? 0 : repeats / Math.max(0, 1 - sendings[source]);
      const share = sent * chance * tries;
      shares[starts.destination[start]] += share;
      delivered += share;
      cycles += share * (queueing + losses * wasted + entry + this.toDelivery[state] / chance);
    }
    return {
      acceptedLoad: (load * delivered) / terminals,
      meanLatency: Number.isFinite(cycles / delivered) ? cycles / delivered : null,
      droppedFraction: Math.max(0, 1 - delivered / taken),
      byDestination: Array.from(shares, (share) => load * share),
      ...(!isSettled && { unsettled: true }),
    };
  }

  /** Iterates to a fixed point, and returns whether it converged. */
  private settle(load: number): boolean {
    this.contention.reset();
    let [dampedFrom, earlier] = [Infinity, Infinity];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (this.retries.limit > 0) this.findSurvival();
      if (this.retries.limit > 0 || round === 0) this.setSourceRates(load);
      this.turnRates.update(this.contention.passes);
      const gap = this.contention.update(this.turnRates.rates, Math.max(0, round - dampedFrom));
      if (gap < SETTLED) return true;
      if (round % PATIENCE !== 0) continue;
      if (gap > earlier / 2) dampedFrom = Math.min(dampedFrom, round);
      earlier = gap;
    }
    return earlier < NEARLY_SETTLED;
  }

  private countSendings(load: number): void {
    const { starts, startCount } = this.flows;
    const { limit } = this.retries;
    this.created.fill(0);
    this.sendings.fill(0);
    for (let start = 0; start < startCount; start++) {
      const source = starts.source[start];
      const rate = load * starts.share[start];
      this.created[source] += rate;
      if (limit > 0) this.tries[start] = meanTries(this.survival[starts.state[start]], limit);
      this.sendings[source] += limit > 0 ? rate * this.tries[start] : rate;
    }
  }

  /** A terminal sends at most once in a cycle. */
  private setSourceRates(load: number): void {
    const { source, share } = this.flows.starts;
    this.countSendings(load);
    this.turnRates.setStarts(
      (start) =>
        (load * share[start] * (this.retries.limit > 0 ? this.tries[start] : 1)) /
        Math.max(1, this.sendings[source[start]]),
    );
  }

  /** Computes each state's `survival` alone, which is all that a round needs. */
  private findSurvival(): void {
    const { state: states, turn: turns, weight: weights } = this.flows.moves;
    const { survival } = this;
    const { firstSlot, passes } = this.contention;
    const targets = this.flows.targets.items;
    survival.fill(0);
    survival[DELIVERED] = 1;
    for (let move = this.flows.moveCount - 1, at = this.flows.targets.length; move >= 0; move--) {
      const turn = turns[move];
      for (let slot = firstSlot[turn + 1] - 1; slot >= firstSlot[turn]; slot--)
        survival[states[move]] += weights[move] * passes[slot] * survival[targets[--at]];
    }
  }

  /** Computes each state's `survival`, `toDelivery` and `toLoss`, from the destinations back. */
  private propagateBackward(): void {
    const { moveCount } = this.flows;
    const { state: states, turn: turns, weight: weights } = this.flows.moves;
    const { survival, toDelivery, toLoss, slotCycles } = this;
    const { firstSlot, passes, waits } = this.contention;
    const targets = this.flows.targets.items;
    const cyclesToLose = 1 + Number(this.subject.settings.routingDelay);
    for (const each of [survival, toDelivery, toLoss]) each.fill(0);
    survival[DELIVERED] = 1;
    for (let move = moveCount - 1, at = this.flows.targets.length; move >= 0; move--) {
      const state = states[move];
      const turn = turns[move];
      let lost = weights[move];
      for (let slot = firstSlot[turn + 1] - 1; slot >= firstSlot[turn]; slot--) {
        const target = targets[--at];
        const chance = weights[move] * passes[slot];
        if (chance === 0) continue;
        const cycles = waits[slot] + slotCycles[slot];
        survival[state] += chance * survival[target];
        toDelivery[state] += chance * (survival[target] * cycles + toDelivery[target]);
        toLoss[state] += chance * ((1 - survival[target]) * cycles + toLoss[target]);
        lost -= chance;
      }
      toLoss[state] += lost * cyclesToLose;
    }
  }
}

/** The chance that one of a packet's sendings gets through, where each has this `chance`. */
const chanceOfAny = (chance: number, limit: number): number =>
  -Math.expm1((limit + 1) * Math.log1p(-chance));

/** The mean number of times that a packet is sent. */
function meanTries(chance: number, limit: number): number {
  if (limit === 0 || chance >= 1) return 1;
  return chance === 0 ? limit + 1 : chanceOfAny(chance, limit) / chance;
}

/** The mean number of times that a packet which gets through was lost. */
function meanLosses(chance: number, limit: number): number {
  if (limit === 0 || chance >= 1) return 0;
  const through = chanceOfAny(chance, limit);
  return 1 / chance - 1 - ((limit + 1) * (1 - through)) / through;
}
