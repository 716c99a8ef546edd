/**
 * Heads' bids for virtual channels, under the options that the usual, faster way has no place for. A head bids for every
 * free lane that would serve it, perhaps at several outputs, and each bid has a rank at its input and one at its output.
 */
import {
  type Allocator,
  type AllocatorOptions,
  roundRobinRank,
} from "../../allocators/allocator.js";
import { Offer } from "../../candidates.js";
import { type LaneList, NO_LANE } from "../../lane-list.js";
import type { Datapath } from "../datapath.js";
import type { RangeFinder } from "../lane-ranges.js";

/** By request: the lane that bids, and the lane that it bids for. */
export interface VcRequests {
  readonly requests: LaneList;
  readonly bidders: Int32Array;
  readonly wanted: Int32Array;
  /** By lane, the offer that it takes if it is granted a lane. */
  readonly selected: Int32Array;
}

export interface RankedBids {
  /** What the allocator needs to know of these bids. An output is number `output × vcs + vc`. */
  readonly allocation: Pick<AllocatorOptions, "inputOf" | "outputOf" | "outputs" | "ranks">;
  readonly bid: () => void;
  /** After allocation: points each winner at the candidate that it was granted. */
  readonly select: () => void;
  readonly addSpeculativeRequests: (list: LaneList) => void;
  /** The output for which a head speculated. As in BookSim2, it has none, and wastes its grant, if any candidate failed the check. */
  readonly speculatedOn: (lane: number) => number | undefined;
  /** In place of an allocator: each head that has won the switch takes a lane of that output. The lanes take turns. */
  readonly piggyback: () => Allocator;
}

/** More than a head has candidates. */
const NOT_EMPTY = 2 ** 16;
const NO_OUTPUT = -1;
/**
 * Under a check that is weaker than `credit`, a head may waste every grant, and an unfair allocator may give it them all for
 * ever. So a head that has waited for this many allocations needs a credit to speculate.
 */
const MOST_SPECULATIONS = 10_000;

