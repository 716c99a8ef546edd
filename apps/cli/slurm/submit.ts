/** Submits the units that are neither saved nor in the queue, whichever sweep in the folder put them there. */
import type { SweepPlan } from "../../../experiments/index.js";
import { counted } from "../../../support/index.js";
import { digest } from "../host/digest.js";
import { durationText } from "../host/progress.js";
import { printError } from "../host/terminal.js";
import type { PointStore } from "../sweep/store.js";
import type { SlurmSettings } from "./flags.js";
import { type KeyedUnit, listClusters, readArray, saveCluster, writeArray } from "./job-array.js";
import type { Outcomes } from "./outcomes.js";
import {
  type QueuedTask,
  arrayLimit,
  hasEnded,
  jobsText,
  queuedTasks,
  requestedClusters,
  submit,
} from "./scheduler.js";
import { type Unit, estimator, pack, planUnit, splitIntoUnits } from "./units.js";

/** A cluster that allows larger arrays still has a limit on all its jobs, 10,000 by default. */
const MOST_TASKS = 1000;

export interface SlurmSweep extends SlurmSettings {
  readonly plan: SweepPlan;
  readonly outcomes: Outcomes;
  readonly signal: AbortSignal;
}

/** A task, and the units that this sweep still needs from it. */
export interface AwaitedTask extends Pick<QueuedTask, "name" | "job" | "cluster" | "index"> {
  readonly units: readonly KeyedUnit[];
}

export const unitsText = (count: number, { loads }: SweepPlan): string =>
  counted(count, loads ? "point" : "curve");

function hashUnit(plan: SweepPlan, unit: Unit, store: PointStore): string {
  const [{ experiments, ceiling }] = planUnit(plan, unit).curves;
  const keys = experiments.map((experiment) => store.hash({ ...experiment, load: unit.load }));
  return unit.run === undefined ? digest([ceiling, ...keys].join()) : keys[0];
}

export async function unfinished<Some extends Unit>(
  { plan, outcomes }: SlurmSweep,
  units: readonly Some[],
): Promise<Some[]> {
  const left: Some[] = [];
  for (const unit of units) if (!(await outcomes.isFinished(planUnit(plan, unit)))) left.push(unit);
  return left;
}

async function submitArray(sweep: SlurmSweep, units: readonly KeyedUnit[]): Promise<AwaitedTask[]> {
  const { plan, out, outcomes, signal, taskSeconds, throttle, sbatchOptions } = sweep;
  const clusters = requestedClusters(sbatchOptions);
  const limit = Math.min(MOST_TASKS, await arrayLimit(clusters, signal));
  const packed = pack(units, estimator(plan), taskSeconds, limit);
  const tasks = packed.map(({ items }) => items);
  const [name, args] = writeArray(out, { build: outcomes.store.build, plan, tasks });
  const range = `--array=0-${tasks.length - 1}${throttle ? `%${throttle}` : ""}`;
  saveCluster(out, name, clusters);
  const job = await submit([...sbatchOptions, range, ...args], signal);
  saveCluster(out, name, job.cluster);
  const longest = Math.ceil(Math.max(...packed.map(({ seconds }) => seconds)));
  printError(
    `Submitted ${jobsText([job])}: ${unitsText(units.length, plan)} in ${counted(tasks.length, "task")}, the longest of roughly ${durationText(longest)}.`,
  );
  return tasks.map((units, index) => ({ name, ...job, index, units }));
}

export async function submitMissing(sweep: SlurmSweep): Promise<AwaitedTask[]> {
  const { plan, out, outcomes, signal } = sweep;
  const missing = await unfinished(sweep, splitIntoUnits(plan));
  if (missing.length === 0) return [];
  const unclaimed = new Map(
    missing
      .map((unit) => ({ ...unit, key: hashUnit(plan, unit, outcomes.store) }))
      .map((unit) => [unit.key, unit]),
  );
  const requested = requestedClusters(sweep.sbatchOptions);
  const live = (await queuedTasks([requested, ...listClusters(out, requested)], signal)).filter(
    (task) => !hasEnded(task),
  );
  const names = new Set(live.map(({ name }) => name));
  const arrays = new Map([...names].map((name) => [name, readArray(out, name)]));
  const queued = live.flatMap(({ name, job, cluster, index }) => {
    const units = (arrays.get(name)?.tasks[index] ?? []).flatMap(
      ({ key }) => unclaimed.get(key) ?? [],
    );
    for (const { key } of units) unclaimed.delete(key);
    return units.length > 0 ? [{ name, job, cluster, index, units }] : [];
  });
  if (queued.length > 0)
    printError(
      `${counted(queued.length, "task is", "tasks are")} still queued or running, in ${jobsText(queued)}.`,
    );
  // A task may have finished between the look at the folder and the look at the queue.
  const units = await unfinished(sweep, [...unclaimed.values()]);
  return units.length > 0 ? [...queued, ...(await submitArray(sweep, units))] : queued;
}
