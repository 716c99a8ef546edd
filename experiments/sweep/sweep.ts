/** Many runs. Which ones are made depends only on the results of earlier ones, and never on how they are scheduled. */
import * as z from "zod/mini";
import type { Host } from "../../formats/index.js";
import { InputError, checkLimit, checked, list, sumBy } from "../../support/index.js";
import { prepare } from "../plan/plan.js";
import { networkAndProgram } from "../plan/programs.js";
import { standalone } from "../plan/standalone.js";
import { type RunResult, run } from "../run/run.js";
import { type ExperimentInput, type ProgramSpec, checkExperiment } from "../schema/experiment.js";
import { FIELDS } from "../schema/fields.js";
import { SWEEP_FORMAT, VERSION } from "../version.js";
import { EXPECTED_LOADS, type Trial, searchLoads } from "./load-search.js";
import { planOverlay } from "./overlay.js";
import { type Curve, type CurveRow, rowOf, summarise } from "./summary.js";
import { forTrial } from "./trial.js";

export const MOST_POINTS = 100_000;

export interface CurveSpec {
  readonly label: string;
  /** What sets it apart from the other curves, by field. */
  readonly varied?: Readonly<Record<string, string | number | boolean>>;
  /** Each is run at every load, and their figures are averaged. They differ in their seeds, or their faults. */
  readonly experiments: readonly ExperimentInput[];
}

export interface SweepSpec {
  readonly curves: readonly CurveSpec[];
  /** With none, each curve finds its own. */
  readonly loads?: readonly number[];
  /** Adds to each curve the estimates of this analytic model, or with `true` of the best that applies. */
  readonly model?: string | boolean;
}

/** A sweep that has been checked, and whose experiments name no file. It is plain JSON. */
export interface SweepPlan extends Omit<SweepSpec, "model"> {
  readonly curves: readonly (CurveSpec & {
    /** The traffic of a list, a trace or a batch has no load, and so one point. */
    readonly hasLoad: boolean;
    /** Only if its runs decide their own length: the flits that a terminal creates together. */
    readonly unitFlits?: number;
    /** A load that is probably too much, where the search begins. */
    readonly ceiling: number;
    /** The estimated memory of one point. */
    readonly footprintBytes?: number;
  })[];
}

export type Point = RunResult & { /** Its place in `curves`. */ readonly curve: number };

export interface SweepResult {
  readonly format: typeof SWEEP_FORMAT;
  readonly formatVersion: 1;
  readonly version: string;
  readonly curves: readonly Curve[];
  /** By curve, then load, then experiment. */
  readonly points: readonly Point[];
  /** Points that gave no result at all. */
  readonly errors: readonly {
    readonly curve: number;
    readonly load?: number;
    readonly message: string;
  }[];
}

/** Throwing this from `runPoint` ends the whole sweep. Any other error loses only its point. */
export class SweepStopped extends InputError {}

export interface SweepOptions extends Host {
  /** Runs one point, perhaps elsewhere. It is called for many at once. By default, they run in turn on this thread. */
  readonly runPoint?: (experiment: ExperimentInput, curve: number) => Promise<RunResult>;
  /** `total` is an estimate while curves are finding their loads. */
  readonly onProgress?: (progress: { readonly done: number; readonly total: number }) => void;
}

export function countPoints(
  curves: number,
  experimentsEach: number,
  loads: readonly number[] | undefined,
): number {
  const points = curves * experimentsEach * (loads?.length ?? EXPECTED_LOADS);
  checkLimit(points, MOST_POINTS, "points in a sweep");
  return points;
}

/** For one curve. A mistake in it is thrown now, before any point is run. */
export function planCurve(
  { experiments, ...names }: CurveSpec,
  isSearched: boolean,
  host: Host,
): SweepPlan["curves"][number] {
  // A graph's firmware is synthesised once for all its seeds and loads.
  const programs = new Map<string, ProgramSpec>();
  const unloaded = experiments.map((given) => {
    const experiment = checkExperiment({ ...given, load: undefined });
    if (experiment.program !== undefined) return experiment;
    const key = JSON.stringify({ ...experiment, seed: undefined });
    const program = programs.get(key) ?? networkAndProgram(experiment, host).embedded;
    programs.set(key, program);
    return { ...experiment, program };
  });
  // With no load, a run takes a third of its estimated bound.
  const { experiment: first, usualLoad, footprintBytes, plan } = prepare(unloaded[0], host);
  const load = first.load ?? usualLoad?.();
  return {
    ...names,
    experiments: unloaded.map((experiment) => ({
      ...standalone(load === undefined ? experiment : { ...experiment, load }, host),
      load: undefined,
    })),
    hasLoad: load !== undefined,
    unitFlits: plan.measurement.runLength?.unitFlits,
    ceiling: isSearched ? Math.min(1, 3.3 * (load ?? 1)) : 1,
    footprintBytes,
  };
}

