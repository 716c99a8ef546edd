/** Slurm's own commands. Each is started with no shell, so an argument is only ever text. */
import { execFile } from "node:child_process";
import { asTyped } from "../../../reports/index.js";
import { InputError, groupBy, quote } from "../../../support/index.js";
import { errorCode, reasonFor } from "../host/terminal.js";

/** A task in one of these states will run no more points. In any other, it may. */
const ENDED =
  /^(?:BOOT_FAIL|CANCELLED|COMPLETED|COMPLETING|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)$/;

/**
 * A pending task's reasons that waiting will not cure: it asks for what its partition, account or QOS never gives.
 * `PartitionNodeLimit` is not one, since Slurm also gives it while nodes are down or drained.
 */
const HOPELESS =
  /^(?:Partition(?:TimeLimit|Config)|BadConstraints|DependencyNeverSatisfied|Invalid(?:Account|QOS)|(?:Account|QOS)NotAllowed|MaxMemPerLimit|QOSMin\w+|(?:Assoc|QOS)Max\w+Per(?:Job|Node)(?:Limit)?)$/;

/** What Slurm's `--clusters` takes. The empty text stands for the login node's own cluster. */
export type Cluster = string;

export interface Job {
  readonly job: string;
  readonly cluster: Cluster;
}

export interface QueuedTask extends Job {
  /** The name of its job array. */
  readonly name: string;
  readonly index: number;
  readonly state: string;
  /** Why it is pending, in squeue's words. */
  readonly reason?: string;
  readonly cannotStart: boolean;
}

export const hasEnded = ({ state }: QueuedTask): boolean => ENDED.test(state);

const clusterOptions = (cluster: Cluster): string[] => (cluster ? [`--clusters=${cluster}`] : []);

/** The clusters among which sbatch will choose, given these options. */
export function requestedClusters(sbatchOptions: readonly string[]): Cluster {
  const given = sbatchOptions.flatMap((option) => /^--clusters?=(.*)/.exec(option)?.[1] ?? []);
  return given.at(-1) || process.env.SLURM_CLUSTERS || process.env.SBATCH_CLUSTERS || "";
}

/** The shell commands that end these jobs, on one line. */
export function cancelCommands(jobs: readonly Job[]): string {
  return [...groupBy(jobs, ({ cluster }) => cluster)]
    .map(([cluster, own]) =>
      ["scancel", ...clusterOptions(cluster).map(asTyped), ...listJobs(own)].join(" "),
    )
    .join("; ");
}

export const listJobs = (jobs: readonly Job[]): string[] => [
  ...new Set(jobs.map(({ job }) => job)),
];

/** Such as `job 7`, or `job 7, 8 on cluster east`. */
export function jobsText(jobs: readonly Job[]): string {
  return [...groupBy(jobs, ({ cluster }) => cluster)]
    .map(
      ([cluster, own]) => `job ${listJobs(own).join(", ")}${cluster && ` on cluster ${cluster}`}`,
    )
    .join(" and ");
}

function call(program: string, args: readonly string[], signal: AbortSignal): Promise<string> {
  // These would hide tasks from squeue, keep sbatch from returning, or have a question put to the wrong cluster.
  const ignored = program === "sbatch" ? /^SBATCH_WAIT$/ : /^(?:SQUEUE_|SLURM_CLUSTERS$)/;
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !ignored.test(name)),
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

/** The most tasks that one array may have, on any of these clusters. */
export async function arrayLimit(clusters: Cluster, signal: AbortSignal): Promise<number> {
  let limit = Infinity;
  // scontrol takes one cluster at a time.
  for (const cluster of clusters === "all" ? [""] : clusters.split(",")) {
    const config = await call("scontrol", [...clusterOptions(cluster), "show", "config"], signal);
    limit = Math.min(
      limit,
      // Slurm's default.
      Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? 1001),
      Number(/\bmax_array_tasks=(\d+)/i.exec(config)?.[1] ?? Infinity),
    );
  }
  if (limit === 0)
    throw new InputError(
      "this cluster allows no job arrays; leave out --slurm, and run the sweep inside one job",
    );
  return limit;
}

/** Where squeue is asked about several clusters, it names each above its tasks. */
function parseQueue(text: string, asked: Cluster): QueuedTask[] {
  let cluster = asked;
  return text.split("\n").flatMap((line) => {
    cluster = /^CLUSTER: (\S+)/.exec(line)?.[1] ?? cluster;
    if (!/^\d+ \d+ \w+ \S/.test(line)) return [];
    const [job, index, state, name, partitions = "", ...words] = line.trimEnd().split(" ");
    const why = words.join(" ");
    const reason = state === "PENDING" && why !== "" && why !== "None" ? why : undefined;
    // With a choice of partitions, the reason is that of only one of them.
    const cannotStart = HOPELESS.test(reason ?? "") && !partitions.includes(",");
    return { name, job, cluster, index: Number(index), state, reason, cannotStart };
  });
}

/** This user's tasks, with those that ended in the last few minutes. Asking by job would fail once Slurm forgets the job. */
export async function queuedTasks(
  clusters: readonly Cluster[],
  signal: AbortSignal,
): Promise<QueuedTask[]> {
  const user = `--user=${process.getuid?.()}`;
  const args = ["--all", "--array", "--states=all", user, "--format=%F %K %T %j %P %r"];
  const queues = [];
  for (const cluster of new Set(clusters)) {
    const text = await call("squeue", [...clusterOptions(cluster), ...args], signal);
    queues.push(parseQueue(text, cluster));
  }
  return queues.flat();
}

/** The job has a cluster only if sbatch's reply names one. */
export async function submit(args: readonly string[], signal: AbortSignal): Promise<Job> {
  const answer = await call("sbatch", ["--parsable", ...args], signal);
  const reply = /^(\d+)(?:;(\S+))?\s*$/m.exec(answer);
  if (!reply) throw new InputError(`sbatch gave no job id, but ${quote(answer.trim())}`);
  return { job: reply[1], cluster: reply.at(2) ?? "" };
}
