/**
 * The runs of one load, as a sample. Runs that share a set of faults, or a seed, are not independent, so counting
 * each as one draw would make an interval too narrow.
 */
import { interval95 } from "../../network/index.js";
import { groupBy, mean } from "../../support/index.js";
import type { RunResult } from "../run/run.js";

function groupedBy(runs: readonly RunResult[], keyOf: (run: RunResult) => unknown): RunResult[][] {
  return [...groupBy(runs, (run) => JSON.stringify(keyOf(run))).values()];
}

const faultsOf = ({ failed, silentFaults }: RunResult): unknown => [failed, silentFaults];

export class Repeats {
  readonly faultSets: number;
  readonly seeds: number;
  /** Each is a way to divide the runs into independent groups. */
  private readonly factors: readonly RunResult[][][];

  constructor(runs: readonly RunResult[]) {
    // Fault seeds that fail the same links, or none, give the same run.
    const distinct = groupedBy(runs, (run) => [
      { ...run.experiment, faults: undefined },
      faultsOf(run),
    ]).map(([run]) => run);
    const both = [faultsOf, ({ experiment }: RunResult) => experiment.seed].map((keyOf) =>
      groupedBy(distinct, keyOf),
    );
    [this.faultSets, this.seeds] = both.map(({ length }) => length);
    const areCrossed = both.every(({ length }) => length > 1 && length < distinct.length);
    this.factors = areCrossed ? both : [distinct.map((run) => [run])];
  }

  /**
   * Half the width of the 95% interval of a figure's mean, or `null` if there is only one run. Where fault sets are
   * crossed with seeds, the interval across the sets' means and that across the seeds' add in squares.
   */
  interval95(figure: (run: RunResult) => number): number | null {
    const halves = this.factors.flatMap(
      (groups) => interval95(groups.map((group) => mean(group.map(figure)))) ?? [],
    );
    return halves.length > 0 ? Math.hypot(...halves) : null;
  }
}
