/**
 * One register at each input, which holds a packet of any length, as in Žagar and Brajak, "Interconnection Network
 * Analysis and Logic Design". It takes another only when the whole of the last has left.
 */
import type { QueueKind } from "./queues.js";

export const registerQueues: QueueKind = {
  side: "input",
  hasBuffers: true,
  countsPackets: true,
  loadsAtOnce: true,
  flowControls: ["back-pressure", "drop", "retry"],
  create: ({ options, used, firstEjection }) => ({
    isFlitByFlit: false,
    hasRoom: (lane) => lane >= firstEjection || used[lane] === 0,
    shownDepth: () => options.packetFlits,
  }),
};
