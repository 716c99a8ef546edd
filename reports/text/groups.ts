/** A run's figures by flow and by priority, as tables. */
import type { GroupFigures, Measurement } from "../../network/index.js";
import { aligned, grouped } from "../../support/index.js";

const HEADINGS = ["Accepted load", "Mean latency", "Worst", "Delivered", "Dropped"];

function cellsOf({
  acceptedLoad,
  meanLatency,
  worstLatency,
  delivered,
  dropped,
}: GroupFigures): string[] {
  return [
    acceptedLoad >= 0.001 || acceptedLoad === 0
      ? acceptedLoad.toFixed(4)
      : acceptedLoad.toPrecision(2),
    meanLatency?.toFixed(2) ?? "-",
    worstLatency === null ? "-" : grouped(worstLatency),
    grouped(delivered),
    grouped(dropped),
  ];
}

export function groupTables({ flows, priorities, status }: Measurement): string[][] {
  const extras = (
    [
      ["Unfinished", "unfinished"],
      ["Missed deadlines", "missedDeadlines"],
    ] as const
  ).filter(([, field]) => flows?.some((flow) => flow[field]));
  const tables = [
    flows && [
      ["Flow", "Accepted per source", ...HEADINGS.slice(1), ...extras.map(([heading]) => heading)],
      ...flows.map((flow) => [
        flow.name.replace(/\p{Cc}/gu, " "),
        ...cellsOf(flow),
        ...extras.map(([, field]) => (flow[field] === undefined ? "-" : grouped(flow[field]))),
      ]),
    ],
    priorities && [
      ["Priority", ...HEADINGS],
      ...priorities.map((row) => [
        row.upTo > row.priority ? `${row.priority}..${row.upTo}` : String(row.priority),
        ...cellsOf(row),
      ]),
    ],
  ];
  const shown = tables.flatMap((rows) =>
    rows ? [aligned(rows, [...rows[0].keys()].slice(1))] : [],
  );
  if (status !== "ok") shown.at(-1)?.push("These latencies are only of the packets that arrived.");
  return shown;
}
