/** What a task of a job array does, on its node. */
import {
  type ExperimentInput,
  type RunResult,
  SweepStopped,
  runPlan,
} from "../../../experiments/index.js";
import { InputError, counted } from "../../../support/index.js";
import { EXIT, print, printError } from "../host/terminal.js";
import { defineCommand } from "../subcommand.js";
import { PointRunner } from "../sweep/pool.js";
import { PointStore } from "../sweep/store.js";
import { TASK_COMMAND, readArray } from "./job-array.js";
import { Outcomes } from "./outcomes.js";
import { planUnit } from "./units.js";

const OTHER_BUILD =
  "this is not the build of Flitwork that planned the sweep; give the sweep's command again";

async function runTask(out: string, name: string, index: string): Promise<number> {
  const array = readArray(out, name);
  const units = array?.tasks[Number(index)];
  if (!units)
    throw new InputError(
      `${out} has no task ${index} of ${name}; --out must be a folder that every node can reach`,
    );
  const store = new PointStore(out);
  if (store.build !== array.build) throw new InputError(OTHER_BUILD);
  const outcomes = new Outcomes(out);
  const runner = new PointRunner(Number(process.env.SLURM_CPUS_PER_TASK) || 1, store);
  const runPoint = (experiment: ExperimentInput): Promise<RunResult> =>
    runner.runPoint(experiment, experiment.load ?? 1).catch((error: unknown) => {
      if (error instanceof Error && !(error instanceof SweepStopped)) {
        printError(`error: ${error.message}`);
        outcomes.saveError(experiment, error.message);
      }
      throw error;
    });
  try {
    await Promise.all(units.map((unit) => runPlan(planUnit(array.plan, unit), { runPoint })));
  } finally {
    runner.stop();
  }
  const { run, reused } = runner.counts;
  print(`Task ${index} ran ${counted(run, "point")}, and found ${reused} already saved.`);
  return EXIT.done;
}

export const SLURM_TASK = defineCommand({
  name: TASK_COMMAND,
  arguments: "<out> <name> <index>",
  summary: "Run one task of a sweep's job array",
  run: (_, out, name, index) => runTask(out, name, index),
});
