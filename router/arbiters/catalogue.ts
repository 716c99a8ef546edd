import type { Arbiter, ArbiterContext } from "./arbiter.js";
import { matrix } from "./matrix.js";

function roundRobin({ arena, resources }: ArbiterContext): Arbiter {
  const next = arena.ints(resources);
  return {
    rank: (requester, resource) => Number(requester < next[resource]),
    granted(requester, resource) {
      next[resource] = requester + 1;
    },
  };
}

export const ARBITERS = {
  random(context) {
    const streams = context.streams(context.requesters);
    return { rank: (requester) => streams.fraction(requester) };
  },
  "round-robin": roundRobin,
  oldest: ({ createdAt }) => ({ rank: createdAt, packetRank: createdAt }),
  fixed: () => ({ rank: () => 0 }),
  /** Packets of one priority take turns. */
  priority(context) {
    const { priorityOf } = context;
    const { rank, granted } = roundRobin(context);
    return {
      rank: (requester, resource) => rank(requester, resource) - 2 * priorityOf(requester),
      packetRank: (requester) => -priorityOf(requester),
      granted,
    };
  },
  matrix,
} as const satisfies Record<string, (context: ArbiterContext) => Arbiter>;

export type ArbiterName = keyof typeof ARBITERS;
