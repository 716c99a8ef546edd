/** Follows single packets through the cells, with seeded draws, and estimates means from a sample of them. */
import { Arena, RandomStreams, sum, sumBy } from "../../../support/index.js";
import { terminalPeer } from "../../../topology/index.js";
import type { ValueRange } from "../proof.js";
import { NOWHERE } from "./cells.js";
import type { CostedCells } from "./flows.js";

/** A normal variable is within this many standard deviations of its mean 95% of the time. */
export const DEVIATIONS = 1.96;

export interface Estimate {
  readonly value: number;
  readonly interval: ValueRange;
}

/** Told of each router that a packet visits. */
export type Visitor = (input: number, cycles: number, output: number) => void;

export class Walker {
  /** Those of the latest packet. */
  hops = 0;
  instructions = 0;
  readonly senders: number[];
  readonly fraction: () => number;
  /** By terminal, the cells of its injections. */
  private readonly starts = new Map<number, number[]>();
  private readonly point: Uint8Array;

  constructor(
    readonly graph: CostedCells,
    private readonly shares: Float64Array,
  ) {
    const random = new RandomStreams(new Arena(), 1, "setup", 1);
    this.fraction = () => random.fraction(0);
    this.point = new Uint8Array(graph.sets.variables);
    const { injections, graph: network } = graph.space.ends;
    injections.forEach((input, cell) => {
      const source = terminalPeer(network.inputPeer[input]);
      this.starts.set(source, [...(this.starts.get(source) ?? []), cell]);
    });
    this.senders = [...this.starts.keys()];
  }

  pick(items: readonly number[]): number {
    return items[Math.floor(this.fraction() * items.length)];
  }

  /** Gives the packet's hops. Every packet must be known to arrive. */
  walk(source: number, destination: number, visit?: Visitor): number {
    const { cells, moves, rules, sets, space, wiring } = this.graph;
    const start = this.pick(this.starts.get(source) ?? []);
    const headers = sets.and(space.starts[start].chances, space.to(destination));
    sets.draw(headers, this.fraction, this.point);
    this.hops = -1;
    this.instructions = 0;
    for (let move = cells.firstMove[start]; moves.site[move] !== NOWHERE; this.hops++) {
      const input = (moves.site[move] / wiring.classes) | 0;
      const cell = this.cellAfter(move);
      const { chance, instructions, cycles } = rules[cell];
      move = this.moveFrom(cell);
      this.instructions += instructions / chance;
      visit?.(input, cycles / chance, moves.output[move]);
    }
    return this.hops;
  }

  private cellAfter(move: number): number {
    const { cells, moves, rules, hits, sets } = this.graph;
    let found = NOWHERE;
    let left = -1;
    for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++) {
      const isOnlyOneLeft = found === NOWHERE && hit === moves.endHit[move] - 1;
      if (!isOnlyOneLeft && !sets.has(cells.packets[hits.items[hit]], this.point)) continue;
      const { chance } = rules[(found = hits.items[hit])];
      if (chance === 1) break;
      if (left < 0) left = this.fraction();
      if ((left -= chance) < 0) break;
    }
    return found;
  }

  private moveFrom(cell: number): number {
    const { firstMove, endMove } = this.graph.cells;
    let found = firstMove[cell];
    if (this.shares[found] === 1) return found;
    for (let move = found, left = this.fraction(); move < endMove[cell] && left >= 0; move++) {
      if (this.shares[move] > 0) found = move;
      left -= this.shares[move];
    }
    return found;
  }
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
  for (let left = visits; left > 0; left -= walker.hops + 1) {
    const source = walker.pick(walker.senders);
    const destination = walker.pick(walker.graph.space.ends.receivers);
    walker.walk(source, destination);
    if (source !== destination) hops.add(walker.hops, 1);
    instructions.add(walker.instructions, walker.hops + 1);
  }
  return { meanHops: hops.estimate(), meanInstructions: instructions.estimate() };
}
