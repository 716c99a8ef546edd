/** A sweep on a cluster: submit what is missing, follow it, and gather. */
import { join } from "node:path";
import type { SweepPlan, SweepResult } from "../../../experiments/index.js";
import { counted } from "../../../support/index.js";
import { withLock } from "../host/lock.js";
import { onStop } from "../host/signals.js";
import { EXIT, printError, printJson } from "../host/terminal.js";
import type { SlurmSettings } from "./flags.js";
import { type LostTask, follow } from "./follow.js";
import { slurmFolder } from "./job-array.js";
import { Outcomes } from "./outcomes.js";
import { type SlurmSweep, listJobs, submitMissing, unitsText } from "./submit.js";

const MOST_LISTED = 10;
const ADVICE: Readonly<Record<string, string>> = {
  TIMEOUT: "A longer --time may be needed.",
  OUT_OF_MEMORY: "A larger --mem may be needed.",
  FAILED: "A task that left no log could not write to --out from its node.",
};

function reportLost({ out, plan }: SlurmSweep, lost: readonly LostTask[]): void {
  for (const { job, index, state, units } of lost.slice(0, MOST_LISTED))
    printError(
      `error: task ${job}_${index} ended${state ? ` as ${state}` : ""}, with ${unitsText(units.length, plan)} left`,
    );
  const folders = new Set(lost.map(({ name }) => join(out, "slurm", name)));
  printError(
    [
      `${counted(lost.length, "task")} did not finish. The same command submits what is missing.`,
      ...new Set(lost.flatMap(({ state = "" }) => ADVICE[state] ?? [])),
      ...[...folders].map((folder) => `Logs are in ${folder}`),
    ].join("\n"),
  );
}

/** Gives an exit code when there is no result to report. */
export async function sweepOnSlurm(
  plan: SweepPlan,
  settings: SlurmSettings,
  asJson: boolean,
): Promise<SweepResult | number> {
  const stopper = new AbortController();
  const { signal } = stopper;
  const sweep = { ...settings, plan, signal, outcomes: new Outcomes(settings.out) };
  let jobs: string[] = [];
  let lost: LostTask[];
  const stopListening = onStop(() => stopper.abort());
  try {
    const lock = join(slurmFolder(settings.out), ".submitting");
    const tasks = await withLock(lock, () => submitMissing(sweep), signal);
    jobs = listJobs(tasks);
    if (tasks.length > 0 && !settings.waits) {
      printError("The same command collects the points.");
      if (asJson) printJson({ pending: { jobs, tasks: tasks.length } });
      return EXIT.done;
    }
    lost = await follow(sweep, tasks);
  } catch (error) {
    if (!signal.aborted) throw error;
    printError(
      jobs.length > 0
        ? `Stopped following. The tasks go on, and the same command collects them. To end them: scancel ${jobs.join(" ")}`
        : "Stopped. The same command goes on from there.",
    );
    return EXIT.interrupted;
  } finally {
    stopListening();
  }
  const result = await sweep.outcomes.gather(plan);
  if (lost.length > 0) reportLost(sweep, lost);
  return lost.length > 0 && result.points.length === 0 && !asJson ? EXIT.fault : result;
}
