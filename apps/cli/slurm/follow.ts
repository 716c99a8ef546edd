/** Waits for tasks, and shows how far they have got. */
import { setTimeout } from "node:timers/promises";
import { InputError, sumBy } from "../../../support/index.js";
import { ProgressLine, seconds } from "../host/progress.js";
import { printError } from "../host/terminal.js";
import { hasEnded, queuedTasks } from "./scheduler.js";
import { type AwaitedTask, type SlurmSweep, unfinished } from "./submit.js";

/** squeue's manual asks for few calls, so the pause is a tenth of the time spent so far, within these bounds. */
const [LEAST_PAUSE_SECONDS, MOST_PAUSE_SECONDS] = [0.5, 30];
/** A busy controller may fail to answer now and then. */
const MOST_FAILURES = 3;
/** By default, NFS may take a minute to show a file that another machine has written. */
const FILE_DELAY_SECONDS = 70;

/** A task that ended with work left. It has no state if Slurm has forgotten it. */
export interface LostTask extends AwaitedTask {
  readonly state?: string;
}

const idOf = ({ name, index }: Pick<AwaitedTask, "name" | "index">): string => `${name} ${index}`;
const countUnits = (tasks: readonly AwaitedTask[]): number =>
  sumBy(tasks, (task) => task.units.length);

export async function follow(
  sweep: SlurmSweep,
  tasks: readonly AwaitedTask[],
): Promise<LostTask[]> {
  const { plan, signal } = sweep;
  const [start, total] = [seconds(), countUnits(tasks)];
  const progress = new ProgressLine();
  const lost: LostTask[] = [];
  let waiting: readonly (AwaitedTask & { readonly endedAt?: number })[] = tasks;
  try {
    for (let failures = 0; waiting.length > 0;) {
      const pause = Math.max(LEAST_PAUSE_SECONDS, (seconds() - start) / 10);
      await setTimeout(1000 * Math.min(pause, MOST_PAUSE_SECONDS), undefined, { signal });
      const queue = await queuedTasks(signal).catch((error: Error) => {
        if (signal.aborted || ++failures === MOST_FAILURES)
          throw new InputError(
            `${error.message}\nThe tasks go on. The same command collects them.`,
          );
        progress.clear();
        printError(`warning: ${error.message}`);
      });
      if (!queue) continue;
      failures = 0;
      const byId = new Map(queue.map((task) => [idOf(task), task]));
      const left = [];
      for (const task of waiting) {
        const queued = byId.get(idOf(task));
        const state = queued?.state;
        const units = state === "PENDING" ? task.units : await unfinished(sweep, task.units);
        if (units.length === 0) continue;
        const endedAt = task.endedAt ?? seconds();
        const mayYetShow = state === "COMPLETED" && seconds() - endedAt < FILE_DELAY_SECONDS;
        if (queued && (!hasEnded(queued) || state === "COMPLETING"))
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
