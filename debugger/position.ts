/**
 * A place in a run's history. In each cycle, handlers begin on some headers, one after another: these
 * are its *visits*. A handler's whole program runs in the cycle in which it begins, and the packet then
 * waits for as many cycles as that cost.
 */
export interface Position {
  readonly cycle: number;
  /** Counted from 0 in each cycle. `NO_VISIT` is the cycle's start. */
  readonly visit: number;
  /** The visit's instructions that have been executed. */
  readonly step: number;
}

export const NO_VISIT = -1;
/** A step that stands for a visit's end. */
export const LAST_STEP = Infinity;

export function cycleStart(cycle: number): Position {
  return { cycle, visit: NO_VISIT, step: 0 };
}

export function isBefore(a: Position, b: Position): boolean {
  if (a.cycle !== b.cycle) return a.cycle < b.cycle;
  return a.visit === b.visit ? a.step < b.step : a.visit < b.visit;
}

/** Long work yields the cycle that it has come to. Its caller answers `true` to have it stop there. */
export type PausableWork<Result> = Generator<number, Result, boolean | undefined>;

/** Runs such work to its end. */
export function finished<Result>(work: PausableWork<Result>): Result {
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value;
}

/** How long work goes on before a request to pause gets a chance. */
const SLICE_MILLISECONDS = 25;

/** Runs such work in slices. `between` is told the cycle after each, lets events be handled, and answers whether to pause. */
export async function finishInSlices<Result>(
  work: PausableWork<Result>,
  between: (cycle: number) => Promise<boolean>,
): Promise<Result> {
  let isPaused = false;
  for (let since = Date.now(), step = work.next(); ; step = work.next(isPaused)) {
    if (step.done) return step.value;
    if (Date.now() - since < SLICE_MILLISECONDS) continue;
    isPaused = await between(step.value);
    since = Date.now();
  }
}
