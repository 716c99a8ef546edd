import { RandomStreams } from "../../support/index.js";
import type { Arbiter, ArbiterContext } from "./arbiter.js";

export const ARBITERS = {
  random({ arena, seed, requesters }) {
    const streams = new RandomStreams(arena, seed, "switch", requesters);
    return { rank: (requester) => streams.fraction(requester) };
  },
  "round-robin"({ arena, resources }) {
    const next = arena.ints(resources);
    return {
      rank: (requester, resource) => Number(requester < next[resource]),
      granted(requester, resource) {
        next[resource] = requester + 1;
      },
    };
  },
  oldest: ({ createdAt }) => ({ rank: createdAt }),
  fixed: () => ({ rank: () => 0 }),
} as const satisfies Record<string, (context: ArbiterContext) => Arbiter>;

export type ArbiterName = keyof typeof ARBITERS;
