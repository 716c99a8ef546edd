/** A queue at each input, first in and first out. */
import type { QueueKind } from "./queues.js";

export const inputQueues: QueueKind = {
  side: "input",
  hasBuffers: true,
  flowControls: ["back-pressure", "drop", "retry"],
  create({ options, link, used, depths, delays }) {
    // A packet that cannot wait for room must have all of it from the start.
    const isFlitByFlit =
      options.switching === "wormhole" && options.flowControl === "back-pressure";
    return {
      isFlitByFlit,
      hasRoom: (lane, flits) =>
        used[lane] + (isFlitByFlit ? 1 : flits) <= depths[link[lane]] + delays[link[lane]],
    };
  },
};
