/** A curve's figures, averaged over its seeds and fault sets. */
import type { Resource, RunStatus } from "../../network/index.js";
import { mean } from "../../support/index.js";
import type { UnfitModel } from "../modelling.js";
import { type RunResult, mayBeSaturated } from "../run.js";
import type { CurveModel } from "./overlay.js";
import { Repeats } from "./repeats.js";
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
  /** In one of those a channel, bus or handler was never idle, so a longer window might find the load too much. */
  readonly mayBeSaturated: boolean;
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

export interface Curve extends Required<Pick<CurveSpec, "label" | "varied">> {
  readonly rows: readonly CurveRow[];
  /** The highest load that was carried, below any that was not. */
  readonly highestCarried: number | null;
  /** The lowest that was not. Saturation lies between the two. */
  readonly lowestSaturated: number | null;
  /** Of the first run at the highest load that was carried, or else at the lowest load. */
  readonly busiestChannel: Resource | null;
  readonly bottleneck: Resource | null;
  /** If the sweep asked for a model: its estimates, or else why each does not apply. */
  readonly model?: CurveModel;
  readonly unfitModels?: readonly UnfitModel[];
}

const WORST_FIRST: readonly RunStatus[] = ["faulted", "deadlocked", "saturated", "ok"];
function rowOf(runs: readonly RunResult[]): CurveRow {
  const latencies = runs.flatMap(({ meanLatency }) => meanLatency ?? []);
  const repeats = new Repeats(runs);
  const hasLatency = latencies.length === runs.length;
  const roundTrips = runs.flatMap(({ roundTrip }) => roundTrip?.mean ?? []);
  const wholes = runs.flatMap(({ messages }) => messages?.latency?.mean ?? []);
  const batches = runs.flatMap(({ batchCycles = [] }) => batchCycles);
  const machines = runs.flatMap(({ machine }) => machine ?? []);
  const completions = machines.flatMap(({ completionCycle }) => completionCycle ?? []);
  const queued = runs.flatMap(({ occupancy }) => occupancy ?? []);
  return {
    offeredLoad: runs[0].offeredLoad,
    runs: runs.length,
    faultSets: repeats.faultSets,
    seeds: repeats.seeds,
    runsCarried: runs.filter(({ status }) => status === "ok").length,
    mayBeSaturated: runs.some((run) => mayBeSaturated(run, run.experiment)),
    status: WORST_FIRST.find((status) => runs.some((run) => run.status === status)) ?? "ok",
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

/** The highest load that was carried with time to spare, below any that was not. */
export function surelyCarried({ rows }: Curve): number | null {
  const doubted = rows.findIndex((row) => row.status !== "ok" || row.mayBeSaturated);
  return (doubted < 0 ? rows : rows.slice(0, doubted)).at(-1)?.offeredLoad ?? null;
}

/** `points` are in order of load. */
export function summarise({ label, varied = {} }: CurveSpec, points: readonly RunResult[]): Curve {
  const groups = new Map<number | undefined, RunResult[]>();
  for (const point of points)
    groups.set(point.experiment.load, [...(groups.get(point.experiment.load) ?? []), point]);
  const runs = [...groups.values()];
  const rows = runs.map(rowOf);
  const refused = rows.findIndex(({ status }) => status !== "ok");
  const carried = (refused < 0 ? rows.length : refused) - 1;
  const typical = runs.at(Math.max(0, carried))?.[0];
  return {
    label,
    varied,
    rows,
    highestCarried: carried < 0 ? null : rows[carried].offeredLoad,
    lowestSaturated: refused < 0 ? null : rows[refused].offeredLoad,
    busiestChannel: typical?.busiestChannel ?? null,
    bottleneck: typical?.bottleneck ?? null,
  };
}
