import { meanAndError } from "./latency.js";

/** A count at the start of the measured window, or at the end of one of its batches. */
export interface Census {
  readonly created: number;
  /** Packets that wait at their terminal, or behind another in a buffer. */
  readonly backlog: number;
}

/**
 * Whether the backlog kept growing: steadily, and by more than chance alone makes the number of
 * packets vary. A backlog that is already very long need only have grown.
 */
export function keepsGrowing(counts: readonly Census[], terminals: number): boolean {
  const [first, last] = [counts[0], counts[counts.length - 1]];
  const growth = last.backlog - first.backlog;
  if (growth <= 0) return false;
  const [step, error] =
    counts.length > 2
      ? meanAndError(counts.slice(1).map(({ backlog }, at) => backlog - counts[at].backlog))
      : [0, 0];
  const isBeyondChance = growth > 4 + Math.sqrt(last.created - first.created);
  return (
    (isBeyondChance && step > 2 * error) ||
    (last.backlog > 64 * terminals && last.backlog > last.created / 20)
  );
}
