/**
 * With internal speedup, a router takes several *steps* in a cycle of its links. Steps are numbered through the
 * whole run, and depend on the cycle alone: at 1.5, cycles have one step and two by turns.
 */
export class StepClock {
  constructor(private readonly speedup: number) {}

  firstStep(cycle: number): number {
    // A product such as 90 × 1.1 may land a hair below the whole number that it stands for.
    return Math.floor(cycle * this.speedup + 1e-6);
  }

  cycleOf(step: number): number {
    let cycle = Math.floor(step / this.speedup);
    while (this.firstStep(cycle + 1) <= step) cycle++;
    return cycle;
  }

  /** The step that ends a stage of `cycles` which begins in `step`. As in BookSim2, its last cycle is only a step. */
  lastStep(step: number, cycles: number): number {
    return cycles === 1 ? step : this.firstStep(this.cycleOf(step) + cycles - 1);
  }

  /** The step in which a head can first bid, if its routing begins in `step`. A handler keeps to the links' clock. */
  afterRouting(step: number, cycles: number, isHandler: boolean): number {
    if (cycles === 0) return step;
    return isHandler
      ? this.firstStep(this.cycleOf(step) + cycles)
      : this.lastStep(step, cycles) + 1;
  }

  /** The first cycle in which a flit that enters the crossbar in `step` can leave the router. */
  afterCrossing(step: number, crossbarDelay: number): number {
    return this.cycleOf(step) + crossbarDelay - 1;
  }
}
