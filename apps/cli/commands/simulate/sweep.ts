import { planOverlay } from "../../../../experiments/index.js";
import { numberOrText } from "../../../../reports/index.js";
import { blamingFlags } from "../../flags/experiment.js";
import { jobsOf } from "../../flags/jobs.js";
import { programFlags, runFlags } from "../../flags/run.js";
import { fieldFlags, repeated } from "../../flags/table.js";
import { host } from "../../host/host.js";
import { EXIT } from "../../host/terminal.js";
import { SLURM_FLAGS, type SlurmFlags, slurmSettings } from "../../slurm/flags.js";
import { sweepOnSlurm } from "../../slurm/sweep.js";
import type { Subcommand } from "../../subcommand.js";
import { type AxisFlags, planFrom } from "../../sweep/axes.js";
import { sweepHere } from "../../sweep/local.js";
import { BARE_FLAG, type ShowFlags, checkShowFlags, showSweep } from "../../sweep/show.js";
import { PointStore } from "../../sweep/store.js";
import { MODEL_NAMES } from "./model.js";

interface SweepFlags extends AxisFlags, SlurmFlags, ShowFlags {
  readonly model?: string | true;
}

export const SWEEP_COMMAND: Subcommand<SweepFlags> = {
  name: "sweep",
  arguments: "<network> [network|key=value...]",
  group: "simulate",
  summary: "Run many loads and designs, and give a table and plots",
  examples: ["sweep mesh:k=4 torus:k=4 --loads 0.1:0.3:0.1 --out results"],
  flags: () => ({
    "--loads <loads>": "As in 0.05:0.5:0.05 or 0.1,0.2 (default: find each curve's saturation)",
    "--vary <flag=values>": {
      help: "A curve for each value of a run flag, as in vcs=2,4; may be repeated",
      parse: repeated,
    },
    "--seeds <seeds>": "Average each point over these seeds, as in 1:5",
    "--out <folder>": "Save the points, tables, figures and a report there",
    ...runFlags(),
    ...programFlags(repeated),
    ...fieldFlags(["load", "seed"], { isCommon: false }),
    "--fault-seeds <seeds>": {
      help: "Average each point over these sets of --fail-random's links, as in 1:10",
      group: "faults",
    },
    "--jobs <n>": {
      help: "Points to run at once (default: one for each core), or Slurm tasks (default: all)",
      group: "measurement",
      parse: numberOrText,
    },
    "--model [name]": {
      help: "Show an analytic model beside each curve (default: the best that applies)",
      group: "output",
      values: MODEL_NAMES,
    },
    "--label <text>": {
      help: "A curve's name; give one for each curve, in order",
      group: "output",
      parse: repeated,
    },
    ...BARE_FLAG,
    ...SLURM_FLAGS,
  }),
  async run(flags, ...words) {
    const isOverride = (word: string): boolean => /^\w+=/.test(word);
    const jobs = jobsOf(flags.jobs);
    const slurm = slurmSettings(flags);
    checkShowFlags(flags);
    const networks = words.filter((word, at) => at === 0 || !isOverride(word));
    const plan = planFrom(networks, { ...flags, overrides: words.slice(1).filter(isOverride) });
    const { model } = flags;
    const overlay =
      model === undefined ? undefined : blamingFlags(() => planOverlay(plan, model, host()));
    const store = flags.out === undefined ? undefined : new PointStore(flags.out);
    const result = slurm
      ? await sweepOnSlurm(plan, slurm, !!flags.json)
      : ((await sweepHere(plan, jobs, store)) ?? EXIT.interrupted);
    return typeof result === "number" ? result : showSweep(overlay?.(result) ?? result, flags);
  },
};
