/**
 * Wormhole queues at the inputs, with a latch of one flit at each output. A flit that crosses and finds the next queue
 * full waits in the latch, which takes no other until the cycle after it has emptied. The latch is the last slot of the
 * lane beyond it. See Conte, "The Simulation and Tuning of the Global Memory Subsystem of a Multiprocessor".
 */
import type { EjectionAdmission } from "../admission.js";
import { Entry, type Lanes } from "../slotted/lanes.js";
import type { QueueKind, Queues } from "./queues.js";

/**
 * A request that a memory refuses waits in the latch before it, and so is asked about there, not as it bids. Where the
 * terminal also takes replies it does not cross, since in the latch it would shut them out.
 */
function admitFromLatches(
  { graph, entries, first, front, firstEjection, count, outputLanes }: Lanes,
  admission: EjectionAdmission,
): Required<Pick<Queues, "admission" | "mayEject">> {
  const outputOf = new Int32Array(count - firstEjection);
  const isLatched = graph.outputPeer.map((_, output) => {
    if (outputLanes[output] < firstEjection) return 0;
    outputOf[outputLanes[output] - firstEjection] = output;
    return Number(admission.takesOnlyRequests(output));
  });
  return {
    admission: {
      ...admission,
      room: (output, packet, now) => (isLatched[output] ? 1 : admission.room(output, packet, now)),
      enter(output, packet) {
        if (!isLatched[output]) admission.enter(output, packet);
      },
    },
    mayEject(lane, now) {
      const output = outputOf[lane - firstEjection];
      if (!isLatched[output] || entries.data[first[lane] + Entry.Sent] > 0) return true;
      if (admission.room(output, front[lane], now) <= 0) return false;
      admission.enter(output, front[lane]);
      return true;
    },
  };
}

function create(lanes: Lanes): Queues {
  const { arena, graph, active, link, used, depths, delays, firstEjection, admission } = lanes;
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
    // A terminal takes its flit after the cycle's moves, so its latch needs no closing.
    hasRoom: (lane, _, now) =>
      lane >= firstEjection
        ? used[lane] <= delays[link[lane]]
        : beyondQueue(lane) < latches[link[lane]] && closedAt[lane] <= now,
    shownDepth: (lane) => depths[link[lane]] + latches[link[lane]],
    steps: () => ({ beforeRouting: closeLatches }),
    ...(admission && admitFromLatches(lanes, admission)),
  };
}

export const latchQueues: QueueKind = {
  side: "input",
  hasBuffers: true,
  needsWormhole: true,
  flowControls: ["back-pressure"],
  create,
};
