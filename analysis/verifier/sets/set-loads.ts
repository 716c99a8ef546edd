/** The loads of a traffic pattern: exact where it is uniform or has few pairs, and otherwise from a sample of its packets. */
import { type RoutingTiming, type Shares, routingCycles } from "../../../network/index.js";
import { Intractable, sum } from "../../../support/index.js";
import { ejectionsByTerminal, injectionsOf } from "../../../topology/index.js";
import { type LoadTotals, emptyTotals } from "../metrics/loads.js";
import { DEVIATIONS, type Estimate, type Walker } from "./walks.js";

type PairVisitor = (source: number, destination: number, share: number) => void;

/** What the terminals send and receive. */
export class Demand {
  readonly sent: Float64Array;
  readonly received: Float64Array;
  /** The pairs that have any traffic. */
  pairs = 0;
  /** The share of every pair, if all have the same. */
  readonly uniform: number | undefined;

  constructor(
    private readonly shares: Shares,
    private readonly walker: Walker,
  ) {
    const { graph, senders, receivers } = walker;
    const sent = (this.sent = new Float64Array(graph.terminals));
    const received = (this.received = new Float64Array(graph.terminals));
    const first = shares(senders[0], receivers[0]);
    let alike = 0;
    if (shares.isUniform) {
      for (const source of senders) sent[source] = first * receivers.length;
      for (const destination of receivers) received[destination] = first * senders.length;
      this.pairs = alike = senders.length * receivers.length;
    } else
      this.forEachPair((source, destination, share) => {
        sent[source] += share;
        received[destination] += share;
        this.pairs++;
        if (share === first) alike++;
      });
    this.uniform = alike === senders.length * receivers.length ? first : undefined;
  }

  forEachPair(visit: PairVisitor): void {
    const { shares } = this;
    const { senders, receivers } = this.walker;
    const receives = shares.destinations && new Set(receivers);
    for (const source of senders) {
      const only = shares.destinations?.[source];
      for (const destination of only === undefined
        ? receivers
        : receives?.has(only)
          ? [only]
          : []) {
        const share = shares(source, destination);
        if (share > 0) visit(source, destination, share);
      }
    }
  }

  /** Draws about `rate` packets for each unit of share, as a Poisson process. */
  sample(rate: number, visit: (source: number, destination: number) => void): void {
    const { walker } = this;
    const gap = (): number => -Math.log(walker.fraction()) / rate;
    let ahead = gap();
    if (this.uniform === undefined)
      return this.forEachPair((source, destination, share) => {
        for (ahead -= share; ahead < 0; ahead += gap()) visit(source, destination);
      });
    for (const total = sum(this.sent); ahead < total; ahead += gap())
      visit(walker.pick(walker.senders), walker.pick(walker.receivers));
  }
}

/** For routes that have no choice. */
export function walkEachPair(walker: Walker, demand: Demand, timing: RoutingTiming): LoadTotals {
  const loads = terminalLoads(walker, demand);
  demand.forEachPair((source, destination, share) =>
    walker.walk(source, destination, (input, instructions, output) => {
      loads.cycles[input] += share * routingCycles(instructions, 0, timing);
      loads.flits[output] += share;
    }),
  );
  return loads;
}

/** Only `injected` is filled in. */
function terminalLoads({ graph, senders }: Walker, { sent }: Demand): LoadTotals {
  const loads = emptyTotals(graph);
  for (const source of senders) {
    const inputs = injectionsOf(graph, source);
    for (const input of inputs) loads.injected[input] = sent[source] / inputs.length;
  }
  return loads;
}

/**
 * Estimates the highest of many loads. The highest count of a sample is too high, since some port is lucky. So a first
 * sample picks the ports that may be the busiest, and a second gives their mean load, which is no more than the highest.
 * The interval reaches from below that mean to above the highest count of both.
 */
class Busiest {
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;
  private readonly isPicked: Uint8Array;
  private picked = 0;
  /** What the picked ports have had from the packet in hand; and the sum of that, and of its square, for earlier ones. */
  private ofPacket = 0;
  private total = 0;
  private totalSquares = 0;

  constructor(ports: number) {
    this.sums = new Float64Array(ports);
    this.squares = new Float64Array(ports);
    this.isPicked = new Uint8Array(ports);
  }

  add(port: number, amount: number): void {
    this.sums[port] += amount;
    this.squares[port] += amount * amount;
    if (this.isPicked[port]) this.ofPacket += amount;
  }

  endPacket(): void {
    this.total += this.ofPacket;
    this.totalSquares += this.ofPacket ** 2;
    this.ofPacket = 0;
  }

  pick(): void {
    const port = this.highest();
    const least = this.sums[port] - Math.sqrt(this.squares[port]);
    this.sums.forEach(
      (total, each) => (this.picked += this.isPicked[each] = Number(total >= least)),
    );
  }

  highest(): number {
    const { sums } = this;
    return sums.reduce((best, total, port) => (total > sums[best] ? port : best), 0);
  }

  /** Each sample had `rate` packets for each unit of load. */
  estimate(rate: number): Estimate {
    const { sums, squares, total, picked } = this;
    const port = this.highest();
    const amount = squares[port] / (sums[port] || 1);
    // The highest mean from which a count as low as this one is not surprising.
    const high =
      (DEVIATIONS * Math.sqrt(amount / 4) +
        Math.sqrt(sums[port] + (DEVIATIONS ** 2 * amount) / 4)) **
      2;
    const low = Math.max(0, total - DEVIATIONS * Math.sqrt(this.totalSquares));
    const value = total / picked / rate;
    return { value, interval: [low / picked / rate, Math.max(value, high / 2 / rate)] };
  }
}

/** The likeliest loads, the lowest and the highest. Each has the terminals' links, the busiest channel and the busiest handler. */
export function sampleLoads(
  walker: Walker,
  demand: Demand,
  packets: number,
  timing: RoutingTiming,
): LoadTotals[] {
  const { graph } = walker;
  const ejections = ejectionsByTerminal(graph);
  if (ejections.some(({ length }) => length > 1))
    throw new Intractable("a terminal receives by several links");
  const [channels, handlers] = [graph.outputPeer, graph.inputPeer].map(
    ({ length }) => new Busiest(length),
  );
  const count = (input: number, instructions: number, output: number): void => {
    handlers.add(input, routingCycles(instructions, 0, timing));
    if (graph.outputPeer[output] >= 0) channels.add(output, 1);
  };
  const walk = (source: number, destination: number): void => {
    walker.walk(source, destination, count);
    channels.endPacket();
    handlers.endPacket();
  };
  const rate = packets / 2 / sum(demand.sent);
  demand.sample(rate, walk);
  channels.pick();
  handlers.pick();
  demand.sample(rate, walk);
  const [flits, cycles] = [channels, handlers].map((busiest) => {
    const { value, interval } = busiest.estimate(rate);
    return [value, ...interval];
  });
  return flits.map((load, at) => {
    const loads = terminalLoads(walker, demand);
    loads.flits[channels.highest()] = load;
    loads.cycles[handlers.highest()] = cycles[at];
    ejections.forEach((outputs, terminal) =>
      outputs.forEach((output) => (loads.flits[output] = demand.received[terminal])),
    );
    return loads;
  });
}
