/** Virtual-channel allocation: each routed head selects a candidate, and bids for its free lanes. */
import { RandomStreams } from "../../support/index.js";
import { type AllocatorOptions, matrixShape } from "../allocators/allocator.js";
import { arbitrated } from "../allocators/arbitrated.js";
import { ALLOCATORS } from "../allocators/catalogue.js";
import type { Step } from "../cycle-loop.js";
import { type LaneList, NO_LANE } from "../lane-list.js";
import { Packet } from "../packets.js";
import { flowStates, flowTable } from "../statechart.js";
import type { Arbiters } from "./arbitration.js";
import type { Datapath } from "./datapath.js";
import type { LaneRange, RangeFinder } from "./lane-ranges.js";
import { type ReadingAhead, STRIDE } from "./locality.js";
import { type PipelinedOptions, hasRankedBids } from "./options.js";
import { createSelectionStage } from "./selection-stage.js";
import { type RankedBids, createRankedBids } from "./variants/ranked-bids.js";

export interface VcStage {
  readonly bid: Step;
  /** The winners join the lanes that are sending, and bid for the switch from the next cycle. */
  readonly allocation: readonly Step[];
  /** Between `bid` and `allocation`: requests the switch for each head whose candidate has a free lane with a credit. */
  readonly addSpeculativeRequests: (list: LaneList) => void;
  /** Present if heads bid for all their candidates, and so may have to give up a switch that they have won. */
  readonly speculatedOn?: RankedBids["speculatedOn"];
  readonly winners: () => Int32Array;
  /** After `allocation`: how many winners there are. */
  readonly granted: { length: number };
}

