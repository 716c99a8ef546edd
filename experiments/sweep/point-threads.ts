/** Runs a sweep's points on other threads where the platform has them, and otherwise on this one. */
import type { Host } from "../../formats/index.js";
import { largestOf, pick, sumBy } from "../../support/index.js";
import type { RunOptions } from "../plan/firmware/loadable.js";
import { type Recording, type RunResult, run } from "../run/run.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { trafficFiles } from "../traffic/catalogue.js";
import { type SweepPlan, SweepStopped } from "./sweep-plan.js";

/** The options of a run that are plain data, and so can go to another thread. */
export type PointOptions = Pick<Host & Recording, "memoryBytes" | "details">;

/** Gives nothing if only one point can run at a time. By default, `jobs` is the number of cores. */
export type StartThreads = (request: {
  readonly jobs?: number;
  readonly bytesEach: number;
  readonly memoryBytes?: number;
}) =>
  | {
      run(experiment: ExperimentInput, options: PointOptions, work: number): Promise<RunResult>;
      /** Abandons the points that have not finished. */
      stop(): void;
    }
  | undefined;

/** A run calls these as it goes, and they can be called only on the thread that gave them. */
const CALLBACKS = ["processor", "hops", "departures", "arrivals", "waveform"] as const;

/** A rough measure of how long a point takes, by which the longest are started first. */
export function expectedWork(
  { footprintBytes = 1 }: SweepPlan["curves"][number],
  { load = 1, warmup = 0, cycles = 1 }: ExperimentInput,
): number {
  return footprintBytes * load * (warmup + cycles);
}

/**
 * The package's `imports` define this name for Node alone. It is not written in the `import` itself, so a bundler leaves
 * it out. A browser or a bundled program then fails to resolve it.
 */
async function importThreads(name = "#flitwork-threads"): Promise<StartThreads | undefined> {
  try {
    const found: unknown = await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
    return (found as { startThreads: StartThreads }).startThreads;
  } catch {
    return undefined;
  }
}

export interface PointRunner {
  readonly runPoint: (experiment: ExperimentInput, curve: number) => Promise<RunResult>;
  stop(): void;
}

/** Gives nothing if all the points are to run on this thread. */
export async function startPointThreads(
  { curves, loads }: SweepPlan,
  options: RunOptions & Recording & { readonly jobs?: number },
): Promise<PointRunner | undefined> {
  const { jobs } = options;
  const points = sumBy(
    curves,
    ({ experiments, hasLoad }) => experiments.length * (hasLoad ? (loads?.length ?? Infinity) : 1),
  );
  if (jobs === 1 || points === 1 || CALLBACKS.some((name) => options[name])) return undefined;
  const bytesEach = largestOf(curves, ({ footprintBytes = 0 }) => footprintBytes);
  const threads = (await importThreads())?.({ jobs, bytesEach, memoryBytes: options.memoryBytes });
  if (!threads) return undefined;
  const plain = pick(options, ["memoryBytes", "details"]);
  let isStopped = false;
  return {
    async runPoint(experiment, curve) {
      // A long trace is read through the caller's host.
      if (trafficFiles(experiment.traffic).length > 0) return run(experiment, options);
      try {
        return await threads.run(experiment, plain, expectedWork(curves[curve], experiment));
      } catch {
        if (isStopped) throw new SweepStopped("the sweep has ended");
        // If the fault was the thread's own, this gives the result. Otherwise it throws the same error.
        return run(experiment, options);
      }
    },
    stop() {
      isStopped = true;
      threads.stop();
    },
  };
}
