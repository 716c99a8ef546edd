/** A curve's figures, averaged over its seeds and fault sets. */
import type { Resource, RunStatus } from "../../network/index.js";
import { mean } from "../../support/index.js";
import type { RunResult } from "../run/run.js";
import type { UnfitModel } from "./modelling.js";
import type { CurveModel } from "./overlay.js";
import { Repeats } from "./repeats.js";
import { type Knee, type Saturation, findKnee, isRefused, saturationOf } from "./saturation.js";
import type { CurveSpec } from "./sweep.js";

/** One load. */
export interface CurveRow {
  readonly offeredLoad: number;
  readonly runs: number;
  /** How many different ones the runs have. */
  readonly faultSets: number;
  readonly seeds: number;
  /** Those that ended as `ok`. */
  readonly runsCarried: number;
  /** In some run the backlog was rising, though not beyond doubt, or the bottleneck was never idle. */
  readonly mayBeSaturated: boolean;
  /** Present if some run had too few samples, or ended too early, to show anything. */
  readonly isTooShort?: true;
  /** If the status is `inconclusive`: the most that any run would probably need. */
  readonly cyclesNeeded?: number;
  /** The least of the runs', if any has one. */
  readonly loadBound?: number;
  /** The worst of the runs'. */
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

const WORST_FIRST: readonly RunStatus[] = [
  "faulted",
  "deadlocked",
  "incomplete",
  "saturated",
  "inconclusive",
  "ok",
];

/** A load of 1 can keep a channel busy with nothing waiting, and switches that drop have no backlog to grow. */
function mayBeSaturated({ status, inconclusive, bottleneck, experiment }: RunResult): boolean {
  const { load = 1, sourceQueue = "unbounded", flowControl } = experiment;
  const canPileUp = load < 1 && sourceQueue === "unbounded" && flowControl !== "drop";
  return (
    inconclusive?.reason === "rising backlog" ||
    inconclusive?.reason === "never idle" ||
    (status === "ok" && canPileUp && bottleneck.utilisation >= 0.999)
  );
}

export function rowOf(runs: readonly RunResult[]): CurveRow {
  const latencies = runs.flatMap(({ meanLatency }) => meanLatency ?? []);
  const repeats = new Repeats(runs);
  const hasLatency = latencies.length === runs.length;
  const roundTrips = runs.flatMap(({ roundTrip }) => roundTrip?.mean ?? []);
  const wholes = runs.flatMap(({ messages }) => messages?.latency?.mean ?? []);
  const batches = runs.flatMap(({ batchCycles = [] }) => batchCycles);
  const machines = runs.flatMap(({ machine }) => machine ?? []);
  const completions = machines.flatMap(({ completionCycle }) => completionCycle ?? []);
  const queued = runs.flatMap(({ occupancy }) => occupancy ?? []);
  const status = WORST_FIRST.find((each) => runs.some((run) => run.status === each)) ?? "ok";
  const needs = runs.flatMap(({ inconclusive }) => inconclusive?.cyclesNeeded ?? []);
  const bounds = runs.flatMap(({ loadBound }) => loadBound ?? []);
  const isTooShort = runs.some(
    ({ inconclusive }) =>
      inconclusive?.reason === "few samples" || inconclusive?.reason === "still filling",
  );
  return {
    offeredLoad: runs[0].offeredLoad,
    runs: runs.length,
    faultSets: repeats.faultSets,
    seeds: repeats.seeds,
    runsCarried: runs.filter(({ status }) => status === "ok").length,
    mayBeSaturated: runs.some(mayBeSaturated),
    status,
    acceptedLoad: mean(runs.map(({ acceptedLoad }) => acceptedLoad)),
    meanLatency: hasLatency ? mean(latencies) : null,
    latencyInterval95: hasLatency
      ? (repeats.interval95(({ meanLatency }) => meanLatency ?? 0) ??
        runs[0].latency?.interval95 ??
        null)
      : null,
    acceptedInterval95: repeats.interval95(({ acceptedLoad }) => acceptedLoad),
    droppedFraction: mean(runs.map(({ droppedFraction }) => droppedFraction)),
    droppedInterval95: repeats.interval95(({ droppedFraction }) => droppedFraction),
    ...(isTooShort && { isTooShort }),
    ...(status === "inconclusive" && needs.length > 0 && { cyclesNeeded: Math.max(...needs) }),
    ...(bounds.length > 0 && { loadBound: Math.min(...bounds) }),
    ...(roundTrips.length === runs.length && { meanRoundTrip: mean(roundTrips) }),
    ...(wholes.length === runs.length && { meanMessageLatency: mean(wholes) }),
    ...(batches.length > 0 && { meanBatchCycles: mean(batches) }),
    ...(completions.length === runs.length && { completionCycle: mean(completions) }),
    ...(machines.length > 0 && {
      memoryBandwidth: mean(machines.map(({ bandwidth }) => bandwidth)),
    }),
    ...(queued.length === runs.length && {
      queuedFlits: mean(queued.map(({ flits }) => flits)),
      queuedPackets: mean(queued.map(({ packets }) => packets)),
      queuedFlitsBeyondFirst: mean(queued.map(({ flitsBeyondFirst }) => flitsBeyondFirst)),
      queuedPacketsBeyondFirst: mean(queued.map(({ packetsBeyondFirst }) => packetsBeyondFirst)),
    }),
  };
}

/** The columns that only some runs have, and that these rows have. */
export function optionalColumns(rows: readonly CurveRow[]): [string, (row: CurveRow) => string][] {
  const fields = [
    ["Round trip", "meanRoundTrip"],
    ["Completion", "completionCycle"],
    ["Accesses/cycle", "memoryBandwidth"],
    ["Message latency", "meanMessageLatency"],
    ["Batch time", "meanBatchCycles"],
    ["Flits queued", "queuedFlits"],
    ["Beyond first", "queuedFlitsBeyondFirst"],
    ["Packets queued", "queuedPackets"],
  ] as const;
  return fields
    .filter(([, field]) => rows.some((row) => field in row))
    .map(([heading, field]) => [
      heading,
      (row) => row[field]?.toFixed(field === "memoryBandwidth" ? 4 : 2) ?? "-",
    ]);
}

/** All that follows from a curve's rows. */
export function limitsOfRows(
  rows: readonly CurveRow[],
): Pick<Curve, "saturation" | "highestCarried" | "lowestSaturated"> & Knee {
  const saturation = saturationOf(rows);
  return {
    saturation,
    ...findKnee(rows, saturation),
    highestCarried: saturation.low,
    lowestSaturated: rows.find(isRefused)?.offeredLoad ?? null,
  };
}

/** `points` are in order of load. */
export function summarise({ label, varied = {} }: CurveSpec, points: readonly RunResult[]): Curve {
  const groups = new Map<number | undefined, RunResult[]>();
  for (const point of points)
    groups.set(point.experiment.load, [...(groups.get(point.experiment.load) ?? []), point]);
  const runs = [...groups.values()];
  const rows = runs.map(rowOf);
  const limits = limitsOfRows(rows);
  const carried = rows.findIndex(({ offeredLoad }) => offeredLoad === limits.highestCarried);
  const typical = runs.at(Math.max(0, carried))?.[0];
  return {
    label,
    varied,
    rows,
    ...limits,
    busiestChannel: typical?.busiestChannel ?? null,
    bottleneck: typical?.bottleneck ?? null,
  };
}
