/** Follows single packets, with seeded draws, and estimates means from a sample of them. */
import { Arena, RandomStreams, sum, sumBy } from "../../../support/index.js";
import { type Graph, terminalPeer } from "../../../topology/index.js";
import type { ValueRange } from "../proof.js";
import type { Explorer, Visitor } from "../states/explorer.js";
import type { Ends } from "./header-parts.js";

/** A normal variable is within this many standard deviations of its mean 95% of the time. */
export const DEVIATIONS = 1.96;

export interface Estimate {
  readonly value: number;
  readonly interval: ValueRange;
}

export class Walker {
  readonly senders: readonly number[];
  readonly receivers: readonly number[];
  readonly graph: Graph;
  private readonly random = new RandomStreams(new Arena(), 1, "setup", 1);

  constructor(
    private readonly explorer: Explorer,
    { graph, injections, receivers }: Ends,
  ) {
    this.graph = graph;
    this.senders = [...new Set(injections.map((input) => terminalPeer(graph.inputPeer[input])))];
    this.receivers = receivers;
  }

  fraction(): number {
    return this.random.fraction(0);
  }

  pick(items: readonly number[]): number {
    return items[this.draw(items.length)];
  }

  walk(source: number, destination: number, visit: Visitor): void {
    this.explorer.walk(source, destination, this.draw, visit);
  }

  private readonly draw = (bound: number): number => (bound > 1 ? this.random.below(0, bound) : 0);
}

/** The ratio of two sums over a sample. */
class Ratio {
  private readonly tops: number[] = [];
  private readonly bottoms: number[] = [];

  add(top: number, bottom: number): void {
    this.tops.push(top);
    this.bottoms.push(bottom);
  }

  estimate(): Estimate {
    const { tops, bottoms } = this;
    const divisor = Math.max(1, sum(bottoms));
    const value = sum(tops) / divisor;
    const squares = sumBy(tops, (top, at) => (top - value * bottoms[at]) ** 2);
    const margin = (DEVIATIONS * Math.sqrt(squares)) / divisor;
    return { value, interval: [value - margin, value + margin] };
  }
}

/** The means over all pairs, from packets that visit about so many routers in all. */
export function sampleMeans(
  walker: Walker,
  visits: number,
): Record<"meanHops" | "meanInstructions", Estimate> {
  const hops = new Ratio();
  const instructions = new Ratio();
  const packet = { visits: 0, instructions: 0 };
  const count: Visitor = (_, executed) => {
    packet.visits++;
    packet.instructions += executed;
  };
  for (let left = visits; left > 0; left -= packet.visits) {
    const source = walker.pick(walker.senders);
    const destination = walker.pick(walker.receivers);
    packet.visits = packet.instructions = 0;
    walker.walk(source, destination, count);
    if (source !== destination) hops.add(packet.visits - 1, 1);
    instructions.add(packet.instructions, packet.visits);
  }
  return { meanHops: hops.estimate(), meanInstructions: instructions.estimate() };
}
