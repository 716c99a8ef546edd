/** A queue of whole packets at each input, first in and first out. A slot is taken for a packet's head, and is free once that has left. */
import type { Lanes } from "../slotted/lanes.js";
import type { QueueKind, Queues } from "./queues.js";

export function packetSlots({ arena, options, count, firstEjection }: Lanes): Queues {
  const { bufferPackets, packetFlits, slotReuse } = options;
  const waitsACycle = slotReuse === "next-cycle";
  const taken = arena.ints(count);
  /** One more than the latest cycle in which a head left. */
  const freedAt = arena.ints(count);
  return {
    isFlitByFlit: false,
    hasRoom: (lane, _, now) =>
      lane >= firstEjection || taken[lane] + +(waitsACycle && freedAt[lane] > now) < bufferPackets,
    book(lane) {
      taken[lane] += +(lane < firstEjection);
    },
    unbook(lane, now) {
      taken[lane]--;
      freedAt[lane] = now + 1;
    },
    shownDepth: () => bufferPackets * packetFlits,
  };
}

export const packetQueues: QueueKind = {
  side: "input",
  hasBuffers: true,
  countsPackets: true,
  flowControls: ["back-pressure", "drop", "retry"],
  create: packetSlots,
};
