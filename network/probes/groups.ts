/** A run's figures for each flow and each priority, and its missed deadlines. */
import { Packet, priorityOf } from "../../router/index.js";
import { aligned, grouped, upTo } from "../../support/index.js";
import type { RunStatus } from "../measurement/verdict.js";
import {
  LEAST_DEADLINE_PRIORITY,
  type Labels,
  type Priorities,
  deadlineOfPriority,
  collectPriorities,
} from "../sources/labels.js";
import { NEVER } from "../sources/source.js";
import type { Probe, ProbeContext, ProbeKind, RunTotals } from "./probe.js";

/** All but the load cover the packets created in the window. Latency covers those that arrived, even in a saturated run. */
export interface GroupFigures {
  /** In flits per cycle: for each of a flow's sources, or for a priority, for each terminal. */
  readonly acceptedLoad: number;
  readonly delivered: number;
  readonly dropped: number;
  readonly meanLatency: number | null;
  readonly worstLatency: number | null;
}

export interface FlowFigures extends GroupFigures {
  readonly flow: number;
  readonly name: string;
  /** Packets still on their way when the run ended. Not known for listed packets. */
  readonly unfinished?: number;
  /** If the flow has deadlines: its packets that were late, dropped or unfinished. */
  readonly missedDeadlines?: number;
}

/** Covers the priorities from `priority` to `upTo`, which differ only where there are too many for each to have a row. */
export interface PriorityFigures extends GroupFigures {
  readonly priority: number;
  readonly upTo: number;
}

export interface Groups {
  readonly flows?: readonly FlowFigures[];
  /** Present if there are several priorities. Those that stand for deadlines are left out. */
  readonly priorities?: readonly PriorityFigures[];
  /** Counts the window's packets that have a deadline. */
  readonly deadlines?: { readonly packets: number; readonly missed: number };
}

enum Sum {
  Flits,
  Delivered,
  Dropped,
  Latency,
  Worst,
  WithDeadline,
  OnTime,
  Count,
}

const MOST_ROWS = 32;
const BANDS = 8;

function chooseBands({ values, least, most }: Priorities): [number, number][] {
  if (values && values.length <= MOST_ROWS) return values.map((value) => [value, value]);
  const edge = (band: number): number => least + Math.floor((band * (most - least + 1)) / BANDS);
  return upTo(BANDS).map((band) => [edge(band), edge(band + 1) - 1]);
}

class GroupProbe implements Probe<Groups> {
  /** A row for each flow, and then for each band of priorities. */
  private readonly sums: Float64Array;
  private readonly rows: number[] = [];
  private readonly bands: [number, number][];
  private readonly hasDeadlines: boolean;
  /** Each flow's packets that were created in the window, if the source can say. */
  private readonly state: { before?: number[]; created?: number[] };

  constructor(
    private readonly context: ProbeContext,
    private readonly labels: Labels,
  ) {
    const { arena } = context;
    const all = collectPriorities(labels);
    this.bands = chooseBands(all);
    this.hasDeadlines = all.hasDeadlines;
    labels.flows.forEach(({ flow }, row) => (this.rows[flow] = row));
    this.sums = arena.floats((labels.flows.length + this.bands.length) * Sum.Count);
    this.state = arena.keep({ before: undefined, created: undefined });
  }

  beginWindow(): void {
    const { network, window } = this.context;
    this.sums.fill(0);
    this.state.before = network.source.createdByFlow?.(window.span.start);
  }

  endWindow(): void {
    const { network, window } = this.context;
    const { before = [] } = this.state;
    const counts = network.source.createdByFlow?.(window.span.end);
    this.state.created = counts?.map((count, flow) => count - before[flow]);
  }

  dropped(data: Int32Array, packet: number): void {
    this.delivered(data, packet, NEVER);
  }

  /** `arrival` is `NEVER` for a packet that was dropped. */
  delivered(data: Int32Array, packet: number, arrival: number): void {
    const { bands, labels } = this;
    const priority = priorityOf(data, packet);
    const hasDeadline = this.hasDeadlines && priority >= LEAST_DEADLINE_PRIORITY;
    this.add(this.rows[data[packet + Packet.Flow]], data, packet, arrival, hasDeadline);
    if (hasDeadline) return;
    let band = 0;
    while (band < bands.length - 1 && bands[band][1] < priority) band++;
    this.add(labels.flows.length + band, data, packet, arrival, false);
  }

