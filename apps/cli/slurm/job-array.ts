/**
 * A job array's folder, `OUT/slurm/NAME`. NAME is also the job's name, and the folder is written before sbatch is
 * called. So no job is lost track of, whenever the command that submits it is killed. Only the file `cluster` changes
 * afterwards, from the clusters that were asked for to the one that sbatch chose.
 */
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { SweepPlan } from "../../../experiments/index.js";
import { asTyped } from "../../../reports/index.js";
import { InputError, isMapping } from "../../../support/index.js";
import { readText } from "../host/files.js";
import { makeFolder, writeFiles } from "../host/output-files.js";
import { unlessFailed } from "../host/unless-failed.js";
import { installation } from "../startup/installation.js";
import type { Cluster } from "./scheduler.js";
import type { Unit } from "./units.js";

const FORMAT = "flitwork-slurm-array";
const ARRAY_NAME = /^flitwork-\w+$/;
export const TASK_COMMAND = "slurm-task";

export interface KeyedUnit extends Unit {
  /** The same in any sweep that has the same work to do. */
  readonly key: string;
}

export interface JobArray {
  readonly build: string;
  readonly plan: SweepPlan;
  readonly tasks: readonly (readonly KeyedUnit[])[];
}

export const slurmFolder = (out: string): string => resolve(out, "slurm");

/** sbatch refuses a script that holds CR LF, and looks for options at the start of a line. Empty quotes prevent both. */
const scriptWord = (word: string): string => asTyped(word).replaceAll("\n", "''\n''");

function jobScript(words: readonly string[]): string {
  return `#!/bin/sh\nexec ${words.map(scriptWord).join(" ")} "$SLURM_ARRAY_TASK_ID"\n`;
}

/**
 * Slurm expands `%` in a log's path, and in the working folder if the path is relative. A backslash anywhere
 * turns all expansion off, so then the tasks share one log.
 */
function logOptions(folder: string): string[] {
  return folder.includes("\\")
    ? [`--output=${join(folder.replaceAll("\\", "\\\\"), "all.log")}`, "--open-mode=append"]
    : [`--output=${join(folder.replaceAll("%", "%%"), "%a.log")}`];
}

/** Returns the array's name, and the arguments that must end sbatch's command. */
export function writeArray(out: string, array: JobArray): [name: string, args: string[]] {
  const name = `flitwork-${randomBytes(6).toString("hex")}`;
  const folder = join(slurmFolder(out), name);
  const script = join(folder, "job.sh");
  makeFolder(folder);
  writeFiles([
    [join(folder, "array.json"), JSON.stringify({ format: FORMAT, formatVersion: 1, ...array })],
    [script, jobScript([process.execPath, installation.command, TASK_COMMAND, resolve(out), name])],
  ]);
  return [name, [`--job-name=${name}`, ...logOptions(folder), script]];
}

const clusterFile = (out: string, name: string): string => join(slurmFolder(out), name, "cluster");

export function saveCluster(out: string, name: string, cluster: Cluster): void {
  writeFiles([[clusterFile(out, name), `${cluster}\n`]]);
}

/** Where the folder's arrays may be queued. One with no record of that is looked for here and on the `requested` clusters. */
export function listClusters(out: string, requested: Cluster): Cluster[] {
  return readdirSync(slurmFolder(out))
    .filter((name) => ARRAY_NAME.test(name))
    .flatMap(
      (name) =>
        unlessFailed(() => readFileSync(clusterFile(out, name), "utf8").trim()) ?? ["", requested],
    );
}

/** Returns `undefined` if the folder has no array of that name. */
export function readArray(out: string, name: string): JobArray | undefined {
  const path = join(slurmFolder(out), name, "array.json");
  if (!ARRAY_NAME.test(name) || !existsSync(path)) return undefined;
  try {
    const data: unknown = JSON.parse(readText(path));
    if (isMapping(data) && data.format === FORMAT && data.formatVersion === 1)
      return data as unknown as JobArray;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw new InputError(
    `${path} is damaged, or of a later Flitwork; end its tasks with scancel --name=${name}`,
  );
}
