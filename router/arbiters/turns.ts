import type { Arbiter, ArbiterContext } from "./arbiter.js";

/** Requesters take turns, starting from the one after the latest winner. */
export function roundRobin({ arena, resources }: ArbiterContext): Arbiter {
  const next = arena.ints(resources);
  return {
    rank: (requester, resource) => Number(requester < next[resource]),
    granted(requester, resource) {
      next[resource] = requester + 1;
    },
  };
}

/** The most urgent wins, and equals take turns. */
export function byPriority(context: ArbiterContext): Arbiter {
  const { rank, granted } = roundRobin(context);
  const { priorityOf } = context;
  return {
    rank: (requester, resource) => rank(requester, resource) - 2 * priorityOf(requester),
    packetRank: (requester) => -priorityOf(requester),
    granted,
  };
}
