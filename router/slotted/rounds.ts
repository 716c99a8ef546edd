/**
 * Settles which flits move in a cycle. In each round, every lane bids against the state that the last round left,
 * and then the winners move. Losers bid again, as does a lane beyond whose router a slot has emptied. So moves are
 * settled downstream first, on any graph, and the order in which lanes are visited changes nothing.
 */
import { ARBITERS } from "../arbiters/catalogue.js";
import type { Arbiter } from "../arbiters/arbiter.js";
import { Packet } from "../packets.js";
import type { Queues } from "../queues/queues.js";
import { flowTable } from "../statechart.js";
import type { Choice } from "./choice.js";
import { NO_RESOURCE, createContest } from "./contests.js";
import type { Crossing } from "./crossing.js";
import type { Gates } from "./gates.js";
import { Entry, type LaneList, type Lanes, NO_LANE } from "./lanes.js";
import { createStalls } from "./stalls.js";

export function createRounds(
  lanes: Lanes,
  { isFlitByFlit, hasRoom }: Queues,
  { choose, isAtDeadEnd, match, sentAt }: Choice,
  { grant, discard, send }: Crossing,
  gates: Gates | undefined,
  bidders: LaneList,
): (now: number) => void {
  const {
    arena,
    graph,
    options,
    kind,
    vcs,
    packets,
    entries,
    first,
    front,
    state,
    output,
    targetLane,
  } = lanes;
  const forwarding = flowTable().state("forwarding");
  const waits = options.flowControl === "back-pressure";
  /** A packet that has an output is never held up, and one that has none is dropped. */
  const neverStalls = !waits && kind.side === "output";
  const sharesOutputs = kind.side === "input" && vcs > 1;
  const recalls = waits && options.slotReuse === "same-cycle";
  const hasGates = gates !== undefined;
  const { gateOf, freeAt } = gates ?? { gateOf: new Int32Array(), freeAt: new Int32Array() };
  const resources = graph.outputPeer.length + graph.inputPeer.length;
  const arbiter: Arbiter = ARBITERS[options.arbiter]({
    arena,
    seed: options.seed,
    requesters: lanes.count,
    resources,
    createdAt: (lane) => packets.data[front[lane] + Packet.Created],
  });
  const { granted } = arbiter;
  const contest = createContest(arbiter, resources);
  const stalls = createStalls(lanes);
  const [wantedOutput, wantedGate] = [
    new Int32Array(lanes.count),
    new Int32Array(hasGates ? lanes.count : 0),
  ];
  const losers = { items: new Int32Array(bidders.items.length), length: 0 };
  const [bidderLanes, loserLanes] = [bidders.items, losers.items];

  function isGateOpen(lane: number, now: number): boolean {
    const gate = (wantedGate[lane] = gateOf[lane]);
    return gate === NO_RESOURCE || freeAt[gate] <= now;
  }

  function bidsForBody(lane: number, now: number): boolean {
    const other = targetLane[lane];
    wantedOutput[lane] = NO_RESOURCE;
    if (hasGates) wantedGate[lane] = NO_RESOURCE;
    if (neverStalls || other === NO_LANE) return true;
    if (hasGates && !isGateOpen(lane, now)) return false;
    if (sharesOutputs) {
      if (sentAt[output[lane]] > now) return false;
      wantedOutput[lane] = output[lane];
    }
    return !isFlitByFlit || hasRoom(other, 1, now);
  }

  function bidsForHead(lane: number, now: number): boolean {
    if ((!hasGates || isGateOpen(lane, now)) && choose(lane, now)) {
      wantedOutput[lane] = output[lane];
      return true;
    }
    if (!neverStalls && !isAtDeadEnd(lane)) return false;
    discard(lane);
    return bidsForBody(lane, now);
  }

  function bid(now: number): void {
    const { length } = bidders;
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const lane = bidderLanes[at];
      if (state[lane] === forwarding ? bidsForBody(lane, now) : bidsForHead(lane, now))
        bidderLanes[kept++] = lane;
      else if (recalls) stalls.add(lane);
    }
    bidders.length = kept;
  }

  /** Where nothing stalls, a head takes the gate for its whole packet. */
  function closeGate(lane: number, now: number): void {
    const gate = wantedGate[lane];
    freeAt[gate] = now + (neverStalls ? entries.data[first[lane] + Entry.Flits] : 1);
    if (granted) granted(lane, gate);
  }

  function move(now: number): void {
    const { length } = bidders;
    for (let at = 0; at < length; at++) {
      const lane = bidderLanes[at];
      if (hasGates && wantedGate[lane] !== NO_RESOURCE) closeGate(lane, now);
      if (granted && wantedOutput[lane] !== NO_RESOURCE) granted(lane, wantedOutput[lane]);
      if (state[lane] !== forwarding) grant(lane, now);
      send(lane, now);
      if (recalls) stalls.recall(lane, losers);
    }
  }

  return (now) => {
    if (match) match(bidders, now);
    while (bidders.length > 0) {
      losers.length = 0;
      bid(now);
      if (hasGates) contest(bidders, wantedGate, losers);
      contest(bidders, wantedOutput, losers);
      move(now);
      for (let at = 0; at < losers.length; at++) bidderLanes[at] = loserLanes[at];
      bidders.length = losers.length;
    }
    if (recalls) stalls.clear();
  };
}
