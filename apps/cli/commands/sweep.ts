import type { Command } from "commander";
import { planOverlay } from "../../../experiments/index.js";
import { numberOrText } from "../../../reports/index.js";
import { blamingFlags, host } from "../flags/experiment.js";
import { jobsOf } from "../flags/jobs.js";
import { repeated } from "../flags/repeated.js";
import { addRunFlags } from "../flags/run.js";
import { EXIT } from "../host/terminal.js";
import { type SlurmFlags, addSlurmFlags, slurmSettings } from "../slurm/flags.js";
import { sweepOnSlurm } from "../slurm/sweep.js";
import { addSlurmTask } from "../slurm/task.js";
import { type AxisFlags, planFrom } from "../sweep/axes.js";
import { sweepHere } from "../sweep/local.js";
import { BARE_FLAG, type ShowFlags, checkShowFlags, showSweep } from "../sweep/show.js";
import { PointStore } from "../sweep/store.js";

interface SweepFlags extends AxisFlags, SlurmFlags, ShowFlags {
  readonly model?: string | true;
}

export function addSweep(program: Command, exit: (code: number) => void): Command {
  const command = program
    .command("sweep <networks...>")
    .description("Run many loads and designs, and give a table and plots")
    .option(
      "--loads <loads>",
      "As in 0.05:0.5:0.05 or 0.1,0.2 (default: find each curve's saturation)",
    )
    .option(
      "--vary <flag=values>",
      "A curve for each value of a run flag, as in vcs=2,4; may be repeated",
      repeated,
    )
    .option("--seeds <seeds>", "Run each point with each of these, as in 1:5, and average")
    .option("--fault-seeds <seeds>", "The same, for the sets of links that --fail-random chooses")
    .option(
      "--model [name]",
      "Show an analytic model beside each curve (default: the best that applies)",
    )
    .option(
      "--jobs <n>",
      "Points to run at once (default: one for each core), or Slurm tasks (default: all)",
      numberOrText,
    )
    .option("--out <folder>", "Save the points there, with CSV, JSON, figures and a report")
    .option("--label <text>", "A curve's name; give one for each curve, in order", repeated)
    .option(...BARE_FLAG);
  addSlurmFlags(command);
  addSlurmTask(program);
  const own = command.options.length;
  addRunFlags(command).usage("<network...> [key=value ...] [options]");
  const runOptions = command.options.slice(own);
  runOptions.find((option) => option.long === "--program")?.argParser(repeated);
  return command.action(async (words: string[], flags: SweepFlags) => {
    const isOverride = (word: string): boolean => /^\w+=/.test(word);
    const jobs = jobsOf(flags.jobs);
    const slurm = slurmSettings(flags);
    checkShowFlags(flags);
    const networks = words.filter((word, at) => at === 0 || !isOverride(word));
    const names = [...new Set(runOptions.map((option) => option.attributeName()))];
    const plan = planFrom(
      networks,
      { ...flags, overrides: words.slice(1).filter(isOverride) },
      names,
    );
    const { model } = flags;
    const overlay =
      model === undefined ? undefined : blamingFlags(() => planOverlay(plan, model, host()));
    const store = flags.out === undefined ? undefined : new PointStore(flags.out);
    const result = slurm
      ? await sweepOnSlurm(plan, slurm, !!flags.json)
      : ((await sweepHere(plan, jobs, store)) ?? EXIT.interrupted);
    exit(typeof result === "number" ? result : await showSweep(overlay?.(result) ?? result, flags));
  });
}