export function createRankedBids(
  datapath: Datapath,
  rangeFor: RangeFinder,
  { requests, bidders, wanted, selected }: VcRequests,
  rankOfLane: (lane: number) => number = () => 0,
): RankedBids {
  const { graph, options, vcs, depth, link, credits, holder, output, outputClass, awaiting } =
    datapath;
  const { bidForAll, preferEmptyVcs, interleaveVcBids, speculationCheck = "credit" } = options;
  const { firstOffer, offers } = datapath.candidates;
  const room = bidders.length;
  const [inputOf, outputOf, offerOf] = [0, 1, 2].map(() => new Int32Array(room));
  const [atInputs, atOutputs] = [0, 1].map(() => new Float64Array(room));

  /** Visits the candidates that a head bids for, best first. Ranks rise to 0, so that all heads' last resorts are equal. */
  function forEachCandidate(
    lane: number,
    visit: (lane: number, offer: number, rank: number) => void,
  ): void {
    const { data } = offers;
    if (firstOffer[lane] === 0) visit(lane, 0, 0);
    else if (!bidForAll) {
      if (selected[lane] !== 0) visit(lane, selected[lane], 0);
    } else {
      let rank = 1;
      for (let offer = firstOffer[lane]; offer !== 0; offer = data[offer + Offer.Next]) rank--;
      for (let offer = firstOffer[lane]; offer !== 0; offer = data[offer + Offer.Next]) {
        output[lane] = data[offer + Offer.Output];
        outputClass[lane] = data[offer + Offer.Class];
        visit(lane, offer, rank++);
      }
    }
  }

  /** The lane's number, if a router's lanes were numbered by virtual channel first and then by input. */
  function interleaved(lane: number): number {
    const router = graph.inputRouter[link[lane]];
    const first = graph.firstInput[router];
    const inputs = graph.firstInput[router + 1] - first;
    return first * vcs + (lane % vcs) * inputs + link[lane] - first;
  }

  /** The first request of the head that is bidding. It has room for as many as a port has virtual channels. */
  let start = 0;

  function bidFor(lane: number, offer: number, rank: number): void {
    const earlier = requests.length > start ? wanted.subarray(start, requests.length) : undefined;
    const { first, end, needed } = rangeFor(lane, output[lane], outputClass[lane]);
    for (let other = first; other < end && requests.length < start + vcs; other++) {
      if (holder[other] !== NO_LANE || credits[other] < needed) continue;
      // Two candidates' classes may share a lane.
      if (earlier?.includes(other)) continue;
      const request = requests.length++;
      requests.items[request] = request;
      bidders[request] = lane;
      wanted[request] = other;
      offerOf[request] = offer;
      inputOf[request] = interleaveVcBids ? interleaved(lane) : lane;
      outputOf[request] = output[lane] * vcs + (other % vcs);
      atInputs[request] = rank + (preferEmptyVcs && credits[other] < depth ? NOT_EMPTY : 0);
      atOutputs[request] = rankOfLane(lane);
    }
  }

  /** As in BookSim2, the check of `vc` takes no notice of `vcNeedsCredit`. */
  const ignoresCredits = options.vcNeedsCredit && !options.waitForTailCredit;

  /** By lane, the allocations for which its head has waited. */
  const waited = datapath.arena.ints(speculationCheck === "credit" ? 0 : datapath.lanes);
  const isWeak = waited.length > 0;

  function passesCheck(lane: number): boolean {
    const rule = isWeak && waited[lane] < MOST_SPECULATIONS ? speculationCheck : "credit";
    if (rule === "none") return true;
    const { first, end, needed } = rangeFor(lane, output[lane], outputClass[lane]);
    const least = rule === "credit" ? Math.max(1, needed) : ignoresCredits ? 0 : needed;
    for (let other = first; other < end; other++)
      if (holder[other] === NO_LANE && credits[other] >= least) return true;
    return false;
  }

  /** By lane: the output of its first candidate that passes the check, and whether any fails it. */
  const [asked, hasFailed] = [0, 1].map(
    () => new Int32Array(options.speculative ? datapath.lanes : 0),
  );

  function check(lane: number): void {
    if (!passesCheck(lane)) hasFailed[lane] = 1;
    else if (asked[lane] === NO_OUTPUT) asked[lane] = output[lane];
  }

  /** The switch's requests, and then its winners. */
  let forSwitch: LaneList = { items: new Int32Array(), length: 0 };

  function piggyback(): Allocator {
    const nextVc = datapath.arena.ints(graph.outputPeer.length);
    const [hasWon, isTaken] = [0, 1].map(() => new Uint8Array(datapath.lanes));
    const turn = (request: number): number =>
      roundRobinRank(wanted[request] % vcs, nextVc[output[bidders[request]]]);
    const isOpen = (request: number): boolean =>
      credits[wanted[request]] > 0 && !isTaken[wanted[request]];

    function allocate(): void {
      const winners = forSwitch.items.subarray(0, forSwitch.length);
      for (const lane of winners) hasWon[lane] = 1;
      const open = [...requests.items.subarray(0, requests.length)]
        .filter((request) => hasWon[bidders[request]])
        .sort((a, b) => bidders[a] - bidders[b] || atInputs[a] - atInputs[b] || turn(a) - turn(b));
      requests.length = 0;
      for (const request of open) {
        if (!hasWon[bidders[request]] || !isOpen(request)) continue;
        hasWon[bidders[request]] = 0;
        isTaken[wanted[request]] = 1;
        nextVc[output[bidders[request]]] = (wanted[request] % vcs) + 1;
        requests.items[requests.length++] = request;
      }
      for (const lane of winners) hasWon[lane] = 0;
      for (const request of open) isTaken[wanted[request]] = 0;
    }
    return { steps: [allocate] };
  }

  return {
    piggyback,
    speculatedOn: (lane) => (hasFailed[lane] ? undefined : asked[lane]),
    allocation: {
      inputOf,
      outputOf,
      outputs: graph.outputPeer.length * vcs,
      ranks: { atInputs, atOutputs },
    },
    bid() {
      requests.length = 0;
      for (let at = 0; at < awaiting.length; at++) {
        start = requests.length;
        forEachCandidate(awaiting.items[at], bidFor);
      }
    },
    select() {
      for (let at = 0; at < requests.length; at++) {
        const lane = bidders[requests.items[at]];
        selected[lane] = offerOf[requests.items[at]];
        if (isWeak) waited[lane] = 0;
      }
    },
    addSpeculativeRequests(list) {
      forSwitch = list;
      for (let at = 0; at < awaiting.length; at++) {
        const lane = awaiting.items[at];
        asked[lane] = NO_OUTPUT;
        hasFailed[lane] = 0;
        forEachCandidate(lane, check);
        if (isWeak) waited[lane]++;
        if (asked[lane] === NO_OUTPUT) continue;
        output[lane] = asked[lane];
        list.items[list.length++] = lane;
      }
    },
  };
}
