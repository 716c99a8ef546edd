/**
 * A resource that has no batch records all who want it, and serves them once each, lowest first. Later requests wait for
 * the next batch. No batch is stored: it is those who were asking by the time that it was taken. See Conte, "The
 * Simulation and Tuning of the Global Memory Subsystem of a Multiprocessor".
 */
import type { Arbiter, ArbiterContext, RequestTimes } from "./arbiter.js";

const NOT_ASKING = 0;

/** Where the core keeps no times, they are counted in grants, and a request is first seen when it is first ranked. */
function countedTimes({ arena, requesters }: ArbiterContext): RequestTimes & {
  served: (requester: number) => void;
} {
  const asked = arena.floats(requesters);
  const clock = arena.keep({ now: 1 });
  return {
    askedAt: (requester) => (asked[requester] ||= clock.now),
    freeSince: () => clock.now,
    served(requester) {
      asked[requester] = NOT_ASKING;
      clock.now++;
    },
  };
}

export function snapshot(context: ArbiterContext): Arbiter {
  const { askedAt, freeSince, served } = context.times
    ? { ...context.times, served: undefined }
    : countedTimes(context);
  const takenAt = context.arena.floats(context.resources).fill(-1);

  /** When the batch that has this request was taken, or would be. */
  function batchOf(requester: number, resource: number): number {
    const asked = askedAt(requester);
    return asked <= takenAt[resource] ? takenAt[resource] : Math.max(asked, freeSince(resource));
  }

  return {
    rank: (requester, resource) => {
      const batch = batchOf(requester, resource);
      return served ? Number(batch > takenAt[resource]) : batch;
    },
    granted(requester, resource) {
      takenAt[resource] = batchOf(requester, resource);
      served?.(requester);
    },
  };
}
