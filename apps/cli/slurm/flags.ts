/** The flags of `sweep --slurm`, and the options that they give to sbatch. */
import { flagOf } from "../../../reports/index.js";
import { InputError, checked, decimal } from "../../../support/index.js";
import { withFlagNames } from "../flags/experiment.js";
import { type FlagValues, inGroup, malformed, numeric, repeatable } from "../flags/table.js";

export interface SlurmSettings {
  readonly out: string;
  readonly sbatchOptions: readonly string[];
  readonly taskSeconds: number;
  /** The most tasks that may run at once. */
  readonly throttle: number | undefined;
  readonly waits: boolean;
}

/** Half of the shortest time limit that Slurm has. */
const TASK_SECONDS = 30;
const PASSED_ON = ["partition", "account", "time", "mem"] as const;
/** Options of sbatch that would keep the sweep from finding or following its tasks. */
const RESERVED = /^--(?:array|job-name|output|error|wrap|wait|quiet|test-only)(?:=|$)/;

export const SLURM_FLAGS = inGroup("slurm", {
  "--slurm": "Run the points as a Slurm job array; --out must be on a shared disk",
  "--partition <name>": "Slurm's partition",
  "--account <name>": "Slurm's account",
  "--time <limit>": "Slurm's time limit for each task, as in 30 or 2:00:00",
  "--mem <size>": "Slurm's memory for each task, as in 2G",
  "--sbatch <option>": repeatable("For sbatch, as in --sbatch=--qos=long; may be repeated"),
  "--task-seconds <seconds>": numeric(
    `Pack short points into tasks of about this long (default: ${TASK_SECONDS})`,
  ),
  "--no-wait": "Submit to Slurm and return; the same command collects later",
});

function checkOption(option: string): string {
  if (!/^--[a-z][a-z-]*(?:=|$)/.test(option))
    throw malformed("--sbatch", option, "one long option of sbatch, as in --sbatch=--qos=long");
  if (RESERVED.test(option))
    throw new InputError(
      `--sbatch: with ${option.split("=")[0]}, the sweep could not follow its tasks; leave it out`,
    );
  return option;
}

/** Returns `undefined` for a sweep on this machine. */
export function slurmSettings(
  flags: FlagValues<typeof SLURM_FLAGS> & { out?: string; jobs?: number },
): SlurmSettings | undefined {
  const { slurm, out, sbatch = [], taskSeconds = TASK_SECONDS, jobs, wait = true } = flags;
  if (!slurm) {
    const stray = wait
      ? ([...PASSED_ON, "sbatch", "taskSeconds"] as const).find((name) => name in flags)
      : "noWait";
    if (stray) throw new InputError(`${flagOf(stray)} has no effect without --slurm`);
    return undefined;
  }
  if (out === undefined)
    throw new InputError("--slurm needs --out DIR, a folder that the cluster's nodes can reach");
  return {
    out,
    sbatchOptions: [
      ...sbatch.map(checkOption),
      ...PASSED_ON.flatMap((name) => (name in flags ? `--${name}=${flags[name]}` : [])),
    ],
    taskSeconds: withFlagNames(() => checked(decimal(0, 1e6), taskSeconds, ["taskSeconds"])),
    throttle: jobs,
    waits: wait,
  };
}
