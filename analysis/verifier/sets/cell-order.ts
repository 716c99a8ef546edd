/** Orders the cells, and with them any channels that are taken as a whole. No cycle among those means no deadlock there. */
import { type CellGraph, NOWHERE } from "./cells.js";

/**
 * The cells in an order that every packet follows, or nothing if they have a cycle. A move in a class that `isJoined` leads
 * to its site, and that site to the hits of all moves into it, as a packet in a channel can wait behind any other there.
 *
 * - With every class joined, the sites have just the channels' dependencies.
 * - With the escape classes joined, they have all of Duato's extended dependencies, and perhaps more.
 * - With none joined, an order shows that no packet can go round a loop.
 */
export function orderCells(graph: CellGraph, isJoined: ArrayLike<number>): Int32Array | undefined {
  const { cellCount, cells, moves, wiring } = graph;
  const hits = graph.hits.items;
  const nodes = cellCount + wiring.graph.inputPeer.length * wiring.classes;
  const waiting = new Int32Array(nodes);
  /** Each node's moves, whose hits come after it, as a chain of numbers that are one too high. */
  const firstMove = new Int32Array(nodes);
  const nextMove = new Int32Array(graph.moveCount);
  const joinedSite = (move: number): number => {
    const site = moves.site[move];
    return site !== NOWHERE && isJoined[site % wiring.classes] ? cellCount + site : NOWHERE;
  };
  graph.forEachMove((cell, move) => {
    const site = joinedSite(move);
    if (site !== NOWHERE) waiting[site]++;
    const owner = site === NOWHERE ? cell : site;
    nextMove[move] = firstMove[owner];
    firstMove[owner] = move + 1;
    for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++) waiting[hits[hit]]++;
  });
  const queue = new Int32Array(nodes);
  let end = 0;
  for (let node = 0; node < nodes; node++) if (waiting[node] === 0) queue[end++] = node;
  const order = new Int32Array(cellCount);
  let ordered = 0;
  for (let at = 0; at < end; at++) {
    const node = queue[at];
    for (let move = firstMove[node] - 1; move >= 0; move = nextMove[move] - 1)
      for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++)
        if (--waiting[hits[hit]] === 0) queue[end++] = hits[hit];
    if (node >= cellCount) continue;
    order[ordered++] = node;
    for (let move = cells.firstMove[node]; move < cells.endMove[node]; move++) {
      const site = joinedSite(move);
      if (site !== NOWHERE && --waiting[site] === 0) queue[end++] = site;
    }
  }
  return end === nodes ? order : undefined;
}

/** No route has more hops than this. It can be too high, as a chain of cells need not be one packet's. */
export function longestChain(
  { cells, moves, hits, cellCount }: CellGraph,
  order: Int32Array,
): number {
  const depths = new Int32Array(cellCount);
  let longest = 0;
  for (const cell of order) {
    const depth = depths[cell] + 1;
    for (let move = cells.firstMove[cell]; move < cells.endMove[cell]; move++) {
      if (moves.site[move] !== NOWHERE && depth > longest) longest = depth;
      for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++)
        if (depths[hits.items[hit]] < depth) depths[hits.items[hit]] = depth;
    }
  }
  // The move from a terminal is no hop.
  return longest - 1;
}
