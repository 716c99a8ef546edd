/** A sweep on this machine's cores. */
import {
  type SweepPlan,
  type SweepResult,
  SweepStopped,
  expectedWork,
  runPlan,
} from "../../../experiments/index.js";
import { counted, largestOf } from "../../../support/index.js";
import { ProgressLine } from "../host/progress.js";
import { onStop } from "../host/signals.js";
import { printError } from "../host/terminal.js";
import { workersThatFit } from "../threads/thread-budget.js";
import { PointRunner } from "./pool.js";
import type { PointStore } from "./store.js";

/** Returns `undefined` if Ctrl-C stops it. */
export async function sweepHere(
  plan: SweepPlan,
  wanted: number,
  store: PointStore | undefined,
): Promise<SweepResult | undefined> {
  const largest = largestOf(plan.curves, (each) => each.footprintBytes ?? 0);
  const jobs = workersThatFit(wanted, largest);
  if (jobs < wanted) printError(`note: the memory allows only ${counted(jobs, "point")} at once`);
  const runner = new PointRunner(jobs, store);
  const progress = new ProgressLine();
  const { counts } = runner;
  let isInterrupted = false;
  const interrupt = (): void => {
    isInterrupted = true;
    runner.stop();
  };
  // Points that were saved take no time, so they are left out of the estimate.
  let latest = { done: 0, total: 1 };
  const show = (): void => {
    const { reused } = counts;
    progress.show("running points", Math.max(0, latest.done - reused), latest.total - reused);
  };
  const ticker = setInterval(show, 250);
  const stopListening = onStop(interrupt);
  try {
    show();
    const result = await runPlan(plan, {
      runPoint: (experiment, curve) =>
        runner.runPoint(experiment, expectedWork(plan.curves[curve], experiment)),
      onProgress: (now) => (latest = now),
    });
    progress.clear();
    if (counts.reused > 0)
      printError(
        `${counted(counts.reused, "point was", "points were")} already saved, and ${counts.run} had to be run.`,
      );
    return result;
  } catch (error) {
    progress.clear();
    if (!isInterrupted || !(error instanceof SweepStopped)) throw error;
    printError(
      store
        ? `Stopped with ${counted(counts.run + counts.reused, "point")} saved. The same command goes on from there.`
        : "Stopped. With --out DIR, points are saved as they finish.",
    );
    return undefined;
  } finally {
    clearInterval(ticker);
    runner.stop();
    stopListening();
  }
}
