/** Slurm's own commands. Each is started with no shell, so an argument is only ever text. */
import { execFile } from "node:child_process";
import { InputError, quote } from "../../../support/index.js";
import { errorCode, reasonFor } from "../host/terminal.js";

/** A task in one of these states will run no more points. In any other, it may. */
const ENDED =
  /^(?:BOOT_FAIL|CANCELLED|COMPLETED|COMPLETING|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)$/;

export interface QueuedTask {
  /** The name of its job array. */
  readonly name: string;
  readonly job: string;
  readonly index: number;
  readonly state: string;
}

export const hasEnded = ({ state }: QueuedTask): boolean => ENDED.test(state);

function call(program: string, args: readonly string[], signal: AbortSignal): Promise<string> {
  // These would hide tasks from squeue, or keep sbatch from returning.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(?:SQUEUE_|SBATCH_WAIT$)/.test(name)),
  );
  return new Promise((resolve, reject) =>
    execFile(program, args, { env, signal, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      reject(
        new InputError(
          errorCode(error) === "ENOENT"
            ? `--slurm: ${program} is not on the PATH; run this on a cluster's login node, or leave out --slurm`
            : `${program} failed: ${stderr.trim() || stdout.trim() || reasonFor(error).trim()}`,
        ),
      );
    }),
  );
}

/** The most tasks that one array may have. */
export async function arrayLimit(signal: AbortSignal): Promise<number> {
  const config = await call("scontrol", ["show", "config"], signal);
  const limit = Math.min(
    // Slurm's default.
    Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? 1001),
    Number(/\bmax_array_tasks=(\d+)/i.exec(config)?.[1] ?? Infinity),
  );
  if (limit === 0)
    throw new InputError(
      "this cluster allows no job arrays; leave out --slurm, and run the sweep inside one job",
    );
  return limit;
}

/** This user's tasks, with those that ended in the last few minutes. Asking by job would fail once Slurm forgets the job. */
export async function queuedTasks(signal: AbortSignal): Promise<QueuedTask[]> {
  const user = `--user=${process.getuid?.()}`;
  const text = await call(
    "squeue",
    ["--noheader", "--all", "--array", "--states=all", user, "--format=%F %K %T %j"],
    signal,
  );
  return [...text.matchAll(/^(\d+) (\d+) (\w+) (\S+)$/gm)].map(([, job, index, state, name]) => ({
    name,
    job,
    index: Number(index),
    state,
  }));
}

/** Returns the job's id. */
export async function submit(args: readonly string[], signal: AbortSignal): Promise<string> {
  const answer = await call("sbatch", ["--parsable", ...args], signal);
  const job = /^(\d+)(?:;.*)?$/m.exec(answer)?.[1];
  if (!job) throw new InputError(`sbatch gave no job id, but ${quote(answer.trim())}`);
  return job;
}
