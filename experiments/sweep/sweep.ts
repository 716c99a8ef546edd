/** Runs a sweep. Which points are run depends only on the results of earlier ones, and never on how they are scheduled. */
import type { Host } from "../../formats/index.js";
import { checked, integer, sum } from "../../support/index.js";
import { type RunResult, run } from "../run/run.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { SWEEP_FORMAT, VERSION } from "../version.js";
import { searchLoads } from "./load-search.js";
import { planOverlay } from "./overlay.js";
import { startPointThreads } from "./point-threads.js";
import { summarise, summariseLoad } from "./summary.js";
import {
  EXPECTED_LOADS,
  type SweepPlan,
  type SweepSpec,
  SweepStopped,
  planSweep,
} from "./sweep-plan.js";
import type { CurveRow, Point, SweepResult } from "./sweep-result.js";
import { type Trial, forTrial } from "./trial.js";

export const MOST_JOBS = 1024;

export interface SweepOptions extends Host {
  /** How many points run at once under Node, each on a thread of its own. By default, one for each core. With 1, they run on this thread. */
  readonly jobs?: number;
  /** Runs one point, perhaps elsewhere, in place of the threads. It is called for many at once. */
  readonly runPoint?: (experiment: ExperimentInput, curve: number) => Promise<RunResult>;
  /** `total` is an estimate while curves are finding their loads. */
  readonly onProgress?: (progress: { readonly done: number; readonly total: number }) => void;
}

/** A point, or the error that took its place. */
type Outcome = Point | SweepResult["errors"][number];

/** Runs a curve at the given loads, or at those that its search chooses. The outcomes are in order of load. */
async function runCurve(
  { experiments, hasLoad, unitFlits, ceiling }: SweepPlan["curves"][number],
  loads: SweepPlan["loads"],
  attempt: (experiment: ExperimentInput) => Promise<Outcome>,
): Promise<Outcome[]> {
  const byLoad = new Map<number | undefined, Outcome[]>();
  const inOrder = (): Outcome[][] =>
    [...byLoad].sort(([a = 0], [b = 0]) => a - b).map(([, outcomes]) => outcomes);
  const highestCarried = (): Point | undefined =>
    inOrder()
      .map(([first]) => first)
      .findLast((point): point is Point => "status" in point && point.meanLatency !== null);
  const runAt = async (load?: number, trial?: Trial): Promise<CurveRow | undefined> => {
    const carried = trial === "endurance" ? highestCarried() : undefined;
    const outcomes = await Promise.all(
      experiments
        .map((each) => (trial && unitFlits ? forTrial(each, trial, unitFlits, carried) : each))
        .map((each) => attempt({ ...each, load })),
    );
    byLoad.set(load, outcomes);
    return outcomes.every((outcome) => "status" in outcome) ? summariseLoad(outcomes) : undefined;
  };
  const given = hasLoad ? loads : [undefined];
  // The heaviest loads go first, so that no core is left with a long run at the end.
  if (given) await Promise.all(given.toReversed().map((load) => runAt(load)));
  else await searchLoads({ ceiling, hasEffort: unitFlits !== undefined }, runAt);
  return inOrder().flat();
}

export async function runPlan(
  { curves, loads }: SweepPlan,
  options: SweepOptions = {},
): Promise<SweepResult> {
  const { runPoint = (experiment) => Promise.resolve(run(experiment, options)), onProgress } =
    options;
  const expected = curves.map(
    ({ experiments, hasLoad }) =>
      experiments.length * (hasLoad ? (loads?.length ?? EXPECTED_LOADS) : 1),
  );
  const progress = { done: 0, total: sum(expected) };
  const outcomes = await Promise.all(
    curves.map(async (planned, curve) => {
      // A search may run more points than were expected, or fewer, and the total follows it.
      let pointsLeft = expected[curve];
      const found = await runCurve(planned, loads, async (experiment) => {
        try {
          return { ...(await runPoint(experiment, curve)), curve };
        } catch (error) {
          if (error instanceof SweepStopped || !(error instanceof Error)) throw error;
          return { curve, load: experiment.load, message: error.message };
        } finally {
          progress.done++;
          if (pointsLeft > 0) pointsLeft--;
          else progress.total++;
          onProgress?.({ ...progress });
        }
      });
      progress.total -= pointsLeft;
      onProgress?.({ ...progress });
      return found;
    }),
  );
  const points = outcomes.map((results) => results.filter((result) => "status" in result));
  return {
    format: SWEEP_FORMAT,
    formatVersion: 1,
    version: VERSION,
    curves: curves.map((curve, at) => summarise(curve, points[at])),
    points: points.flat(),
    errors: outcomes.flat().filter((result) => "message" in result),
  };
}

export async function sweep(spec: SweepSpec, options: SweepOptions = {}): Promise<SweepResult> {
  if (options.jobs !== undefined) checked(integer(1, MOST_JOBS), options.jobs, ["jobs"]);
  const plan = planSweep(spec, options);
  const finish = spec.model ? planOverlay(plan, spec.model, options) : (all: SweepResult) => all;
  const threads = options.runPoint ? undefined : await startPointThreads(plan, options);
  if (!threads) return finish(await runPlan(plan, options));
  let hasEnded = false;
  // Points that are abandoned when the sweep fails are not reported afterwards.
  const onProgress: SweepOptions["onProgress"] = (progress) => {
    if (!hasEnded) options.onProgress?.(progress);
  };
  try {
    return finish(await runPlan(plan, { runPoint: threads.runPoint, onProgress }));
  } finally {
    hasEnded = true;
    threads.stop();
  }
}
