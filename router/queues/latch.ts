/**
 * Wormhole queues at the inputs, with a latch of one flit at each output. A flit that crosses and finds the next queue
 * full waits in the latch, which takes no other until the cycle after it has emptied. The latch is the last slot of the
 * lane beyond it. See Conte, "The Simulation and Tuning of the Global Memory Subsystem of a Multiprocessor".
 */
import type { Lanes } from "../slotted/lanes.js";
import type { QueueKind, Queues } from "./queues.js";

function create(lanes: Lanes): Queues {
  const { arena, graph, active, link, used, depths, delays } = lanes;
  /** By link. A terminal sends straight into its queue. */
  const latches = depths.map((_, each) => Number(graph.inputPeer[each] >= 0));
  /** By lane: one more than the latest cycle that began with a flit in its latch. */
  const closedAt = arena.ints(lanes.count);
  const beyondQueue = (lane: number): number =>
    used[lane] - depths[link[lane]] - delays[link[lane]];

  function closeLatches(now: number): void {
    const { items, length } = active;
    for (let at = 0; at < length; at++)
      if (beyondQueue(items[at]) > 0) closedAt[items[at]] = now + 1;
  }

  return {
    isFlitByFlit: true,
    hasRoom: (lane, _, now) => beyondQueue(lane) < latches[link[lane]] && closedAt[lane] <= now,
    shownDepth: (lane) => depths[link[lane]] + latches[link[lane]],
    steps: () => ({ beforeRouting: closeLatches }),
  };
}

export const latchQueues: QueueKind = {
  side: "input",
  hasBuffers: true,
  needsWormhole: true,
  flowControls: ["back-pressure"],
  create,
};
