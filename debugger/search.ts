/** Finds the next or the latest place in a target's history at which something happens. */
import { type Position, type PausableWork, isBefore, cycleStart } from "./position.js";
import { type Frame, type Observer, Pause, type Target, type Visit } from "./targets/target.js";

export interface Hit<Found> {
  readonly position: Position;
  readonly found: Found;
}

export interface Finder<Found> extends Partial<Pick<Observer, "wants">> {
  atVisit?(visit: Visit): Hit<Found> | undefined;
  /** Called only for the visits that `wants` accepts. */
  atFrame?(visit: Visit, frame: Frame): Hit<Found> | undefined;
  atDelivery?(packet: number, cycle: number, isDropped: boolean): Hit<Found> | undefined;
}

/** If nothing was found, `position` is the end or the start of the history, or where the search was stopped. */
export type Outcome<Found> =
  | Hit<Found>
  | { readonly position: Position; readonly found?: undefined; readonly wasStopped: boolean };

/** Plays up to `until`, and gives each hit to `take`, which may throw `Pause`. Returns false if it was stopped. */
export function* scan<Found>(
  target: Target,
  until: number,
  finder: Finder<Found>,
  take: (hit: Hit<Found>) => void,
): PausableWork<boolean> {
  const offer = (hit: Hit<Found> | undefined): void => hit && take(hit);
  try {
    return yield* target.play(until, {
      wants(visit, mayReach) {
        offer(finder.atVisit?.(visit));
        return finder.wants?.(visit, mayReach) ?? false;
      },
      frame: (visit, frame) => offer(finder.atFrame?.(visit, frame)),
      left: (packet, cycle, isDropped) => offer(finder.atDelivery?.(packet, cycle, isDropped)),
    });
  } catch (error) {
    if (error instanceof Pause) return true;
    throw error;
  }
}

/** Finds the first hit after `from`, going no further than the start of `until`. */
export function* searchForward<Found>(
  target: Target,
  from: Position,
  finder: Finder<Found>,
  until = Infinity,
): PausableWork<Outcome<Found>> {
  let first: Hit<Found> | undefined;
  const take = (hit: Hit<Found>): void => {
    if (!isBefore(from, hit.position)) return;
    if (!first || isBefore(hit.position, first.position)) first = hit;
    throw new Pause();
  };
  const isWhole = (yield* target.seek(from.cycle)) && (yield* scan(target, until, finder, take));
  // A delivery is met before the visits of its cycle, but is shown after them.
  if (first && first.position.visit < 0) {
    const { cycle } = first.position;
    if (yield* target.seek(cycle - 1))
      yield* scan(target, cycle, { ...finder, atDelivery: undefined }, take);
  }
  const reached = cycleStart(target.cycle);
  const wasStopped = !isWhole || !target.hasEnded;
  return first ?? { position: isBefore(from, reached) ? reached : from, wasStopped };
}

/** Goes over the stretches between checkpoints, from the latest back, until one has a hit or `isTooEarly` at its start. */
export function* searchBackward<Found>(
  target: Target,
  from: Position,
  finder: Finder<Found>,
  isTooEarly: () => boolean = () => false,
): PausableWork<Outcome<Found>> {
  let searched = from;
  for (let until = from.cycle + 1; until > 0;) {
    const start = target.checkpointBefore(until);
    let latest: Hit<Found> | undefined;
    const take = (hit: Hit<Found>): void => {
      if (isBefore(hit.position, from) && (!latest || isBefore(latest.position, hit.position)))
        latest = hit;
    };
    if (!(yield* target.seek(start))) return { position: searched, wasStopped: true };
    const isLast = isTooEarly();
    if (!(yield* scan(target, until, finder, take)))
      return { position: searched, wasStopped: true };
    if (latest) return latest;
    searched = cycleStart(start);
    until = isLast ? 0 : start;
  }
  return { position: searched, wasStopped: false };
}

/** The first cycle after `from` at whose start there is a deadlock, given that there is one at the start of `to`. */
export function* deadlockOnset(target: Target, from: number, to: number): PausableWork<number> {
  let [clear, stuck] = [from, to];
  while (stuck - clear > 1) {
    // A deadlock is noticed within a few checkpoints, so those are tried first.
    const checkpoint = target.checkpointBefore(stuck);
    const middle = checkpoint > clear ? checkpoint : Math.floor((clear + stuck) / 2);
    if (!(yield* target.seek(middle))) break;
    if (target.isDeadlocked()) stuck = middle;
    else clear = middle;
  }
  return stuck;
}
