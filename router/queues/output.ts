/**
 * A queue at each output, as in Karol, Hluchyj and Morgan, "Input versus output queueing on a space-division packet
 * switch". It admits a packet if no more flits are ahead of it than it can keep.
 */
import type { Lanes } from "../slotted/lanes.js";
import type { QueueKind, Queues } from "./queues.js";

/** Where nothing stalls, the cycle in which a link will have sent all that it has is known in advance. */
function flowing({ arena, count, link, depths }: Lanes): Queues {
  const freeAt = arena.ints(count);
  return {
    isFlitByFlit: false,
    hasRoom: (lane, _, now) => freeAt[lane] - now <= depths[link[lane]],
    book(lane, flits, now) {
      freeAt[lane] = Math.max(freeAt[lane], now) + flits;
    },
  };
}

function stalling({ link, used, depths, delays }: Lanes): Queues {
  return {
    isFlitByFlit: false,
    hasRoom: (lane) => used[lane] <= depths[link[lane]] + delays[link[lane]],
  };
}

export const outputQueues: QueueKind = {
  side: "output",
  hasBuffers: true,
  flowControls: ["drop", "retry", "back-pressure"],
  create: (lanes) => (lanes.options.flowControl === "back-pressure" ? stalling : flowing)(lanes),
};

export const noQueues: QueueKind = {
  side: "output",
  hasBuffers: false,
  flowControls: ["drop", "retry"],
  create: flowing,
};

/** A circuit is a worm with no queue, which is torn down when it is blocked. */
export const circuits: QueueKind = {
  ...noQueues,
  tearsDown: true,
  flowControls: ["retry", "drop"],
};
