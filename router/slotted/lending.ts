/**
 * Priority forwarding. A lane is as urgent as its most urgent packet. One that finds no room lends that priority to the
 * full lane in its way, from the next cycle and for as long as it is blocked, and so on from router to router. See Toda,
 * Nishida, Shimada and Yamaguchi, "The Real-Time Parallel Architecture CODA – Interconnection Network".
 */
import { Offer } from "../candidates.js";
import type { Terminals } from "../core.js";
import type { Step } from "../cycle-loop.js";
import { NO_LANE } from "../lane-list.js";
import { priorityOf } from "../packets.js";
import type { Queues } from "../queues/queues.js";
import { flowStates } from "../statechart.js";
import type { Injection } from "./injection.js";
import { Entry, type Lanes, NO_ENTRY } from "./lanes.js";
import type { SelectionStep } from "./selection-step.js";

export interface Lending {
  /** The priority of a lane that bids in this cycle. */
  readonly priorityOf: (lane: number) => number;
  readonly beforeBids: Step;
  readonly afterMoves: Step;
}

export function createLending(
  lanes: Lanes,
  { isFlitByFlit, hasRoom }: Queues,
  { lacksRoom }: SelectionStep,
  { awake, pending, sending, flitsLeft }: Injection,
  terminals: Terminals,
): Lending {
  const { arena, packets, entries, vcs, active, first, state, output, outputClass, targetLane } =
    lanes;
  const { firstOffer, offers } = lanes.candidates;
  const { awaitingOutput, forwarding } = flowStates();
  const priorities = new Uint32Array(lanes.count);
  /** The highest priority that each lane has been lent, and the cycle for which that holds. */
  const [lent, lentFor] = [arena.ints(lanes.count), arena.ints(lanes.count)];

  function ownPriority(lane: number): number {
    const { data } = entries;
    let highest = 0;
    for (let entry = first[lane]; entry !== NO_ENTRY; entry = data[entry + Entry.Next])
      if (data[entry + Entry.Arrived] > 0)
        highest = Math.max(highest, priorityOf(packets.data, data[entry + Entry.Packet]));
    return highest;
  }

  function lend(other: number, priority: number, now: number): void {
    lent[other] = lentFor[other] > now ? Math.max(lent[other] >>> 0, priority) : priority;
    lentFor[other] = now + 1;
  }

  function lendBeyond(lane: number, port: number, vcClass: number, now: number): void {
    const other = lanes.beyond(port, vcClass);
    if (lacksRoom(lane, other, vcClass, now)) lend(other, priorities[lane], now);
  }

  function lendFrom(lane: number, now: number): void {
    const other = targetLane[lane];
    if (state[lane] === forwarding && isFlitByFlit && other !== NO_LANE && !hasRoom(other, 1, now))
      lend(other, priorities[lane], now);
    if (state[lane] !== awaitingOutput) return;
    if (firstOffer[lane] === 0) lendBeyond(lane, output[lane], outputClass[lane], now);
    const { data } = offers;
    for (let offer = firstOffer[lane]; offer !== 0; offer = data[offer + Offer.Next])
      lendBeyond(lane, data[offer + Offer.Output], data[offer + Offer.Class], now);
  }

  function lendFromTerminal(input: number, now: number): void {
    if (hasRoom(input * vcs, 1, now) && pending[input] === 0) return;
    const packet =
      flitsLeft[input] > 0 ? entries.data[sending[input] + Entry.Packet] : pending[input];
    const highest = Math.max(
      packet === 0 ? 0 : priorityOf(packets.data, packet),
      terminals.topPriority?.(input, now) ?? 0,
    );
    lend(input * vcs, highest, now);
  }

  return {
    priorityOf: (lane) => priorities[lane],
    beforeBids(now) {
      for (let at = 0; at < active.length; at++) {
        const lane = active.items[at];
        priorities[lane] = Math.max(
          ownPriority(lane),
          lentFor[lane] === now ? lent[lane] >>> 0 : 0,
        );
      }
    },
    afterMoves(now) {
      for (let at = 0; at < active.length; at++) lendFrom(active.items[at], now);
      for (let at = 0; at < awake.length; at++) lendFromTerminal(awake.items[at], now);
    },
  };
}
