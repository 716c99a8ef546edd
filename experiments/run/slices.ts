/** Advances a run a slice at a time, so that its caller can show progress or give up. */
import type { Progress } from "../../analysis/index.js";
import type { Run } from "./run.js";

/** Slices double in length until one takes this long. */
const SLICE_MILLISECONDS = 50;
const [FIRST_SLICE_CYCLES, MOST_SLICE_CYCLES] = [16, 2 ** 20];

/** Yields after each slice but the last. While the network drains, `done` is past `total`. */
export function* slices(run: Run, stage: string): Generator<Progress, void> {
  for (
    let cycles = FIRST_SLICE_CYCLES, start = Date.now();
    !run.advance(cycles);
    start = Date.now()
  ) {
    if (Date.now() - start < SLICE_MILLISECONDS) cycles = Math.min(2 * cycles, MOST_SLICE_CYCLES);
    yield { stage, done: run.cycle, total: run.experiment.warmup + run.experiment.cycles };
  }
}
