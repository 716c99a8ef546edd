/** A curve's figures, averaged over its seeds and fault sets. */
import { type RunStatus, isNeverIdle } from "../../network/index.js";
import { groupBy, mean } from "../../support/index.js";
import type { RunResult } from "../run/run.js";
import { Repeats } from "./repeats.js";
import { findKnee, isRefused, findSaturation } from "./saturation.js";
import type { CurveSpec } from "./sweep-plan.js";
import type { Curve, CurveRow, Knee } from "./sweep-result.js";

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
    (status === "ok" && canPileUp && isNeverIdle(bottleneck.utilisation))
  );
}

export function summariseLoad(runs: readonly RunResult[]): CurveRow {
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

/** All that follows from a curve's rows. */
export function limitsOfRows(
  rows: readonly CurveRow[],
): Pick<Curve, "saturation" | "highestCarried" | "lowestSaturated"> & Knee {
  const saturation = findSaturation(rows);
  return {
    saturation,
    ...findKnee(rows, saturation),
    highestCarried: saturation.low,
    lowestSaturated: rows.find(isRefused)?.offeredLoad ?? null,
  };
}

/** `points` are in order of load. */
export function summarise({ label, varied = {} }: CurveSpec, points: readonly RunResult[]): Curve {
  const runs = [...groupBy(points, ({ experiment }) => experiment.load).values()];
  const rows = runs.map(summariseLoad);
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
