/**
 * Which of its candidates each waiting head bids for.
 *
 * What a selection ranks by changes only after a grant, so all of a router's heads would see the same best port, bid for it
 * together, and leave the others idle. They therefore choose in turn, and each counts the bids of those before it. The turns
 * follow the numbers of the router's lanes, from a start that moves on with each cycle, so that no input is favoured and the
 * order of the list of waiting heads changes nothing.
 */
import { Offer } from "../candidates.js";
import type { Step } from "../cycle-loop.js";
import { SELECTIONS } from "../selection/catalogue.js";
import type { Selection } from "../selection/selection.js";
import { flowStates } from "../statechart.js";
import type { Datapath } from "./datapath.js";

export interface SelectionStage {
  /** For a lane with several candidates, the offer that it bids for, or 0 if none could be granted. */
  readonly selected: Int32Array;
  /** Points each waiting head that has several candidates at one of them. */
  readonly chooseAll: Step;
  readonly granted: Selection["granted"];
}

/** Whether a lane's head could be granted a lane of this output and class. */
type IsOpen = (lane: number, output: number, vcClass: number) => boolean;

/**
 * Firmware with an escape class is granted only empty lanes, so its heads never queue behind one another, and two that meet at a port
 * lose little. Until this many wait together, they choose as published routers of that kind do: each alone, by the credits in use.
 */
const CROWD_WITH_ESCAPES = 3;

export function createSelectionStage(datapath: Datapath, isOpen: IsOpen): SelectionStage {
  const { arena, graph, options, vcs, firstEjection, outputLanes, isEscape } = datapath;
  const { link, state, left, output, outputClass, awaiting } = datapath;
  const { inputRouter, firstInput, firstOutput } = graph;
  const { firstOffer, offers } = datapath.candidates;
  const awaitingLanes = awaiting.items;
  const { awaitingOutput } = flowStates();
  const outputs = graph.outputPeer.length;
  const selected = new Int32Array(datapath.lanes);
  /** By output, for the router whose heads are choosing: the heads that have chosen it, and their flits. */
  const [bids, flitsBid] = [new Int32Array(outputs), new Int32Array(outputs)];
  /** By router, and 0 between cycles: the heads that have a choice to make. */
  const choosers = new Int32Array(graph.routers);
  const current = { countsPromises: false };
  const selection = SELECTIONS[options.selection]({
    arena,
    seed: options.seed,
    inputs: graph.inputPeer.length,
    outputs,
    occupancy: (port) =>
      current.countsPromises
        ? datapath.creditsClaimed(port) + flitsBid[port]
        : datapath.occupancy(port),
    vcsInUse: (port) => datapath.vcsInUse(port),
    bids: (port) => bids[port],
  });
  const { rank: rankOf, granted } = selection;

  /** Points the lane at its best candidate that could be granted: escape classes last, ties in program order. */
  function select(lane: number): void {
    const { data } = offers;
    let best = 0;
    let bestRank = Infinity;
    let bestEscapes = true;
    for (let offer = firstOffer[lane]; offer !== 0; offer = data[offer + Offer.Next]) {
      const port = data[offer + Offer.Output];
      const vcClass = data[offer + Offer.Class];
      const escapes = outputLanes[port] < firstEjection && isEscape[vcClass] !== 0;
      if ((escapes && !bestEscapes) || !isOpen(lane, port, vcClass)) continue;
      const rank = rankOf(link[lane], port);
      if (escapes === bestEscapes && rank >= bestRank) continue;
      best = offer;
      bestRank = rank;
      bestEscapes = escapes;
    }
    selected[lane] = best;
    output[lane] = data[best + Offer.Output];
    outputClass[lane] = data[best + Offer.Class];
  }

  function takeTurns(router: number, now: number): void {
    const first = firstInput[router] * vcs;
    const end = firstInput[router + 1] * vcs;
    for (let lane = first + (now % (end - first)); choosers[router] > 0; lane++) {
      if (lane === end) lane = first;
      if (state[lane] !== awaitingOutput || firstOffer[lane] === 0) continue;
      choosers[router]--;
      select(lane);
      if (selected[lane] === 0) continue;
      bids[output[lane]]++;
      flitsBid[output[lane]] += left[lane];
    }
    for (let port = firstOutput[router]; port < firstOutput[router + 1]; port++)
      bids[port] = flitsBid[port] = 0;
  }

  function chooseInTurn(now: number): void {
    const crowd = isEscape.includes(1) ? CROWD_WITH_ESCAPES : 1;
    const { length } = awaiting;
    for (let at = 0; at < length; at++) {
      const lane = awaitingLanes[at];
      choosers[inputRouter[link[lane]]] += +(firstOffer[lane] !== 0);
    }
    for (let at = 0; at < length; at++) {
      const lane = awaitingLanes[at];
      if (firstOffer[lane] === 0) continue;
      const router = inputRouter[link[lane]];
      if (choosers[router] === 0) continue;
      current.countsPromises = choosers[router] >= crowd;
      if (current.countsPromises && choosers[router] > 1) takeTurns(router, now);
      else {
        choosers[router]--;
        select(lane);
      }
    }
  }

  function chooseApart(): void {
    for (let at = 0; at < awaiting.length; at++)
      if (firstOffer[awaitingLanes[at]] !== 0) select(awaitingLanes[at]);
  }

  return { selected, chooseAll: selection.isBlind ? chooseApart : chooseInTurn, granted };
}
