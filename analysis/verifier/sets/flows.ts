/** Exact figures over all pairs, from diagrams that give each packet in a cell a number: its traffic, or its hops so far. */
import { type Diagram, EMPTY, maximum } from "../../../support/index.js";
import { injectionsOf, terminalPeer } from "../../../topology/index.js";
import { type LoadTotals, emptyTotals } from "../metrics/loads.js";
import { type CellGraph, NOWHERE } from "./cells.js";
import type { CostedRule } from "./rules.js";

export type CostedCells = CellGraph<CostedRule>;

/** Sums over the pairs, each of which sends one packet. */
export interface FlowSums {
  readonly loads: LoadTotals;
  hops: number;
  visits: number;
  instructions: number;
}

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
function toItself({ space }: CellGraph, start: number, receivers: ReadonlySet<number>): Diagram {
  const source = terminalPeer(space.ends.graph.inputPeer[space.ends.injections[start]]);
  return receivers.has(source) ? space.to(source) : EMPTY;
}

/**
 * Sends a packet for each pair, or for each terminal to itself, through the cells in their order. A cell's traffic is an
 * *even* part, the same for all of its packets, plus a diagram for the rest. In a regular network the rest is often nothing.
 */
export function carryFlows(
  graph: CostedCells,
  order: Int32Array,
  shares: Float64Array,
  between: "all pairs" | "each and itself",
): FlowSums {
  const { cells, moves, rules, sets, space, startCount } = graph;
  const { graph: network, injections, receivers } = space.ends;
  const hits = graph.hits.items;
  const sums = { loads: emptyTotals(network), hops: 0, visits: 0, instructions: 0 };
  const { flits, cycles, injected } = sums.loads;
  // Neither counts the chance of the cell's own rule.
  const evens = new Float64Array(graph.cellCount);
  const unevens = new Int32Array(graph.cellCount);
  const selves = between === "all pairs" ? undefined : new Set(receivers);
  space.starts.forEach(({ chances }, cell) => {
    const links = injectionsOf(network, terminalPeer(network.inputPeer[injections[cell]])).length;
    const sent = selves ? sets.and(chances, toItself(graph, cell, selves)) : chances;
    unevens[cell] = sets.scaled(sent, 1 / links);
  });

  /** Adds traffic to a cell, and returns its sum. */
  const arrive = (next: number, packets: Diagram, even: number, uneven: Diagram): number => {
    const own = cells.packets[next];
    let arriving = sets.and(uneven, own);
    let total = 0;
    if (even > 0 && sets.isWithin(own, packets)) {
      evens[next] += even;
      total = even * sets.total(own);
    } else if (even > 0) arriving = sets.plus(arriving, sets.scaled(sets.and(packets, own), even));
    if (arriving === EMPTY) return total;
    unevens[next] = sets.plus(unevens[next], arriving);
    return total + sets.total(arriving);
  };

  for (const cell of order) {
    const packets = cells.packets[cell];
    let even = evens[cell];
    let uneven = unevens[cell];
    if (even === 0 && uneven === EMPTY) continue;
    const level = sets.someValue(uneven);
    if (
      level > 0 &&
      sets.total(uneven) === level * sets.total(packets) &&
      uneven === sets.scaled(packets, level)
    ) {
 even += level;
 uneven = EMPTY;
}
    const rule = cell < startCount ? undefined : rules[cell];
    const traffic = even * sets.total(packets) + sets.total(uneven);
    const chance = rule?.chance ?? 1;
    if (rule) {
      sums.visits += traffic * chance;
      sums.instructions += traffic * rule.instructions;
    } else injected[injections[cell]] += traffic;
    for (let move = cells.firstMove[cell]; move < cells.endMove[cell]; move++) {
      const share = chance * shares[move];
      if (rule) flits[moves.output[move]] += traffic * share;
      if (share === 0 || moves.site[move] === NOWHERE) continue;
      if (rule) sums.hops += traffic * share;
      const input = (moves.site[move] / graph.wiring.classes) | 0;
      const sent = sets.scaled(uneven, share);
      for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++)
        cycles[input] += arrive(hits[hit], packets, even * share, sent) * rules[hits[hit]].cycles;
    }
  }
  return sums;
}

/** The most hops of any packet between two different terminals. */
export function longestRoute(graph: CellGraph, order: Int32Array): number {
  const { cells, moves, hits, sets, space } = graph;
  const receivers = new Set(space.ends.receivers);
  /** For each packet in a cell, the most routers that it can have come to, with this one. */
  const routers = new Int32Array(graph.cellCount);
  const others = space.starts.map(({ packets }, cell) =>
    sets.without(packets, toItself(graph, cell, receivers)),
  );
  // The packets that are in each cell, when no terminal sends to itself.
  const present = new Int32Array(graph.cellCount);
  present.set(others);
  let longest = 0;
  for (const cell of order) {
    const onward = sets.plus(routers[cell], present[cell]);
    for (let move = cells.firstMove[cell]; move < cells.endMove[cell]; move++) {
      if (moves.site[move] === NOWHERE) longest = maximum(sets.valuesOf(routers[cell]), longest);
      for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++) {
        const next = hits.items[hit];
        routers[next] = sets.max(routers[next], sets.and(onward, cells.packets[next]));
        present[next] = sets.or(present[next], sets.and(present[cell], cells.packets[next]));
      }
    }
  }
  return longest - 1;
}
