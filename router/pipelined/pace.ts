/**
 * With internal speedup, a router takes several *steps* in a cycle of its links. Steps are numbered through the
 * whole run, and depend on the cycle alone: at 1.5, cycles have one step and two by turns.
 */
export class Pace {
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

  /**
   * The step in which a head can first bid, if its routing begins in `step` and takes `cycles`. A handler keeps to the
   * links' clock. Wired logic is as in BookSim2: the last of its cycles is only a step.
   */
  afterRouting(step: number, cycles: number, isHandler: boolean): number {
    if (cycles <= Number(!isHandler)) return step + cycles;
    const end = this.cycleOf(step) + cycles;
    return isHandler ? this.firstStep(end) : this.firstStep(end - 1) + 1;
  }

  /** The first cycle in which a flit that wins the switch in `step` can leave the router. */
  afterCrossing(step: number, crossbarDelay: number): number {
    return this.cycleOf(step + 1) + crossbarDelay - 1;
  }
}
