/** Counts the pairs that can fail, from the cells. The explorer explains the first of them, as it would by itself. */
import { type Diagram, EMPTY, sumBy } from "../../../support/index.js";
import { terminalPeer } from "../../../topology/index.js";
import { type Delivery, MOST_PAIRS_LISTED } from "../delivery.js";
import { type CellGraph, NOWHERE } from "./cells.js";

/** For each terminal that has any, in order, its packets that can come to a fault. */
function failingPackets(graph: CellGraph, order: Int32Array): Map<number, Diagram> {
  const { cells, moves, stations, hits, sets, space } = graph;
  const failing = new Int32Array(graph.cellCount);
  for (const cell of order.toReversed()) {
    let ahead = EMPTY;
    for (let move = cells.firstMove[cell]; move < cells.endMove[cell]; move++) {
      if (moves.station[move] === NOWHERE) continue;
      ahead = sets.or(ahead, stations.faulty[moves.station[move]]);
      for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++)
        ahead = sets.or(ahead, failing[hits.items[hit]]);
    }
    failing[cell] = sets.and(cells.packets[cell], ahead);
  }
  const bySource = new Map<number, Diagram>();
  space.ends.injections.forEach((input, cell) => {
    const source = terminalPeer(space.ends.graph.inputPeer[input]);
    if (failing[cell] !== EMPTY)
      bySource.set(source, sets.or(bySource.get(source) ?? EMPTY, failing[cell]));
  });
  return bySource;
}

export function findUndelivered(graph: CellGraph, order: Int32Array, delivery: Delivery): void {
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
