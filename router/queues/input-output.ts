/**
 * Queues of whole packets on both sides of the switch, as in Hanawa, Zhu, Kamei and Amano, "MIN with
 * Multiple-dimensional Structure". An output takes as many packets at once as it has slots. They cross its link in
 * turn, each when the input beyond has a slot for it, and each keeps its place at the output until its tail has gone.
 * One that finds the link and a slot free goes on at once, so a hop still takes a cycle.
 *
 * An output's queue and the input's beyond it keep one order, so they are one lane, whose newest entries are at the output.
 */
import type { LaneList } from "../lane-list.js";
import { Entry, type Lanes } from "../slotted/lanes.js";
import { packetSlots } from "./packets.js";
import type { QueueKind, Queues } from "./queues.js";

function create(lanes: Lanes): Queues {
  const { arena, graph, options, entries, count, vcs, firstEjection } = lanes;
  const { link, last, mustBeEmpty, active, ejecting } = lanes;
  const { bufferPackets, outputPackets, packetFlits } = options;
  const inputs = packetSlots(lanes);
  /** By lane: the packets that have not begun to cross its link, the first of them, and the first cycle in which one may. */
  const [waiting, next, linkFreeAt] = [0, 1, 2].map(() => arena.ints(count));
  /** A terminal's link into the network has no output before it. */
  const hasOutput = link.map(
    (input, lane) => +(lane >= firstEjection || graph.inputPeer[input] >= 0),
  );

  function cross(lane: number, now: number): void {
    if (waiting[lane] === 0 || linkFreeAt[lane] > now || !inputs.hasRoom(lane, 1, now)) return;
    const flits = entries.data[next[lane] + Entry.Flits];
    inputs.book?.(lane, flits, now);
    linkFreeAt[lane] = now + flits;
    next[lane] = entries.data[next[lane] + Entry.Next];
    waiting[lane]--;
  }

  function crossAll({ items, length }: LaneList, now: number): void {
    for (let at = 0; at < length; at++) cross(items[at], now);
  }

  return {
    isFlitByFlit: false,
    hasRoom: (lane, flits, now) =>
      hasOutput[lane]
        ? waiting[lane] + +(linkFreeAt[lane] > now) < outputPackets
        : inputs.hasRoom(lane, flits, now),
    book(lane, flits, now) {
      if (!hasOutput[lane]) return inputs.book?.(lane, flits, now);
      if (waiting[lane]++ === 0) next[lane] = last[lane];
      cross(lane, now);
    },
    unbook(lane, now) {
      inputs.unbook?.(lane, now);
      cross(lane, now);
    },
    willHaveRoom: (lane) =>
      !mustBeEmpty[lane % vcs] &&
      (waiting[lane] < outputPackets || inputs.hasRoom(lane, 1, Infinity)),
    shownDepth: (lane) => (bufferPackets + hasOutput[lane] * outputPackets) * packetFlits,
    steps: () => ({
      beforeBids(now) {
        crossAll(active, now);
        crossAll(ejecting, now);
      },
    }),
  };
}

export const inputOutputQueues: QueueKind = {
  side: "output",
  hasBuffers: true,
  countsPackets: true,
  flowControls: ["back-pressure"],
  create,
};
