/** Exact figures over all pairs, from diagrams that give each packet in a cell a number: its traffic, or its hops so far. */
import { type Diagram, EMPTY, maximum, sum, sumBy } from "../../../support/index.js";
import { terminalPeer } from "../../../topology/index.js";
import { type LoadTotals, emptyTotals } from "../metrics/loads.js";
import { type CellGraph, NOWHERE } from "./cells.js";
import type { CostedRule } from "./rules.js";

export type CostedCells = CellGraph<CostedRule>;

/** By move, its share of its cell's traffic. An escape that is not the only choice has none. */
export function moveShares(
  { cells, moves, cellCount, moveCount, wiring }: CellGraph,
  isEscape: Uint8Array,
): Float64Array {
  const shares = new Float64Array(moveCount);
  const isPreferred = (move: number): boolean =>
    moves.site[move] === NOWHERE || !isEscape[moves.site[move] % wiring.classes];
  for (let cell = 0; cell < cellCount; cell++) {
    const first = cells.firstMove[cell];
    const end = cells.endMove[cell];
    let preferred = 0;
    for (let move = first; move < end; move++) if (isPreferred(move)) preferred++;
    for (let move = first; move < end; move++)
      if (preferred === 0 || isPreferred(move)) shares[move] = 1 / (preferred || end - first);
  }
  return shares;
}

/** The packets that an injection's terminal sends to itself. */
function toItself({ space }: CellGraph, start: number): Diagram {
  return space.to(terminalPeer(space.ends.graph.inputPeer[space.ends.injections[start]]));
}

/**
 * Sends a packet for each pair, or for each terminal to itself, as it visits the cells in their order. A cell's traffic is an
 * *even* part, the same for all of its packets, plus a diagram for the rest. In a regular network the rest is often nothing.
 * That diagram leaves out the first variables on which the cell's packets agree, so that the rings of a torus share theirs.
 */
export class Flows {
  readonly loads: LoadTotals;
  /** By cell: its packets; and, without the chance of its own rule, the two parts of its traffic and their sum. */
  private readonly sizes: Float64Array;
  private readonly evens: Float64Array;
  private readonly unevens: Int32Array;
  private readonly traffic: Float64Array;
  private readonly tails: Int32Array;

  constructor(
    private readonly graph: CostedCells,
    private readonly shares: Float64Array,
    private readonly between: "all pairs" | "each and itself",
  ) {
    const { cellCount, cells, sets, space } = graph;
    this.loads = emptyTotals(space.ends.graph);
    this.sizes = new Float64Array(cellCount).map((_, cell) => sets.total(cells.packets[cell]));
    this.evens = new Float64Array(cellCount);
    this.unevens = new Int32Array(cellCount);
    this.traffic = new Float64Array(cellCount);
    this.tails = new Int32Array(cellCount);
  }

  /** Summed over the pairs. A packet visits one more router than it makes hops. */
  sums(): Record<"visits" | "hops" | "instructions", number> {
    const { rules, startCount } = this.graph;
    const onward = this.traffic.subarray(startCount);
    const visits = sumBy(onward, (traffic, at) => traffic * rules[startCount + at].chance);
    const instructions = sumBy(
      onward,
      (traffic, at) => traffic * rules[startCount + at].instructions,
    );
    return { visits, hops: visits - sum(this.loads.injected), instructions };
  }

  visit(cell: number): void {
    const { graph, evens, unevens, loads } = this;
    const { cells, moves } = graph;
    const isStart = cell < graph.startCount;
    if (isStart) this.inject(cell);
    if (unevens[cell] !== EMPTY) this.gather(cell);
    const traffic = evens[cell] * this.sizes[cell] + this.totalIn(cell, unevens[cell]);
    this.traffic[cell] = traffic;
    if (traffic === 0) return;
    if (isStart) loads.injected[graph.space.ends.injections[cell]] += traffic;
    for (let move = cells.firstMove[cell]; move < cells.endMove[cell]; move++) {
      const share = isStart ? 1 : graph.rules[cell].chance * this.shares[move];
      if (!isStart) loads.flits[moves.output[move]] += traffic * share;
      if (share > 0 && moves.site[move] !== NOWHERE) this.send(cell, move, share);
    }
  }

