import type { Host } from "../../formats/index.js";
import { EXPERIMENT_VERSION, type ExperimentInput, checkExperiment } from "../schema/experiment.js";
import { prepare } from "./plan.js";

/** The experiment with each file that it names embedded, and no defaults added. It is checked as for a run. */
export function standalone(given: ExperimentInput, host: Host): ExperimentInput {
  const { experiment } = prepare(given, host);
  const names = new Set(["network", ...Object.keys(checkExperiment(given))]);
  return {
    version: EXPERIMENT_VERSION,
    ...Object.fromEntries(Object.entries(experiment).filter(([name]) => names.has(name))),
  };
}
