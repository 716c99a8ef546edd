/** Waits for tasks, and shows how far they have got. */
import { setTimeout } from "node:timers/promises";
import { InputError, groupBy, sumBy } from "../../../support/index.js";
import { ProgressLine, seconds } from "../host/progress.js";
import { printError } from "../host/terminal.js";
import { type QueuedTask, hasEnded, jobsText, queuedTasks } from "./scheduler.js";
import { type AwaitedTask, type SlurmSweep, unfinished } from "./submit.js";

/** squeue's manual asks for few calls, so the pause is a tenth of the time spent so far, within these bounds. */
const [LEAST_PAUSE_SECONDS, MOST_PAUSE_SECONDS] = [0.5, 30];
/** A busy controller may fail to answer now and then. */
const MOST_FAILURES = 3;
/** By default, NFS may take a minute to show a file that another machine has written. */
const FILE_DELAY_SECONDS = 70;

/** A task that ended with work left, or that cannot start. It has no state if Slurm has forgotten it. */
export type LostTask = AwaitedTask & Partial<Pick<QueuedTask, "state" | "reason" | "cannotStart">>;

const idOf = ({ name, index }: Pick<AwaitedTask, "name" | "index">): string => `${name} ${index}`;
const countUnits = (tasks: readonly AwaitedTask[]): number =>
  sumBy(tasks, (task) => task.units.length);

/** Each of the tasks, with what the queue says of it. */
async function lookUp<Task extends AwaitedTask>(
  tasks: readonly Task[],
  signal: AbortSignal,
): Promise<[Task, QueuedTask | undefined][]> {
  const queue = await queuedTasks(
    tasks.map(({ cluster }) => cluster),
    signal,
  );
  const byId = new Map(queue.map((task) => [idOf(task), task]));
  return tasks.map((task) => [task, byId.get(idOf(task))]);
}

/** A line for each of squeue's reasons. Those of tasks that cannot start are left to the report at the end. */
function explainWaiting(queued: readonly (QueuedTask | undefined)[]): string[] {
  const waiting = queued.flatMap((task) => (task?.reason && !task.cannotStart ? task : []));
  return [...groupBy(waiting, ({ reason }) => reason)].map(
    ([reason, tasks]) => `Tasks of ${jobsText(tasks)} are pending. Slurm's reason: ${reason}`,
  );
}

/** For a command that does not wait: says why tasks are pending, and returns those that cannot start. */
export async function lookOnce(
  { signal }: SlurmSweep,
  tasks: readonly AwaitedTask[],
): Promise<LostTask[]> {
  const found = await lookUp(tasks, signal).catch((error: Error) => {
    if (signal.aborted) throw error;
    printError(`warning: ${error.message}`);
    return [];
  });
  explainWaiting(found.map(([, queued]) => queued)).forEach((line) => printError(line));
  return found.flatMap(([task, queued]) => (queued?.cannotStart ? { ...task, ...queued } : []));
}

export async function follow(
  sweep: SlurmSweep,
  tasks: readonly AwaitedTask[],
): Promise<LostTask[]> {
  const { plan, signal } = sweep;
  const [start, total] = [seconds(), countUnits(tasks)];
  const progress = new ProgressLine();
  const lost: LostTask[] = [];
  const explained = new Set<string>();
  let waiting: readonly (AwaitedTask & { readonly endedAt?: number })[] = tasks;
  try {
    for (let failures = 0; waiting.length > 0;) {
      const pause = Math.max(LEAST_PAUSE_SECONDS, (seconds() - start) / 10);
      await setTimeout(1000 * Math.min(pause, MOST_PAUSE_SECONDS), undefined, { signal });
      const found = await lookUp(waiting, signal).catch((error: Error) => {
        if (signal.aborted || ++failures === MOST_FAILURES)
          throw new InputError(
            `${error.message}\nThe tasks go on. The same command collects them.`,
          );
        progress.clear();
        printError(`warning: ${error.message}`);
      });
      if (!found) continue;
      failures = 0;
      for (const line of explainWaiting(found.map(([, queued]) => queued))) {
        if (explained.has(line)) continue;
        explained.add(line);
        progress.clear();
        printError(line);
      }
      const left = [];
      for (const [task, queued] of found) {
        const state = queued?.state;
        const units = state === "PENDING" ? task.units : await unfinished(sweep, task.units);
        if (units.length === 0) continue;
        const endedAt = task.endedAt ?? seconds();
        const mayYetShow = state === "COMPLETED" && seconds() - endedAt < FILE_DELAY_SECONDS;
        if (queued?.cannotStart) lost.push({ ...task, ...queued });
        else if (queued && (!hasEnded(queued) || state === "COMPLETING"))
          left.push({ ...task, units, state });
        else if (mayYetShow) left.push({ ...task, units, state, endedAt });
        else lost.push({ ...task, units, state });
      }
      waiting = left;
      const stage = left.some(({ state }) => state !== "PENDING") ? "running" : "queueing for";
      const done = total - countUnits(left) - countUnits(lost);
      if (left.length > 0)
        progress.show(`${stage} ${plan.loads ? "points" : "curves"}`, done, total);
    }
    return lost;
  } finally {
    progress.clear();
  }
}
