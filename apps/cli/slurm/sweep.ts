/** A sweep on a cluster: submit what is missing, follow it, and gather. */
import { join } from "node:path";
import type { SweepPlan, SweepResult } from "../../../experiments/index.js";
import { counted, groupBy } from "../../../support/index.js";
import { withLock } from "../host/lock.js";
import { onStop } from "../host/signals.js";
import { EXIT, printError, printJson } from "../host/terminal.js";
import type { SlurmSettings } from "./flags.js";
import { type LostTask, follow, lookOnce } from "./follow.js";
import { slurmFolder } from "./job-array.js";
import { Outcomes } from "./outcomes.js";
import { cancelCommands, jobsText, listJobs } from "./scheduler.js";
import { type AwaitedTask, type SlurmSweep, submitMissing, unitsText } from "./submit.js";

const MOST_LISTED = 10;
const ADVICE: Readonly<Record<string, string>> = {
  TIMEOUT: "A longer --time may be needed.",
  OUT_OF_MEMORY: "A larger --mem may be needed.",
  FAILED: "A task that left no log could not write to --out from its node.",
};

function remedyFor(reason = ""): string {
  // Slurm gives this for any limit of a partition, until its scheduler has looked at the job.
  if (reason === "PartitionConfig") return "a shorter --time, less --mem, or another --partition";
  if (/Time|Wall/.test(reason)) return "a shorter --time, or another --partition";
  return /Mem/.test(reason) ? "another --mem or --partition" : "options that the cluster allows";
}

/** The tasks are not cancelled, since an administrator may lift the limit. */
function reportStuck(stuck: readonly LostTask[]): void {
  for (const [reason, tasks] of groupBy(stuck, (task) => task.reason))
    printError(
      `error: ${counted(tasks.length, "task")} of ${jobsText(tasks)} cannot start. Slurm's reason: ${reason}\n` +
        `Take the job out of the queue with "${cancelCommands(tasks)}", and give the command again with ${remedyFor(reason)}.`,
    );
}

function reportEnded({ out, plan }: SlurmSweep, lost: readonly LostTask[]): void {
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
  let tasks: AwaitedTask[] = [];
  let lost: LostTask[];
  const stopListening = onStop(() => stopper.abort());
  try {
    const lock = join(slurmFolder(settings.out), ".submitting");
    tasks = await withLock(lock, () => submitMissing(sweep), signal);
    if (tasks.length > 0 && !settings.waits) {
      const stuck = await lookOnce(sweep, tasks);
      if (stuck.length > 0) reportStuck(stuck);
      else printError("The same command collects the points.");
      if (asJson) printJson({ pending: { jobs: listJobs(tasks), tasks: tasks.length } });
      return stuck.length > 0 ? EXIT.fault : EXIT.done;
    }
    lost = await follow(sweep, tasks);
  } catch (error) {
    if (!signal.aborted) throw error;
    printError(
      tasks.length > 0
        ? `Stopped following. The tasks go on, and the same command collects them. To end them: ${cancelCommands(tasks)}`
        : "Stopped. The same command goes on from there.",
    );
    return EXIT.interrupted;
  } finally {
    stopListening();
  }
  const result = await sweep.outcomes.gather(plan);
  const ended = lost.filter(({ cannotStart }) => !cannotStart);
  if (ended.length > 0) reportEnded(sweep, ended);
  reportStuck(lost.filter(({ cannotStart }) => cannotStart));
  return lost.length > 0 && result.points.length === 0 && !asJson ? EXIT.fault : result;
}
