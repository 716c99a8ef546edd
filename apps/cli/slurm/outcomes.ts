/** What tasks have left in a folder: each point's result, or the error that it gave. */
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import {
  type ExperimentInput,
  type RunResult,
  type SweepPlan,
  type SweepResult,
  runPlan,
} from "../../../experiments/index.js";
import { makeFolder, writeFiles } from "../host/output-files.js";
import { unlessFailed } from "../host/unless-failed.js";
import { PointStore } from "../sweep/store.js";
import { slurmFolder } from "./job-array.js";

const MISSING = "no task has saved this point";

export class Outcomes {
  readonly store: PointStore;
  private readonly errors: string;

  constructor(out: string) {
    this.store = new PointStore(out);
    makeFolder((this.errors = join(slurmFolder(out), "errors")));
  }

  saveError(experiment: ExperimentInput, message: string): void {
    writeFiles([[this.errorPath(experiment), message]]);
  }

  /** Whether every point has a result or an error. */
  async isFinished(plan: SweepPlan): Promise<boolean> {
    const { errors } = await runPlan(plan, { runPoint: (experiment) => this.load(experiment) });
    return errors.every(({ message }) => message !== MISSING);
  }

  /** An error is reported once. The next call tries its point again, as a sweep on one machine does. */
  async gather(plan: SweepPlan): Promise<SweepResult> {
    const failed: ExperimentInput[] = [];
    const result = await runPlan(plan, {
      runPoint: (experiment) =>
        this.load(experiment).catch((error: unknown) => {
          failed.push(experiment);
          throw error;
        }),
    });
    for (const experiment of failed) rmSync(this.errorPath(experiment), { force: true });
    return result;
  }

  private load(experiment: ExperimentInput): Promise<RunResult> {
    const result = this.store.load(experiment);
    if (result) return Promise.resolve(result);
    const message = unlessFailed(() => readFileSync(this.errorPath(experiment), "utf8"));
    return Promise.reject(new Error(message ?? MISSING));
  }

  private errorPath(experiment: ExperimentInput): string {
    return join(this.errors, `${this.store.hash(experiment)}.txt`);
  }
}