  private inject(cell: number): void {
    const { sets, space } = this.graph;
    const { graph, injections } = space.ends;
    const { chances, packets } = space.starts[cell];
    const source = terminalPeer(graph.inputPeer[injections[cell]]);
    const links = graph.firstInjection[source + 1] - graph.firstInjection[source];
    const sent =
      this.between === "all pairs" ? chances : sets.and(chances, toItself(this.graph, cell));
    this.unevens[cell] = sets.scaled(sets.given(sent, packets), 1 / links);
  }

  /** The sum, over a cell's packets, of a diagram that is 0 outside the cell's tail. */
  private totalIn(cell: number, diagram: Diagram): number {
    const { sets } = this.graph;
    return diagram === EMPTY
      ? 0
      : sets.total(diagram) * (this.sizes[cell] / sets.total(this.tailOf(cell)));
  }

  /** A cell's set, without the first variables on which its packets agree. */
  private tailOf(cell: number): Diagram {
    const { cells, sets } = this.graph;
    return (this.tails[cell] ||= sets.given(cells.packets[cell], cells.packets[cell]));
  }

  /** Leaves all of a cell's traffic in one part, which is the even one if it can be. */
  private gather(cell: number): void {
    const { evens, unevens } = this;
    const { sets } = this.graph;
    const packets = this.tailOf(cell);
    const level = sets.someValue(unevens[cell]);
    const mayBeEven =
      Math.abs(sets.total(unevens[cell]) / sets.total(packets) - level) < 1e-9 * level;
    if (mayBeEven && unevens[cell] === sets.scaled(packets, level)) {
      evens[cell] += level;
      unevens[cell] = EMPTY;
    } else {
      unevens[cell] = sets.plus(unevens[cell], sets.scaled(packets, evens[cell]));
      evens[cell] = 0;
    }
  }

  private send(cell: number, move: number, share: number): void {
    const { evens, unevens } = this;
    const { cells, moves, rules, hits, sets, wiring } = this.graph;
    const packets = cells.packets[cell];
    const even = evens[cell] * share;
    const uneven = sets.scaled(unevens[cell], share);
    let cycles = 0;
    for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++) {
      const next = hits.items[hit];
      const own = cells.packets[next];
      if (even > 0 && sets.isWithin(own, packets)) {
        evens[next] += even;
        cycles += even * this.sizes[next] * rules[next].cycles;
        continue;
      }
      const shared = sets.and(sets.given(packets, own), this.tailOf(next));
      const arriving =
        even > 0 ? sets.scaled(shared, even) : sets.and(sets.given(uneven, own), shared);
      unevens[next] = sets.plus(unevens[next], arriving);
      cycles += this.totalIn(next, arriving) * rules[next].cycles;
    }
    this.loads.cycles[(moves.site[move] / wiring.classes) | 0] += cycles;
  }
}

/** Finds the most hops of any packet between two different terminals, as it visits the cells in their order. */
export class LongestRoute {
  hops = 0;
  /** By cell: the packets that can be in it, if no terminal sends to itself; and the most routers that each has come to. */
  private readonly present: Int32Array;
  private readonly routers: Int32Array;

  constructor(private readonly graph: CellGraph) {
    this.present = new Int32Array(graph.cellCount);
    this.routers = new Int32Array(graph.cellCount);
  }

  visit(cell: number): void {
    const { graph, present, routers } = this;
    const { cells, moves, hits, sets } = graph;
    if (cell < graph.startCount)
      present[cell] = sets.without(cells.packets[cell], toItself(graph, cell));
    const onward = sets.plus(routers[cell], present[cell]);
    for (let move = cells.firstMove[cell]; move < cells.endMove[cell]; move++) {
      if (moves.site[move] === NOWHERE)
        this.hops = Math.max(this.hops, maximum(sets.valuesOf(routers[cell])) - 1);
      for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++) {
        const next = hits.items[hit];
        routers[next] = sets.max(routers[next], sets.and(onward, cells.packets[next]));
        present[next] = sets.or(present[next], sets.and(present[cell], cells.packets[next]));
      }
    }
  }
}
