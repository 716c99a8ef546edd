/** Measured runs, made just as `run` and `sweep` make them. */
import {
  type ExperimentInput,
  type RunResult,
  slices,
  startRun,
  sweep,
} from "../../../experiments/index.js";
import { InputError } from "../../../support/index.js";
import { type Context, HOST } from "./protocol.js";

function runShowingProgress(
  experiment: ExperimentInput,
  { report }: Context,
  details: false | "brief",
): RunResult {
  const run = startRun(experiment, { ...HOST, details });
  const { load } = run.experiment;
  const stage = load === undefined ? "simulating" : `simulating load ${load}`;
  for (const progress of slices(run, stage)) report({ progress });
  return run.finish();
}

export function measure(experiment: ExperimentInput, context: Context): RunResult {
  return runShowingProgress(experiment, context, "brief");
}

/** Each point is reported as it is found. */
export async function curve(experiment: ExperimentInput, context: Context): Promise<true> {
  const runPoint = (each: ExperimentInput): Promise<RunResult> => {
    const point = runShowingProgress(each, context, false);
    context.report({ point });
    return Promise.resolve(point);
  };
  const curves = [{ label: "", experiments: [experiment] }];
  const { errors } = await sweep({ curves }, { ...HOST, runPoint });
  if (errors.length > 0) throw new InputError(errors[0].message);
  return true;
}
