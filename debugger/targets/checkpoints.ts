/** Snapshots of a run, in bounded memory: close together near where the user is, and ever further apart away from there. */
import { minBy } from "../../support/index.js";

export interface Checkpoint<State> {
  readonly cycle: number;
  readonly state: State;
}

export class Checkpoints<State> {
  /** Sorted by cycle. The first is never dropped. */
  private kept: Checkpoint<State>[];

  constructor(
    first: Checkpoint<State>,
    private readonly capacity: number,
  ) {
    this.kept = [first];
  }

  get size(): number {
    return this.kept.length;
  }

  latestAt(cycle: number): Checkpoint<State> {
    return this.kept.findLast((each) => each.cycle <= cycle) ?? this.kept[0];
  }

  /** `state` is called only if there is none for this cycle. */
  add(cycle: number, state: () => State): void {
    const { kept } = this;
    const before = this.latestAt(cycle);
    if (before.cycle === cycle) return;
    kept.splice(kept.indexOf(before) + 1, 0, { cycle, state: state() });
    if (kept.length <= this.capacity) return;
    // The one to drop leaves the smallest gap, for its distance from here.
    const loss = (at: number): number =>
      at === 0 || kept[at].cycle === cycle
        ? Infinity
        : ((kept[at + 1] ?? kept[at]).cycle - kept[at - 1].cycle) /
          Math.abs(kept[at].cycle - cycle);
    kept.splice(minBy([...kept.keys()], loss), 1);
  }

  /** For when history changes during `cycle`. */
  forgetAfter(cycle: number): void {
    this.kept = this.kept.filter((each) => each.cycle <= cycle);
  }
}
