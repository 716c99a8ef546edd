/**
 * Wormhole queues at the inputs, and one buffer that a router's outputs share. A packet that has one candidate and
 * cannot have it moves in, a flit in each cycle, to a queue for that output; and so stops blocking its input. The front
 * packet of each queue always has room for one flit, so a full buffer cannot deadlock. See Aydogan, Stunkel, Aykanat
 * and Abali, "Adaptive Source Routing in Multistage Interconnection Networks".
 */
import { NO_PEER } from "../../topology/index.js";
import { Packet } from "../packets.js";
import { Entry, type Lanes, NO_ENTRY } from "../slotted/lanes.js";
import { flowStates, flowTable } from "../statechart.js";
import type { CoreServices, QueueKind, QueueSteps, Queues } from "./queues.js";

function create(lanes: Lanes): Queues {
  const { arena, graph, options, packets, entries, vcs, firstInner, firstEjection } = lanes;
  const { link, first, front, used, state, output, outputClass, target, targetLane } = lanes;
  const { depths, delays, outputLanes, hasFailed, candidates, heads } = lanes;
  const { centralFlits } = options;
  const { awaitingOutput } = flowStates();
  const onGranted = flowTable().on("GRANTED");
  /** The lanes that are sending into the buffer, in the order in which they began. */
  const filling = arena.keep(lanes.newList(firstInner));

  const shared = new Int32Array(graph.routers).fill(centralFlits);
  graph.outputPeer.forEach((peer, port) => {
    if (peer !== NO_PEER) shared[graph.outputRouter[port]] -= peer >= 0 ? vcs : 1;
  });
  const firstInnerLane = (port: number): number => firstInner + port * vcs;
  const routerOf = (lane: number): number => graph.inputRouter[link[lane]];
  const isEmpty = (entry: number): boolean =>
    entries.data[entry + Entry.Arrived] === entries.data[entry + Entry.Sent];
  const queueFor = (lane: number): number =>
    firstInnerLane(output[lane]) +
    (outputLanes[output[lane]] < firstEjection ? outputClass[lane] : 0);
  const hasOwnSlot = (lane: number): boolean =>
    first[targetLane[lane]] === target[lane] && isEmpty(target[lane]);

  function freeFlits(router: number): number {
    const end = firstInnerLane(graph.firstOutput[router + 1]);
    let free = shared[router];
    for (let inner = firstInnerLane(graph.firstOutput[router]); inner < end; inner++)
      free -= used[inner] - +!isEmpty(first[inner]);
    return free;
  }

  function steps({ save, takeFlit, release }: CoreServices): QueueSteps {
    const { firstOffer } = candidates;
    const free = new Int32Array(graph.routers);
    const hasOneWay = lanes.newList(firstInner);
    const created = (lane: number): number => packets.data[front[lane] + Packet.Created];

    function fill(): void {
      const { items, length } = filling;
      for (let at = 0; at < length; at++) free[routerOf(items[at])] = -1;
      for (let at = 0; at < length; at++) {
        const lane = items[at];
        const router = routerOf(lane);
        if (free[router] < 0) free[router] = Math.max(0, freeFlits(router));
        if (isEmpty(first[lane])) continue;
        if (!hasOwnSlot(lane)) {
          if (free[router] === 0) continue;
          free[router]--;
        }
        takeFlit(lane);
        used[targetLane[lane]]++;
        entries.data[target[lane] + Entry.Arrived]++;
      }
    }

    /** A head whose output already has a queue does not bid, but joins the queue. */
    function holdBack(): void {
      const { items, length } = heads;
      heads.length = hasOneWay.length = 0;
      for (let at = 0; at < length; at++) {
        const lane = items[at];
        const mayJoin = lane < firstInner && firstOffer[lane] === 0 && !hasFailed[output[lane]];
        if (mayJoin) hasOneWay.items[hasOneWay.length++] = lane;
        if (!mayJoin || first[queueFor(lane)] === NO_ENTRY) items[heads.length++] = lane;
      }
    }

    function join(lane: number): void {
      const inner = (targetLane[lane] = queueFor(lane));
      const [flits, vcClass] = [Entry.Flits, Entry.Class].map(
        (at) => entries.data[first[lane] + at],
      );
      const entry = (target[lane] = lanes.newEntry(front[lane], inner, vcClass, flits));
      save(lane, entry);
      entries.data[entry + Entry.Mark] = link[lane];
      lanes.enqueue(inner, entry);
      state[lane] = onGranted[state[lane]];
      filling.items[filling.length++] = lane;
    }

    function turnOver(): void {
      const { items, length } = filling;
      const { data } = entries;
      filling.length = 0;
      for (let at = 0; at < length; at++) {
        const lane = items[at];
        if (data[first[lane] + Entry.Sent] === data[first[lane] + Entry.Flits]) release(lane);
        else items[filling.length++] = lane;
      }
      let blocked = 0;
      for (let at = 0; at < hasOneWay.length; at++)
        blocked += +(state[(hasOneWay.items[blocked] = hasOneWay.items[at])] === awaitingOutput);
      if (blocked === 0) return;
      hasOneWay.items
        .subarray(0, blocked)
        .sort((a, b) => created(a) - created(b) || a - b)
        .forEach(join);
    }

    return { beforeRouting: fill, beforeBids: holdBack, afterMoves: turnOver };
  }

  return {
    isFlitByFlit: true,
    // Flits enter the buffer in a step of its own, so to the rest of the core it is always full.
    hasRoom: (lane) => !lanes.isInner(lane) && used[lane] < depths[link[lane]] + delays[link[lane]],
    innerBlockers(lane) {
      const router = routerOf(lane);
      if (hasOwnSlot(lane) || freeFlits(router) > 0) return [];
      return lanes.innerLanesInUse(router);
    },
    shownDepth: (lane) => (lanes.isInner(lane) ? centralFlits : depths[link[lane]]),
    steps,
  };
}

export const centralQueues: QueueKind = {
  side: "input",
  hasBuffers: true,
  needsWormhole: true,
  keepsDecisions: true,
  hasInnerLanes: true,
  flowControls: ["back-pressure"],
  create,
};
