/** Where a study makes its runs. Each is an ordinary experiment, and is kept so that the user can write it out. */
import type { Progress } from "../analysis/index.js";
import {
  EXPERIMENT_VERSION,
  type ExperimentInput,
  type Recording,
  type RunResult,
  slices,
  startRun,
} from "../experiments/index.js";

export interface NamedExperiment {
  /** Of its file, without the ending. */
  readonly name: string;
  readonly experiment: ExperimentInput;
}

/**
 * Whether the network kept up with the load, as far as the window shows. A study's window is fixed, so near saturation
 * it may be too short for an interval, though its backlog is steady.
 */
export function keepsUp({ status, inconclusive }: RunResult): boolean {
  return (
    status === "ok" || (status === "inconclusive" && inconclusive?.reason !== "rising backlog")
  );
}

export class Lab {
  private readonly kept = new Map<string, ExperimentInput>();

  get experiments(): NamedExperiment[] {
    return [...this.kept].map(([name, experiment]) => ({ name, experiment }));
  }

  /** For one that is verified or analysed, and not run. Of several that have one name, the first stands for all. */
  keep(name: string, experiment: ExperimentInput): ExperimentInput {
    if (!this.kept.has(name)) this.kept.set(name, { version: EXPERIMENT_VERSION, ...experiment });
    return experiment;
  }

  *run(
    name: string,
    experiment: ExperimentInput,
    recording: Recording = {},
  ): Generator<Progress, RunResult> {
    const run = startRun(this.keep(name, experiment), recording);
    for (const { stage, done, total } of slices(run, `running ${name}`))
      yield { stage, done: Math.min(done, total), total };
    return run.finish();
  }
}
