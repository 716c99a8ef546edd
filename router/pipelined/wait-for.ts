/** What each blocked buffer waits for, in terms that need no knowledge of lanes. A buffer's key is its lane. */
import { type IntList, consecutive } from "../../support/index.js";
import { Offer } from "../candidates.js";
import { type EjectionWaits, type Wait, type WaitForGraph, addWait } from "../core.js";
import { NO_LANE } from "../lane-list.js";
import { flowStates } from "../statechart.js";
import type { Datapath } from "./datapath.js";
import type { RangeFinder } from "./lane-ranges.js";

export function createWaitForGraph(datapath: Datapath, rangeFor: RangeFinder): WaitForGraph {
  const { depth, sending, awaiting, candidates } = datapath;
  const { flits, holder, target, state, output, outputClass } = datapath;
  const { forwarding, awaitingOutput } = flowStates();

  /** Credits on their way back are room that will come, so this counts the buffer's flits. */
  function lacksRoom(lane: number, needed: number): boolean {
    return lane < datapath.firstEjection && depth - flits[lane] < needed;
  }

  /** Returns false, having listed only some, if a lane of this candidate can be had. */
  function listCandidate(
    pairs: IntList,
    lane: number,
    port: number,
    vcClass: number,
    atEjection: EjectionWaits | undefined,
  ): boolean {
    const { first, end, needed } = rangeFor(lane, port, vcClass);
    if (atEjection && first >= datapath.firstEjection && first < datapath.firstSink) {
      const blockers = atEjection(lane, port);
      for (const blocker of blockers) addWait(pairs, lane, blocker);
      if (blockers.length > 0) return true;
    }
    for (let other = first; other < end; other++) {
      if (holder[other] === NO_LANE && !lacksRoom(other, needed)) return false;
      addWait(pairs, lane, holder[other] === NO_LANE ? other : holder[other]);
    }
    return true;
  }

  function listHead(pairs: IntList, lane: number, atEjection: EjectionWaits | undefined): boolean {
    const { data } = candidates.offers;
    let offer = candidates.firstOffer[lane];
    if (offer === 0) return listCandidate(pairs, lane, output[lane], outputClass[lane], atEjection);
    while (
      offer !== 0 &&
      listCandidate(pairs, lane, data[offer + Offer.Output], data[offer + Offer.Class], atEjection)
    )
      offer = data[offer + Offer.Next];
    return offer === 0;
  }

  function listWaits(lane: number): Wait[] {
    return candidates.all(lane).flatMap((candidate) => {
      if (state[lane] === forwarding) return [{ ...candidate, buffer: target[lane] }];
      const { first, end } = rangeFor(lane, candidate.output, candidate.vcClass);
      return consecutive(first, end - first).map((buffer) => ({ ...candidate, buffer }));
    });
  }

  return {
    buffers: datapath.lanes,
    list(pairs, atEjection) {
      for (let at = 0; at < sending.length; at++) {
        const lane = sending.items[at];
        if (state[lane] === forwarding && lacksRoom(target[lane], 1))
          addWait(pairs, lane, target[lane]);
      }
      for (let at = 0; at < awaiting.length; at++) {
        const lane = awaiting.items[at];
        const { length } = pairs;
        if (state[lane] === awaitingOutput && !listHead(pairs, lane, atEjection))
          pairs.length = length;
      }
    },
    listWaits,
  };
}
