/**
 * A stage of several cycles that is not pipelined. At each router it takes all that is waiting, and nothing more until
 * that is done. BookSim2's routing and crossbar work this way.
 */
import type { Arena } from "../../support/index.js";
import type { StepClock } from "./step-clock.js";

export class BlockingStage {
  /** The steps in which each router's latest batch begins and ends. It may not have begun yet. */
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;

  constructor(
    arena: Arena,
    private readonly stepClock: StepClock,
    private readonly cycles: number,
    routers: number,
  ) {
    this.starts = arena.floats(routers).fill(-1);
    this.ends = arena.floats(routers).fill(-1);
  }

  /** The step in which the stage takes what comes to it in `step`. A router's must come in order. */
  admit(router: number, step: number): number {
    const { starts, ends } = this;
    if (step > starts[router]) {
      starts[router] = Math.max(step, ends[router] + 1);
      ends[router] = this.stepClock.lastStep(starts[router], this.cycles);
    }
    return starts[router];
  }
}