  private add(
    row: number,
    data: Int32Array,
    packet: number,
    arrival: number,
    hasDeadline: boolean,
  ): void {
    const { sums } = this;
    const { window, isListed, latencyStart } = this.context;
    const at = row * Sum.Count;
    const created = data[packet + Packet.Created];
    const { start, end } = window.span;
    if (arrival >= start && arrival < (isListed ? NEVER : end))
      sums[at + Sum.Flits] += data[packet + Packet.Flits];
    if (!window.holds(created)) return;
    sums[at + (arrival === NEVER ? Sum.Dropped : Sum.Delivered)]++;
    if (hasDeadline) sums[at + Sum.WithDeadline]++;
    if (arrival === NEVER) return;
    const latency = arrival - data[packet + latencyStart];
    sums[at + Sum.Latency] += latency;
    sums[at + Sum.Worst] = Math.max(sums[at + Sum.Worst], latency);
    if (hasDeadline && arrival <= deadlineOfPriority(priorityOf(data, packet)))
      sums[at + Sum.OnTime]++;
  }

  finalFigures({ terminals, cycles, unfinished }: RunTotals): Groups {
    const { labels, bands } = this;
    const deadlines = { packets: 0, missed: 0 };
    const flows = labels.flows.map(({ flow, name, sources, priorities }, row): FlowFigures => {
      const figures = this.figures(row, sources * cycles);
      const created = this.state.created?.[flow];
      const left =
        created === undefined ? undefined : created - figures.delivered - figures.dropped;
      const isAllDeadlines = priorities.least > priorities.most;
      const packets =
        this.sums[row * Sum.Count + Sum.WithDeadline] +
        (isAllDeadlines ? (left ?? (labels.flows.length === 1 ? unfinished : 0)) : 0);
      const missed = packets - this.sums[row * Sum.Count + Sum.OnTime];
      deadlines.packets += packets;
      deadlines.missed += missed;
      return {
        flow,
        name,
        ...figures,
        ...(left !== undefined && { unfinished: left }),
        ...(priorities.hasDeadlines && { missedDeadlines: missed }),
      };
    });
    const priorities = bands.map(([priority, upTo], band) => ({
      priority,
      upTo,
      ...this.figures(flows.length + band, terminals * cycles),
    }));
    return {
      ...(labels.hasFlows && { flows }),
      ...(priorities.length > 1 && { priorities }),
      ...(this.hasDeadlines && { deadlines }),
    };
  }

  private figures(row: number, terminalCycles: number): GroupFigures {
    const sums = this.sums.subarray(row * Sum.Count);
    const delivered = sums[Sum.Delivered];
    return {
      acceptedLoad: sums[Sum.Flits] / Math.max(1, terminalCycles),
      delivered,
      dropped: sums[Sum.Dropped],
      meanLatency: delivered > 0 ? sums[Sum.Latency] / delivered : null,
      worstLatency: delivered > 0 ? sums[Sum.Worst] : null,
    };
  }
}

const HEADINGS = ["Mean latency", "Worst", "Delivered", "Dropped"];

/** Columns of the flows' table that are shown only if some flow has a count in them. */
const OPTIONAL_COLUMNS = [
  ["Unfinished", "unfinished"],
  ["Missed deadlines", "missedDeadlines"],
] as const;

function formatCells(figures: GroupFigures): string[] {
  const { acceptedLoad: load, meanLatency, worstLatency, delivered, dropped } = figures;
  return [
    load >= 0.001 || load === 0 ? load.toFixed(4) : load.toPrecision(2),
    meanLatency?.toFixed(2) ?? "-",
    worstLatency === null ? "-" : grouped(worstLatency),
    grouped(delivered),
    grouped(dropped),
  ];
}

function groupTables(result: Groups & { readonly status: RunStatus }): string[][] {
  const { flows, priorities, status } = result;
  const extras = OPTIONAL_COLUMNS.filter(([, field]) => flows?.some((flow) => flow[field]));
  const tables = [
    flows && [
      ["Flow", "Accepted per source", ...HEADINGS, ...extras.map(([heading]) => heading)],
      ...flows.map((flow) => [
        flow.name.replace(/\p{Cc}/gu, " "),
        ...formatCells(flow),
        ...extras.map(([, field]) => (flow[field] === undefined ? "-" : grouped(flow[field]))),
      ]),
    ],
    priorities && [
      ["Priority", "Accepted load", ...HEADINGS],
      ...priorities.map((row) => [
        row.upTo > row.priority ? `${row.priority}..${row.upTo}` : String(row.priority),
        ...formatCells(row),
      ]),
    ],
  ];
  const shown = tables.flatMap((rows) =>
    rows ? [aligned(rows, [...rows[0].keys()].slice(1))] : [],
  );
  if (status !== "ok") shown.at(-1)?.push("These latencies are only of the packets that arrived.");
  return shown;
}

export const groupProbe: ProbeKind<{ readonly labels?: Labels }, Groups> = {
  create: (context, { labels }) => labels && new GroupProbe(context, labels),
  section: "latency",
  rows: ({ deadlines }) => [
    deadlines && [
      "Deadlines",
      `${grouped(deadlines.missed)} of ${grouped(deadlines.packets)} missed`,
    ],
  ],
  tables: groupTables,
};
