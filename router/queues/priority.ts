/**
 * A queue of whole packets that sends the most urgent first, and equals in their order of arrival. See Toda, Nishida,
 * Shimada and Yamaguchi, "The Real-Time Parallel Architecture CODA – Interconnection Network".
 */
import { priorityOf } from "../packets.js";
import { Entry, type Lanes, NO_ENTRY } from "../slotted/lanes.js";
import { flowStates } from "../statechart.js";
import { packetQueues, packetSlots } from "./packets.js";
import type { QueueKind, QueueSteps, CoreServices } from "./queues.js";

function overtaking(
  lanes: Lanes,
  { hasCome, routeAhead, save, restore }: CoreServices,
): QueueSteps {
  const { packets, entries, active, first, last, front, state } = lanes;
  const { idle, awaitingOutput } = flowStates();

  /** The entry before the most urgent that has come, if that is more urgent than the front. */
  function beforeMostUrgent(lane: number): number {
    const { data } = entries;
    let found = NO_ENTRY;
    let highest = priorityOf(packets.data, front[lane]);
    for (let before = first[lane]; before !== last[lane]; before = data[before + Entry.Next]) {
      const entry = data[before + Entry.Next];
      const priority = priorityOf(packets.data, data[entry + Entry.Packet]);
      if (priority <= highest || !hasCome(entry)) continue;
      found = before;
      highest = priority;
    }
    return found;
  }

  function promote(lane: number, now: number): void {
    const before = beforeMostUrgent(lane);
    if (before === NO_ENTRY) return;
    const { data } = entries;
    const entry = data[before + Entry.Next];
    if (state[lane] === awaitingOutput) {
      if (!routeAhead(lane, entry, now)) return;
      save(lane, first[lane]);
      restore(lane, entry);
    }
    data[before + Entry.Next] = data[entry + Entry.Next];
    if (last[lane] === entry) last[lane] = before;
    data[entry + Entry.Next] = first[lane];
    first[lane] = entry;
    front[lane] = data[entry + Entry.Packet];
  }

  return {
    beforeRouting(now) {
      for (let at = 0; at < active.length; at++) {
        const lane = active.items[at];
        if (first[lane] !== NO_ENTRY && (state[lane] === idle || state[lane] === awaitingOutput))
          promote(lane, now);
      }
    },
  };
}

export const priorityQueues: QueueKind = {
  ...packetQueues,
  keepsDecisions: true,
  create: (lanes) => ({ ...packetSlots(lanes), steps: (tools) => overtaking(lanes, tools) }),
};