export function createVcStage(
  datapath: Datapath,
  rangeFor: RangeFinder,
  { forVcs: arbiter }: Arbiters,
  { readsAhead, forBids }: ReadingAhead,
  rankOfLane?: (lane: number) => number,
): VcStage {
  const { arena, graph, options, packets, lanes, firstEjection, candidates } = datapath;
  const { link, credits, holder, front, state, output, outputClass, target, awaiting, sending } =
    datapath;
  const { firstOffer } = candidates;
  const [awaitingLanes, sendingLanes] = [awaiting.items, sending.items];
  const onGranted = flowTable().on("GRANTED");
  const { awaitingOutput } = flowStates();
  const { selected, chooseAll, granted } = createSelectionStage(
    datapath,
    (lane, port, vcClass) => firstFree(rangeFor(lane, port, vcClass), 0) !== NO_LANE,
  );
  const room = requestRoom(lanes, options);
  const [numbers, bidders, wanted] = [0, 1, 2].map(() => new Int32Array(room));
  const requests = { items: numbers, length: 0 };
  const { vcs, vcAllocatorIterations: iterations } = options;
  const routerOf = (request: number): number => graph.inputRouter[link[bidders[request]]];
  const ranked = hasRankedBids(options)
    ? createRankedBids(datapath, rangeFor, { requests, bidders, wanted, selected }, rankOfLane)
    : undefined;
  const { inputOf = bidders, outputOf } = ranked?.allocation ?? {};
  /** Number `output × vcs + vc`. */
  const resourceOf = outputOf
    ? (request: number): number => outputOf[request]
    : (request: number): number => output[bidders[request]] * vcs + (wanted[request] % vcs);
  function forEachWaiting(visit: (router: number) => void): void {
    for (let at = 0; at < awaiting.length; at++) visit(graph.inputRouter[link[awaitingLanes[at]]]);
  }
  const allocation: AllocatorOptions = {
    requests,
    arena,
    inputOf,
    outputOf: wanted,
    inputs: lanes,
    outputs: lanes,
    ...ranked?.allocation,
    iterations: iterations === "same" ? options.allocatorIterations : iterations,
    matrix: {
      ...matrixShape(graph, vcs, vcs),
      router: routerOf,
      row: (request) => inputOf[request] - graph.firstInput[routerOf(request)] * vcs,
      column: (request) => resourceOf(request) - graph.firstOutput[routerOf(request)] * vcs,
    },
    forEachWaiting: options.booksimTurns ? forEachWaiting : undefined,
    streams: (count) => new RandomStreams(arena, options.seed, "vcs", count),
  };
  const requesterOf = (request: number): number => bidders[request];
  const { steps, firstChoice } =
    options.piggyback && ranked
      ? ranked.piggyback()
      : arbiter
        ? arbitrated(options.vcAllocator, allocation, { arbiter, requesterOf, resourceOf })
        : ALLOCATORS[options.vcAllocator].forVcs(allocation);

  /** The first lane of the range that can be granted, from `start` on and wrapping round. */
  function firstFree({ first, end, needed }: LaneRange, start: number): number {
    const ifWithin = ~(start - first) & (start - end);
    let lane = first ^ ((first ^ start) & (ifWithin >> 31));
    for (let tries = (end - first) | 0; tries > 0; tries--) {
      if (holder[lane] === NO_LANE && credits[lane] >= needed) return lane;
      if (++lane === end) lane = first;
    }
    return NO_LANE;
  }

  function request(count: number, lane: number, other: number): number {
    numbers[count] = count;
    bidders[count] = lane;
    wanted[count] = other;
    return count + 1;
  }

  function dropGranted(): void {
    const { length } = awaiting;
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const lane = awaitingLanes[at];
      awaitingLanes[kept] = lane;
      kept += +(state[lane] === awaitingOutput);
    }
    awaiting.length = kept;
  }

  function bid(now: number): void {
    const { length } = awaiting;
    const anyHasChoice = candidates.offers.count > 0;
    if (anyHasChoice) chooseAll(now);
    let count = 0;
    for (let at = 0; at < length; at++) {
      if (readsAhead && at % STRIDE === 0) forBids(at, length);
      const lane = awaitingLanes[at];
      if (anyHasChoice && firstOffer[lane] !== 0 && selected[lane] === 0) continue;
      const range = rangeFor(lane, output[lane], outputClass[lane]);
      if (firstChoice) {
        const free = firstFree(range, firstChoice[lane]);
        if (free !== NO_LANE) count = request(count, lane, free);
        continue;
      }
      for (let other = range.first; other < range.end; other++) {
        if (holder[other] === NO_LANE && credits[other] >= range.needed)
          count = request(count, lane, other);
      }
    }
    requests.length = count;
  }

  function addSpeculativeRequests(list: LaneList): void {
    for (let at = 0; at < requests.length; at++) {
      const lane = bidders[at];
      if (at > 0 && lane === bidders[at - 1]) continue;
      const { first, end, needed } = rangeFor(lane, output[lane], outputClass[lane]);
      if (firstFree({ first, end, needed: Math.max(1, needed) }, first) !== NO_LANE)
        list.items[list.length++] = lane;
    }
  }

  function grant(): void {
    const count = requests.length;
    const { data } = packets;
    const start = sending.length;
    const anyHasChoice = candidates.offers.count > 0;
    for (let at = 0; at < count; at++) {
      const lane = bidders[numbers[at]];
      const other = wanted[numbers[at]];
      const packet = front[lane];
      if (anyHasChoice && firstOffer[lane] !== 0) candidates.settle(lane, selected[lane]);
      target[lane] = other;
      state[lane] = onGranted[state[lane]];
      holder[other] = lane;
      datapath.enqueue(other, packet);
      data[packet + Packet.Hops] += +(other < firstEjection);
      sendingLanes[start + at] = lane;
    }
    sending.length = start + count;
    if (count === awaiting.length) awaiting.length = 0;
    else dropGranted();
  }

  const winners = (): Int32Array =>
    sendingLanes.subarray(sending.length - requests.length, sending.length);
  const work: Step[] = [...steps, ...(ranked ? [ranked.select] : []), grant];
  if (granted)
    work.push((now) => {
      for (let at = 0; at < requests.length; at++) granted(output[bidders[numbers[at]]], now);
    });
  const stage = { bid, allocation: work, addSpeculativeRequests, winners, granted: requests };
  if (!ranked) return stage;
  return {
    ...stage,
    addSpeculativeRequests: ranked.addSpeculativeRequests,
    speculatedOn: options.bidForAll ? ranked.speculatedOn : undefined,
    bid(now) {
      if (!options.bidForAll && candidates.offers.count > 0) chooseAll(now);
      ranked.bid();
    },
  };
}

export function requestRoom(lanes: number, options: PipelinedOptions): number {
  const makesOne = options.vcAllocator === "separable" && !hasRankedBids(options);
  return makesOne ? lanes : lanes * options.vcs;
}
