/** Which of its candidates a head bids for. */
import { Offer } from "../candidates.js";
import type { Narrowing } from "../core.js";
import { type LaneList, NO_LANE } from "../lane-list.js";
import type { Queues } from "../queues/queues.js";
import { SELECTIONS } from "../selection/catalogue.js";
import type { Selection } from "../selection/selection.js";
import type { Heads, Matching } from "./heads.js";
import { Entry, type Lanes } from "./lanes.js";
import { MATCHINGS } from "./matching.js";

export enum Availability {
  None,
  /** Only once a slot has emptied. */
  Full,
  Open,
}

export interface SelectionStep {
  /** For each output, one more than the latest cycle in which it took a flit. */
  readonly sentAt: Int32Array;
  /** For a lane with several candidates, the offer that it has chosen. */
  readonly selected: Int32Array;
  readonly granted: Selection["granted"];
  /** Lets the matching, if there is one, narrow the candidates of this cycle's heads. */
  readonly match: ((heads: LaneList, now: number) => void) | undefined;
  readonly narrowing: Narrowing | undefined;
  /** Points the lane at its best candidate that could be granted: escape classes last, ties in program order. */
  readonly choose: (lane: number, now: number) => Availability;
  readonly isAtDeadEnd: (lane: number) => boolean;
  /** 1 if the lane's front packet has too little room in a lane beyond. */
  readonly lacksRoom: (lane: number, other: number, vcClass: number, now: number) => number;
}

const ANY_OUTPUT = -2;

export function createSelectionStep(lanes: Lanes, queues: Queues): SelectionStep {
  const { arena, graph, options, entries, firstEjection, candidates } = lanes;
  const { outputLanes, hasFailed, isEscape, mustBeEmpty } = lanes;
  const { link, first, used, holder, output, outputClass } = lanes;
  const { firstOffer, offers } = candidates;
  const { hasRoom } = queues;
  const isExclusive = lanes.kind.side === "input";
  // Such a packet crosses first, and finds whether there is room once the cycle's departures are known.
  const ignoresRoom = isExclusive && options.flowControl !== "back-pressure";
  const admission = queues.admission ?? lanes.admission;
  const hasAdmission = admission !== undefined;
  const takesFirst = options.selection === "first";
  const sentAt = arena.ints(graph.outputPeer.length);
  const selected = new Int32Array(lanes.count);
  const { rank: rankOf, granted } = SELECTIONS[options.selection]({
    arena,
    seed: options.seed,
    inputs: lanes.count,
    outputs: graph.outputPeer.length,
    occupancy: (each) => lanes.occupancy(each),
    vcsInUse: (each) => lanes.vcsInUse(each),
    // A head that loses chooses again in the same cycle, and by then the winner has been granted its output.
    bids: () => 0,
  });

  /** Gives 1 or 0, so that callers need no branch. */
  function lacksRoom(lane: number, other: number, vcClass: number, now: number): number {
    const isOccupied = mustBeEmpty[vcClass] & +(other < firstEjection) & +(used[other] > 0);
    return isOccupied | +!hasRoom(other, entries.data[first[lane] + Entry.Flits], now);
  }

  function checkAvailability(
    lane: number,
    port: number,
    vcClass: number,
    now: number,
  ): Availability {
    const other = lanes.beyond(port, vcClass);
    let isFree = 1 - hasFailed[port];
    if (isExclusive) isFree &= +(holder[other] === NO_LANE) & +(sentAt[port] <= now);
    if (hasAdmission && other >= firstEjection)
      isFree &= +(admission.room(port, lanes.front[lane], now) > 0);
    return isFree << (ignoresRoom ? 1 : 1 - lacksRoom(lane, other, vcClass, now));
  }

  const isOpen = (lane: number, port: number, vcClass: number, now: number): boolean =>
    checkAvailability(lane, port, vcClass, now) === Availability.Open;
  const allowed = new Int32Array(options.matching === "rounds" ? 0 : lanes.count);
  const heads: Heads = {
    arena,
    graph,
    seed: options.seed,
    lanes: lanes.count,
    tally: arena.keep({ requests: 0, narrowed: 0 }),
    inputOf: (lane) => link[lane],
    listOutputs(lane, outputs) {
      let count = 0;
      outputs[0] = output[lane];
      for (let offer = firstOffer[lane]; offer !== 0; offer = offers.data[offer + Offer.Next])
        outputs[count++] = offers.data[offer + Offer.Output];
      return count || 1;
    },
    isAvailable(lane, port, now) {
      const { data } = offers;
      if (firstOffer[lane] === 0) return isOpen(lane, port, outputClass[lane], now);
      for (let offer = firstOffer[lane]; offer !== 0; offer = data[offer + Offer.Next])
        if (
          data[offer + Offer.Output] === port &&
          isOpen(lane, port, data[offer + Offer.Class], now)
        )
          return true;
      return false;
    },
    narrow(lane, port) {
      allowed[lane] = port;
    },
  };
  const make: (heads: Heads) => Matching | undefined = MATCHINGS[options.matching];
  const matching = make(heads);
  const isMatched = matching !== undefined;

  function match({ items, length }: LaneList, now: number): void {
    for (let at = 0; at < length; at++) allowed[items[at]] = ANY_OUTPUT;
    matching?.(items, length, now);
  }

  function mayTake(lane: number, port: number, vcClass: number, now: number): Availability {
    if (isMatched && allowed[lane] !== ANY_OUTPUT && allowed[lane] !== port)
      return Availability.None;
    return checkAvailability(lane, port, vcClass, now);
  }

  function select(lane: number, now: number): Availability {
    const { data } = offers;
    let best = 0;
    let bestRank = Infinity;
    let bestEscapes = true;
    let seen = Availability.None;
    for (let offer = firstOffer[lane]; offer !== 0; offer = data[offer + Offer.Next]) {
      const port = data[offer + Offer.Output];
      const vcClass = data[offer + Offer.Class];
      const escapes = isEscape[vcClass] !== 0 && outputLanes[port] < firstEjection;
      if (escapes && !bestEscapes) continue;
      const availability = mayTake(lane, port, vcClass, now);
      seen |= availability;
      if (availability !== Availability.Open) continue;
      const rank = rankOf(lane, port);
      if (escapes === bestEscapes && rank >= bestRank) continue;
      best = offer;
      bestRank = rank;
      bestEscapes = escapes;
      if (takesFirst && !escapes) break;
    }
    if (best === 0) return seen;
    selected[lane] = best;
    output[lane] = data[best + Offer.Output];
    outputClass[lane] = data[best + Offer.Class];
    return Availability.Open;
  }

  return {
    sentAt,
    selected,
    granted,
    match: isMatched ? match : undefined,
    narrowing: options.matching === "dynamic" ? heads.tally : undefined,
    choose: (lane, now) =>
      firstOffer[lane] === 0
        ? mayTake(lane, output[lane], outputClass[lane], now)
        : select(lane, now),
    isAtDeadEnd(lane) {
      let offer = firstOffer[lane];
      if (offer === 0) return hasFailed[output[lane]] !== 0;
      while (offer !== 0 && hasFailed[offers.data[offer + Offer.Output]] !== 0)
        offer = offers.data[offer + Offer.Next];
      return offer === 0;
    },
    lacksRoom,
  };
}
