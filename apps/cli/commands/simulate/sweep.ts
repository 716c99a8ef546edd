import { planOverlay } from "../../../../experiments/index.js";
import { withFlagNames } from "../../flags/experiment.js";
import { jobsFlag, checkJobs } from "../../flags/jobs.js";
import { programFlags, runFlags } from "../../flags/run.js";
import { fieldFlags, inGroup, repeatable, repeated } from "../../flags/table.js";
import { host } from "../../host/host.js";
import { EXIT } from "../../host/terminal.js";
import { SLURM_FLAGS, slurmSettings } from "../../slurm/flags.js";
import { sweepOnSlurm } from "../../slurm/sweep.js";
import { defineCommand } from "../../subcommand.js";
import { planFrom } from "../../sweep/axes.js";
import { sweepHere } from "../../sweep/local.js";
import { BARE_FLAG, checkShowFlags, showSweep } from "../../sweep/show.js";
import { PointStore } from "../../sweep/store.js";
import { MODEL_NAMES } from "./model.js";

export const SWEEP_COMMAND = defineCommand({
  name: "sweep",
  arguments: "<network> [network|key=value...]",
  group: "simulate",
  summary: "Run many loads and designs, and give a table and plots",
  examples: ["sweep mesh:k=4 torus:k=4 --loads 0.1:0.3:0.1 --out results"],
  flags: () => ({
    "--loads <loads>": "As in 0.05:0.5:0.05 or 0.1,0.2 (default: find each curve's saturation)",
    "--vary <flag=values>": repeatable(
      "A curve for each value of a run flag, as in vcs=2,4; may be repeated",
    ),
    "--seeds <seeds>": "Average each point over these seeds, as in 1:5",
    "--out <folder>": "Save the points, tables, figures and a report there",
    ...runFlags(),
    ...programFlags(repeated),
    ...fieldFlags(["load", "seed"], { isCommon: false }),
    "--fault-seeds <seeds>": {
      help: "Average each point over these sets of --fail-random's links, as in 1:10",
      group: "faults",
    },
    ...jobsFlag(
      "Points to run at once (default: one for each core), or Slurm tasks (default: all)",
    ),
    ...inGroup("output", {
      "--model [name]": {
        help: "Show an analytic model beside each curve (default: the best that applies)",
        values: MODEL_NAMES,
      },
      "--label <text>": repeatable("A curve's name; give one for each curve, in order"),
    }),
    ...BARE_FLAG,
    ...SLURM_FLAGS,
  }),
  async run(flags, ...words) {
    const isOverride = (word: string): boolean => /^\w+=/.test(word);
    const jobs = checkJobs(flags.jobs);
    const slurm = slurmSettings(flags);
    checkShowFlags(flags);
    const networks = words.filter((word, at) => at === 0 || !isOverride(word));
    const plan = planFrom(networks, { ...flags, overrides: words.slice(1).filter(isOverride) });
    const { model } = flags;
    const overlay =
      model === undefined ? undefined : withFlagNames(() => planOverlay(plan, model, host()));
    const store = flags.out === undefined ? undefined : new PointStore(flags.out);
    const result = slurm
      ? await sweepOnSlurm(plan, slurm, !!flags.json)
      : ((await sweepHere(plan, jobs, store)) ?? EXIT.interrupted);
    return typeof result === "number" ? result : showSweep(overlay?.(result) ?? result, flags);
  },
});
