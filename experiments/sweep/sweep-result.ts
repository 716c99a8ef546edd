/** What a sweep finds: a point for each run, a row for each load, and a curve for each set of experiments. */
import type { Resource, RunStatus } from "../../network/index.js";
import type { RunResult } from "../run/run.js";
import type { SWEEP_FORMAT } from "../version.js";
import type { ModelFacts, ModelRow, UnfitModel } from "./modelling.js";
import type { CurveSpec } from "./sweep-plan.js";

/** The runs of one curve at one load, averaged. */
export interface CurveRow {
  readonly offeredLoad: number;
  readonly runs: number;
  /** How many different sets of faults, and seeds, the runs have. */
  readonly faultSets: number;
  readonly seeds: number;
  /** The runs that ended as `ok`. */
  readonly runsCarried: number;
  /** In some run the backlog was rising, though not beyond doubt, or the bottleneck was never idle. */
  readonly mayBeSaturated: boolean;
  /** Present if some run had too few samples, or ended too early, to show anything. */
  readonly isTooShort?: true;
  /** If the status is `inconclusive`: the most that any run would probably need. */
  readonly cyclesNeeded?: number;
  /** The least of the runs' bounds, if any has one. */
  readonly loadBound?: number;
  /** The worst of the runs' statuses. */
  readonly status: RunStatus;
  readonly acceptedLoad: number;
  /** `null` unless every run has one. */
  readonly meanLatency: number | null;
  /** Half the width of each 95% interval: across the runs, or for the latency of a single run, across its batches. */
  readonly latencyInterval95: number | null;
  readonly acceptedInterval95: number | null;
  readonly droppedFraction: number;
  readonly droppedInterval95: number | null;
  /** In cycles, for traffic with replies, and in batches. */
  readonly meanRoundTrip?: number;
  readonly meanBatchCycles?: number;
  /** For a machine: as in a run's result, averaged. */
  readonly completionCycle?: number;
  readonly memoryBandwidth?: number;
  /** With `occupancy`: in all the buffers, and beyond the first flit of each. */
  readonly queuedFlits?: number;
  readonly queuedPackets?: number;
  readonly queuedFlitsBeyondFirst?: number;
  readonly queuedPacketsBeyondFirst?: number;
  /** In cycles, for traffic of messages. */
  readonly meanMessageLatency?: number;
}

/** Offered loads, in flits per terminal per cycle. Each is `null` if the curve does not show it. */
export interface Saturation {
  /** The best estimate, and the figure to quote. */
  readonly load: number | null;
  /** The highest load that was shown to be carried. */
  readonly low: number | null;
  /** The lowest that was shown to be too much, or else the routes' exact bound if that is less. */
  readonly high: number | null;
}

export interface Knee {
  /** In cycles; `null` unless the curve has a light load. */
  readonly unloadedLatency: number | null;
  /** The load at which the mean latency is three times that; `null` if the curve does not reach it. */
  readonly loadAtTripleLatency: number | null;
}

export interface CurveModel extends ModelFacts {
  /** At each of the curve's loads, and at even steps up to the last. */
  readonly rows: readonly ModelRow[];
}

export interface Curve extends Required<Pick<CurveSpec, "label" | "varied">>, Knee {
  readonly rows: readonly CurveRow[];
  readonly saturation: Saturation;
  /** The highest load that was carried, below any that was not. It is the saturation's `low`. */
  readonly highestCarried: number | null;
  /** The lowest at which a run saturated, deadlocked or met a program check. */
  readonly lowestSaturated: number | null;
  /** Of the first run at the highest load that was carried, or else at the lowest load. */
  readonly busiestChannel: Resource | null;
  readonly bottleneck: Resource | null;
  /** If the sweep asked for a model: its estimates, or else why each does not apply. */
  readonly model?: CurveModel;
  readonly unfitModels?: readonly UnfitModel[];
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
