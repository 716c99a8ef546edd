/** Counts the pairs that can fail, from the cells. The explorer explains the first of them, as it would by itself. */
import { type Diagram, EMPTY, sumBy } from "../../../support/index.js";
import { terminalPeer } from "../../../topology/index.js";
import { type Delivery, MOST_PAIRS_LISTED } from "../delivery.js";
import { type CellGraph, NOWHERE } from "./cells.js";

/**
 * By cell, the packets that can come to a fault or go on for ever. All are taken to, until every way on is seen to arrive.
 * That takes one pass against the cells' order. If they have none, passes go up and down until nothing changes.
 */
function failingByCell(graph: CellGraph, order: Int32Array | undefined): Int32Array {
  const { cells, moves, stations, hits, sets, cellCount } = graph;
  const failing = cells.packets.slice(0, cellCount);
  const narrows = (cell: number): boolean => {
    const before = failing[cell];
    if (before === EMPTY) return false;
    let ahead = EMPTY;
    for (let move = cells.firstMove[cell]; move < cells.endMove[cell]; move++) {
      if (moves.station[move] === NOWHERE) continue;
      sets.spend(1 + moves.endHit[move] - moves.firstHit[move]);
      ahead = sets.or(ahead, stations.faulty[moves.station[move]]);
      for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++)
        ahead = sets.or(ahead, failing[hits.items[hit]]);
    }
    return (failing[cell] = sets.and(before, ahead)) !== before;
  };
  const pass = order?.slice() ?? failing.map((_, cell) => cell);
  while (pass.reverse().filter(narrows).length > 0 && !order) sets.spend(cellCount >> 3);
  return failing;
}

/** For each terminal that has any, in order, its packets that can fail. */
function failingPackets(graph: CellGraph, order: Int32Array | undefined): Map<number, Diagram> {
  const { sets, space } = graph;
  const failing = failingByCell(graph, order);
  const bySource = new Map<number, Diagram>();
  space.ends.injections.forEach((input, cell) => {
    const source = terminalPeer(space.ends.graph.inputPeer[input]);
    if (failing[cell] !== EMPTY)
      bySource.set(source, sets.or(bySource.get(source) ?? EMPTY, failing[cell]));
  });
  return bySource;
}

export function findUndelivered(
  graph: CellGraph,
  order: Int32Array | undefined,
  delivery: Delivery,
): void {
  const { sets, space } = graph;
  const failing = [...failingPackets(graph, order)];
  const all = failing.reduce((union, [, packets]) => sets.or(union, packets), EMPTY);
  for (const destination of space.destinationsOf(all)) {
    if (delivery.undelivered >= MOST_PAIRS_LISTED && !delivery.wantsExamples) break;
    const sources = failing.filter(([, packets]) => sets.meets(packets, space.to(destination)));
    delivery.take(
      destination,
      sources.map(([source]) => source),
    );
  }
  delivery.undelivered = sumBy(failing, ([, packets]) => space.countDestinations(packets));
}