export function checkLoads(loads: readonly number[] | undefined): number[] | undefined {
  return (
    loads &&
    [...new Set(checked(list(FIELDS.load.schema, 1), loads, ["loads"]))].sort((a, b) => a - b)
  );
}

function planSweep({ curves, loads }: SweepSpec, host: Host = {}): SweepPlan {
  checked(
    list(z.looseObject({ label: z.string(), experiments: list(z.unknown(), 1) }), 1),
    curves,
    ["curves"],
  );
  countPoints(
    1,
    sumBy(curves, ({ experiments }) => experiments.length),
    loads,
  );
  return {
    loads: checkLoads(loads),
    curves: curves.map((curve) => planCurve(curve, !loads, host)),
  };
}

export async function runPlan(
  { curves, loads }: SweepPlan,
  options: SweepOptions = {},
): Promise<SweepResult> {
  const { runPoint = (experiment) => Promise.resolve(run(experiment, options)), onProgress } =
    options;
  const counts = curves.map(({ experiments, hasLoad }) => ({
    done: 0,
    total: experiments.length * (hasLoad ? (loads?.length ?? EXPECTED_LOADS) : 1),
  }));
  const progress = { done: 0, total: sumBy(counts, ({ total }) => total) };
  const recount = (curve: number, done: number, total: number): void => {
    progress.done += done - counts[curve].done;
    progress.total += total - counts[curve].total;
    counts[curve] = { done, total };
    onProgress?.({ ...progress });
  };

  const outcomes = await Promise.all(
    curves.map(async ({ experiments, hasLoad, unitFlits, ceiling }, curve) => {
      const byLoad = new Map<number | undefined, (Point | SweepResult["errors"][number])[]>();
      const attempt = async (
        experiment: ExperimentInput,
        load: number | undefined,
      ): Promise<Point | SweepResult["errors"][number]> => {
        try {
          return { ...(await runPoint({ ...experiment, load }, curve)), curve };
        } catch (error) {
          if (error instanceof SweepStopped || !(error instanceof Error)) throw error;
          return { curve, load, message: error.message };
        } finally {
          recount(
            curve,
            counts[curve].done + 1,
            Math.max(counts[curve].total, counts[curve].done + 1),
          );
        }
      };
      const carried = (): Point | undefined =>
        [...byLoad]
          .sort(([a = 0], [b = 0]) => a - b)
          .map(([, [first]]) => first)
          .findLast((point): point is Point => "status" in point && point.meanLatency !== null);
      const runAt = async (load?: number, trial?: Trial): Promise<CurveRow | undefined> => {
        const usual = trial === "endurance" ? carried() : undefined;
        const results = await Promise.all(
          experiments.map((each) =>
            attempt(trial && unitFlits ? forTrial(each, trial, unitFlits, usual) : each, load),
          ),
        );
        byLoad.set(load, results);
        return results.every((result) => "status" in result) ? rowOf(results) : undefined;
      };
      // The heaviest go first, so that no core is left with a long one at the end.
      const given = hasLoad ? loads : [undefined];
      if (given) await Promise.all(given.toReversed().map((load) => runAt(load)));
      else await searchLoads({ ceiling, hasEffort: unitFlits !== undefined }, runAt);
      recount(curve, counts[curve].done, counts[curve].done);
      return [...byLoad].sort(([a = 0], [b = 0]) => a - b).flatMap(([, results]) => results);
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
  const plan = planSweep(spec, options);
  const overlay = spec.model ? planOverlay(plan, spec.model, options) : undefined;
  const result = await runPlan(plan, options);
  return overlay?.(result) ?? result;
}
