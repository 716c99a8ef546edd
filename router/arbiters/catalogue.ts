import { RandomStreams } from "../../support/index.js";
import type { Arbiter, ArbiterContext } from "./arbiter.js";
import { byPriority, roundRobin } from "./turns.js";

export const ARBITERS = {
  random({ arena, seed, requesters }) {
    const streams = new RandomStreams(arena, seed, "switch", requesters);
    return { rank: (requester) => streams.fraction(requester) };
  },
  "round-robin": roundRobin,
  oldest: ({ createdAt }) => ({ rank: createdAt }),
  fixed: () => ({ rank: () => 0 }),
  priority: byPriority,
  /** The slotted core then gives each requester the priority that it has been lent. */
  lending: byPriority,
} as const satisfies Record<string, (context: ArbiterContext) => Arbiter>;

export type ArbiterName = keyof typeof ARBITERS;
