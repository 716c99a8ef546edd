import { ageing } from "./ageing.js";
import type { Arbiter, ArbiterContext } from "./arbiter.js";
import { matrix } from "./matrix.js";
import { snapshot } from "./snapshot.js";
import { byPriority, roundRobin } from "./turns.js";

export const ARBITERS = {
  random(context) {
    const streams = context.streams(context.requesters);
    return { rank: (requester) => streams.fraction(requester) };
  },
  "round-robin": roundRobin,
  oldest: ({ createdAt }) => ({ rank: createdAt, packetRank: createdAt }),
  ageing,
  fixed: () => ({ rank: () => 0 }),
  priority: byPriority,
  /** The slotted core then gives each requester the priority that it has been lent. */
  lending: byPriority,
  matrix,
  snapshot,
} as const satisfies Record<string, (context: ArbiterContext) => Arbiter>;

export type ArbiterName = keyof typeof ARBITERS;
