/** Counts, by router, what the flit at the front of each queue did in each cycle. */
import { Stall } from "../core.js";
import type { Step } from "../cycle-loop.js";
import { NO_LANE } from "../lane-list.js";
import type { Queues } from "../queues/queues.js";
import { Entry, type Lanes, NO_ENTRY } from "./lanes.js";
import type { SelectionStep } from "./selection-step.js";

export interface StallTally {
  readonly counts: Float64Array;
  readonly beforeBids: Step;
  readonly afterMoves: Step;
}

export function createStallTally(
  lanes: Lanes,
  { sentAt, lacksRoom }: SelectionStep,
  { hasRoom, admission = lanes.admission }: Queues,
): StallTally {
  const { arena, graph, entries, active, candidates, heads, bodies } = lanes;
  const { link, first, front, holder, output, targetLane } = lanes;
  const counts = arena.floats(graph.routers * Stall.Count);
  const ready = lanes.newList();
  /** By place in `ready`, as the moves began. Bodies come first. */
  const [packets, sent] = [0, 1].map(() => new Int32Array(ready.items.length));
  let bodyCount = 0;
  /** 1 for each lane that is full, once one of those that wait for it has been counted as having the turn. */
  const isTurnTaken = new Uint8Array(lanes.count);
  const taken = lanes.newList(lanes.count);
  const rowOf = (lane: number): number => graph.inputRouter[link[lane]] * Stall.Count;

  function beforeBids(): void {
    const { data } = entries;
    for (let at = 0; at < active.length; at++) {
      const lane = active.items[at];
      for (let entry = first[lane]; entry !== NO_ENTRY; entry = data[entry + Entry.Next])
        counts[rowOf(lane) + Stall.Queued] +=
          data[entry + Entry.Arrived] - data[entry + Entry.Sent];
    }
    ready.length = 0;
    bodyCount = bodies.length;
    for (const { items, length } of [bodies, heads])
      for (let at = 0; at < length; at++) {
        packets[ready.length] = front[items[at]];
        sent[ready.length] = data[first[items[at]] + Entry.Sent];
        ready.items[ready.length++] = items[at];
      }
  }

  function classifyBody(lane: number, now: number): Stall {
    const isPassedOver = sentAt[output[lane]] > now || hasRoom(targetLane[lane], 1, now);
    return isPassedOver ? Stall.Contention : Stall.Busy;
  }

  /** A head is blocked only if all its candidates are. Which of several heads has the turn changes no router's count. */
  function classifyHead(lane: number, now: number): Stall {
    let free = NO_LANE;
    for (const { output: port, vcClass } of candidates.all(lane)) {
      if (lanes.hasFailed[port]) continue;
      const other = lanes.beyond(port, vcClass);
      const isRefused = admission !== undefined && admission.room(port, front[lane], now) <= 0;
      const isFull =
        lacksRoom(lane, other, vcClass, now) || (isRefused && holder[other] === NO_LANE);
      if (sentAt[port] > now || !isFull) return Stall.Contention;
      if (holder[other] === NO_LANE && !isTurnTaken[other]) free = other;
    }
    if (free === NO_LANE) return Stall.Both;
    isTurnTaken[(taken.items[taken.length++] = free)] = 1;
    return Stall.Busy;
  }

  function afterMoves(now: number): void {
    for (let at = 0; at < ready.length; at++) {
      const lane = ready.items[at];
      const hasMoved =
        front[lane] !== packets[at] || entries.data[first[lane] + Entry.Sent] !== sent[at];
      const stall = hasMoved
        ? Stall.Move
        : at < bodyCount
          ? classifyBody(lane, now)
          : classifyHead(lane, now);
      counts[rowOf(lane) + stall]++;
    }
    while (taken.length > 0) isTurnTaken[taken.items[--taken.length]] = 0;
  }

  return { counts, beforeBids, afterMoves };
}
