/** The columns that only some curves have in their tables. */
import { type Curve, type CurveRow, estimateAt } from "../experiments/index.js";

type Column = [heading: string, cell: (row: CurveRow) => string];

/** A column for each figure that only some kinds of run report, if these rows have it. */
export function optionalColumns(rows: readonly CurveRow[]): Column[] {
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

/** A model's estimates, if the curve has any. */
export function modelColumns(curve: Curve): Column[] {
  const cell =
    (field: "acceptedLoad" | "meanLatency", digits: number) =>
    ({ offeredLoad }: CurveRow): string => {
      const row = estimateAt(curve, offeredLoad);
      return (row?.[field]?.toFixed(digits) ?? "-") + (row?.unsettled ? " (did not converge)" : "");
    };
  if (!curve.model) return [];
  return [
    ["Model accepted", cell("acceptedLoad", 4)],
    ["Model latency", cell("meanLatency", 2)],
  ];
}
