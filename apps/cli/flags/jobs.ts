import { availableParallelism } from "node:os";
import { MOST_JOBS } from "../../../experiments/index.js";
import { checked, integer } from "../../../support/index.js";
import { withFlagNames } from "./experiment.js";
import { inGroup, numeric } from "./table.js";

export function jobsFlag(help: string): { "--jobs <n>": ReturnType<typeof numeric> } {
  return inGroup("measurement", { "--jobs <n>": numeric(help) });
}

/** The value of `--jobs`, which is by default one for each core. */
export function checkJobs(given: unknown): number {
  return withFlagNames(() =>
    checked(integer(1, MOST_JOBS), given ?? availableParallelism(), ["jobs"]),
  );
}
