import { meanAndError } from "./statistics.js";

/** A count at the start of the measured window, or at the end of one of its batches. */
export interface Census {
  readonly cycle: number;
  readonly created: number;
  readonly delivered: number;
  /** Packets that wait at their terminal, or behind another in a buffer. */
  readonly backlog: number;
}

/**
 * Whether the backlog kept growing: steadily, and by more than chance alone makes the number of
 * packets vary. A backlog that is already very long need only not have shrunk.
 *
 * Until `settledAt`, an empty network is still filling, and its backlog grows at any load.
 */
export function keepsGrowing(
  all: readonly Census[],
  terminals: number,
  settledAt: number,
): boolean {
  const settled = all.filter(({ cycle }) => cycle >= settledAt);
  const counts = settled.length >= Math.min(all.length, 6) ? settled : all;
  const [first, last] = [counts[0], counts[counts.length - 1]];
  const growth = last.backlog - first.backlog;
  const chance = 4 + Math.sqrt(last.created - first.created);
  if (last.backlog > 16 * terminals && last.backlog > last.created / 20) return growth > -chance;
  if (counts.length < 3 || growth <= chance + (counts === settled ? 0 : 2 * terminals))
    return false;
  const [step, error] = meanAndError(
    counts.slice(1).map(({ backlog }, at) => backlog - counts[at].backlog),
  );
  return step > 2 * error;
}
