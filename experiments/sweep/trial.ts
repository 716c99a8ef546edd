/** How long the runs of a search for loads go on. */
import { unitScale } from "../../network/index.js";
import type { RunResult } from "../run/run.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { LEAST_EFFORT } from "../schema/fields.js";

/** A share of the runs' usual effort, or a long window that they must last out even if they seem to have settled. */
export type Trial = { readonly effort: number } | "endurance";

const ENDURANCE_FLIT_HOPS = 2 ** 26;
/** A brief run of long packets, messages or bursts may take this many times its share, to see enough of them. */
const MOST_UNIT_SCALE = 8;

/**
 * For an experiment that decides its own length, and whose terminals create `unitFlits` at a time. `carried` is the run at
 * the highest load so far that has a latency.
 */
export function forTrial(
  { effort = 1, ...experiment }: ExperimentInput,
  trial: Trial,
  unitFlits: number,
  carried: RunResult | undefined,
): ExperimentInput {
  if (trial !== "endurance") {
    const scale = unitScale(unitFlits, MOST_UNIT_SCALE);
    const share = Math.max(LEAST_EFFORT, effort * Math.min(1, trial.effort * scale));
    return share === 1 ? experiment : { ...experiment, effort: share };
  }
  if (!carried) return { ...experiment, effort };
  const { packets, meanHops, cycles, experiment: used } = carried;
  const hopsPerCycle = (packets.delivered * used.packetFlits * ((meanHops ?? 0) + 1)) / cycles;
  const endurance = 1000 * Math.ceil((effort * ENDURANCE_FLIT_HOPS) / hopsPerCycle / 1000);
  return { ...experiment, cycles: Math.max(used.cycles, Math.min(endurance, 2 ** 28)) };
}
