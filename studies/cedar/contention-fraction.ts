/**
 * Conte's fraction of contention of one slot: the share of the processors whose memory is also another's. `targets` has
 * each processor's memory, or a negative number if it is idle.
 */
export function contentionFraction(targets: readonly number[]): number {
  const askers = new Map<number, number>();
  for (const target of targets) askers.set(target, (askers.get(target) ?? 0) + 1);
  const contending = targets.filter((target) => target >= 0 && askers.get(target) !== 1);
  return contending.length / Math.max(1, targets.length);
}
