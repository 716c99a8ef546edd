/** A sweep as tidy data: a row for each run, and a column for each thing that was set or measured. */
import { PROBES } from "../../network/index.js";
import { type Cell, mean } from "../../support/index.js";
import { networkName } from "../../topology/index.js";
import { programName } from "../plan/firmware/assemble.js";
import { createNamer } from "../plan/graph/router-names.js";
import { FIELDS } from "../schema/fields.js";
import { estimateAt } from "./overlay.js";
import type { Curve, Point, SweepResult } from "./sweep-result.js";

function measured(point: Point): Record<string, Cell> {
  const { status, inconclusive, offeredLoad, acceptedLoad, meanLatency, latency } = point;
  const { meanHops, meanInstructions, droppedFraction, roundTrip, messages, batchCycles } = point;
  const { machine, cycles, packets, busiestChannel, bottleneck } = point;
  return {
    status,
    offeredLoad,
    acceptedLoad,
    meanLatency,
    latencyInterval95: latency?.interval95,
    sourceQueueing: latency?.sourceQueueing,
    p50: latency?.p50,
    p95: latency?.p95,
    p99: latency?.p99,
    maxLatency: latency?.max,
    meanHops,
    meanInstructions,
    droppedFraction,
    ...(packets.misdelivered !== undefined && { packetsMisdelivered: packets.misdelivered }),
    ...(roundTrip && { meanRoundTrip: roundTrip.mean }),
    ...(messages && { meanMessageLatency: messages.latency?.mean }),
    ...(batchCycles?.length && { meanBatchCycles: mean(batchCycles) }),
    ...(machine && {
      completionCycle: machine.completionCycle,
      memoryBandwidth: machine.bandwidth,
      meanReadCycles: machine.reads.roundTrip?.mean,
      meanWriteCycles: machine.writes.roundTrip?.mean,
      meanOutstanding: machine.meanOutstanding,
      processorUtilisation: machine.processorUtilisation,
      memoryUtilisation: machine.memoryUtilisation,
    }),
    ...Object.fromEntries(PROBES.flatMap((probe) => Object.entries(probe.columns?.(point) ?? {}))),
    ...(inconclusive && { cyclesNeeded: inconclusive.cyclesNeeded }),
    cyclesSimulated: cycles,
    packetsMeasured: packets.measured,
    busiestChannel: `router ${createNamer(point)(busiestChannel.router)} port ${busiestChannel.port}`,
    busiestChannelUtilisation: busiestChannel.utilisation,
    bottleneck: bottleneck.kind,
    bottleneckUtilisation: bottleneck.utilisation,
    ...(bottleneck.bufferFlits && { bottleneckBufferFlits: bottleneck.bufferFlits }),
    ...(bottleneck.needsVcs && { bottleneckNeedsVcs: true }),
  };
}

/** The figures of a whole curve, which are repeated in each of its rows. */
function limits({ saturation, unloadedLatency, loadAtTripleLatency }: Curve): Record<string, Cell> {
  return {
    saturationLoad: saturation.load,
    saturationLow: saturation.low,
    saturationHigh: saturation.high,
    unloadedLatency,
    loadAtTripleLatency,
  };
}

const asCell = (value: unknown): Cell =>
  typeof value === "object" ? JSON.stringify(value).slice(0, 200) : (value as Cell);

/** The first row is the heading. */
export function sweepTable({ curves, points }: SweepResult): Cell[][] {
  const records = points.map((point): Record<string, Cell> => {
    const { label, varied, model } = curves[point.curve];
    const { network, program, traffic, faults, ...settings } = point.experiment;
    const random = faults.find((fault) => "random" in fault);
    const estimate = estimateAt(curves[point.curve], point.offeredLoad);
    return {
      curve: label,
      network: networkName(network),
      program: programName(program),
      traffic: asCell(traffic),
      ...varied,
      seed: settings.seed,
      faultSeed: random && "seed" in random ? random.seed : undefined,
      failedParts: point.failed.length,
      ...measured(point),
      ...Object.fromEntries(
        Object.entries(settings).flatMap(([name, value]) =>
          Object.hasOwn(FIELDS, name) && name !== "load" ? [[name, asCell(value)]] : [],
        ),
      ),
      ...limits(curves[point.curve]),
      ...(estimate && {
        model: model?.name,
        modelAcceptedLoad: estimate.acceptedLoad,
        modelMeanLatency: estimate.meanLatency,
        modelDroppedFraction: estimate.droppedFraction,
      }),
    };
  });
  return buildTable(records);
}

/** What the figures plot: a row for each load of each curve. The first row is the heading. */
export function curveTable({ curves }: SweepResult): Cell[][] {
  return buildTable(
    curves.flatMap((curve) =>
      curve.rows.map((row) => ({
        curve: curve.label,
        offeredLoad: row.offeredLoad,
        ...curve.varied,
        ...(row as object),
        ...limits(curve),
      })),
    ),
  );
}

function buildTable(records: readonly Record<string, Cell>[]): Cell[][] {
  const columns = [...new Set(records.flatMap((record) => Object.keys(record)))];
  return [columns, ...records.map((record) => columns.map((column) => record[column]))];
}
