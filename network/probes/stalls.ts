/** Why flits wait on the slotted core, by router and by stage. The four states are Conte's MOVE, BUSY, CONT and BC. */
import { emptySite } from "../../isa/index.js";
import { Stall } from "../../router/index.js";
import { largestOf, percent, sumBy, upTo } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import type { ProbeKind } from "./probe.js";
import { roundFigure } from "./terminals.js";

/** The four shares are of the cycles in which a flit was ready at the front of a queue. Where none was, all are 0. */
export interface StallFigures {
  /** The flits that left the queues. */
  readonly flits: number;
  /** Mean cycles from a flit's reaching a queue, or the latch before it, to its crossing the router. */
  readonly latency: number;
  readonly move: number;
  /** The flit's output had no room beyond it. */
  readonly busy: number;
  /** Another input won the output. */
  readonly contention: number;
  readonly both: number;
}

/** Totals over the whole network. */
export interface Stalls extends StallFigures {
  /** By the value of `stage`, where the topology has that name. */
  readonly byStage?: readonly StallFigures[];
  readonly byRouter: readonly StallFigures[];
}

function sumStalls(rows: readonly Float64Array[]): StallFigures {
  const total = (field: Stall): number => sumBy(rows, (row) => row[field]);
  const flits = total(Stall.Move);
  const cycles = flits + total(Stall.Busy) + total(Stall.Contention) + total(Stall.Both);
  const share = (field: Stall): number => roundFigure(total(field) / Math.max(1, cycles));
  return {
    flits,
    latency: roundFigure(total(Stall.Queued) / Math.max(1, flits)),
    move: share(Stall.Move),
    busy: share(Stall.Busy),
    contention: share(Stall.Contention),
    both: share(Stall.Both),
  };
}

/** `counts` are the core's, with a row for each router. */
function summarise(counts: Float64Array, { routers, facts }: Topology): Stalls {
  const rows = upTo(routers).map((router) =>
    counts.subarray(router * Stall.Count, (router + 1) * Stall.Count),
  );
  const stage = facts.get("stage");
  const stages: (Float64Array[] | undefined)[] = [];
  if (stage)
    rows.forEach((row, router) =>
      (stages[stage.value({ ...emptySite(), router })] ??= []).push(row),
    );
  return {
    ...sumStalls(rows),
    ...(stage && { byStage: Array.from(stages, (each) => sumStalls(each ?? [])) }),
    byRouter: rows.map((row) => sumStalls([row])),
  };
}

function describe({ flits, latency, move, busy, contention, both }: StallFigures): string {
  if (flits === 0 && busy + contention + both === 0) return "no flits";
  const shares = `${percent(move)} moving, ${percent(busy)} busy, ${percent(contention)} contention, ${percent(both)} both`;
  return flits === 0 ? shares : `${shares}; ${latency.toFixed(2)} cycles a hop`;
}

/** The core counts stalls only when its own settings ask it to, so this probe reads no switch. */
export const stallProbe: ProbeKind<object, { readonly stalls?: Stalls }> = {
  create({ network: { core, firmwares } }) {
    const counts = core.stalls;
    if (!counts) return undefined;
    return {
      beginWindow: () => counts.fill(0),
      windowFigures: (_, isPastWarmup) =>
        isPastWarmup ? { stalls: summarise(counts, firmwares[0].topology) } : {},
    };
  },
  rows({ stalls }) {
    if (!stalls) return [];
    const { byStage = [], byRouter } = stalls;
    const most = largestOf(byRouter, ({ latency }) => latency);
    const slowest = byRouter.findIndex(({ latency }) => latency === most);
    const worst = `router ${slowest} is slowest, with ${most.toFixed(2)} cycles a hop; --json has each router`;
    return [
      ["Stalls", describe(stalls)],
      ...byStage.map((figures, stage) => ["", `stage ${stage}: ${describe(figures)}`]),
      most > 1 && ["", worst],
    ];
  },
  columns: ({ stalls }) =>
    stalls && {
      moveShare: stalls.move,
      busyShare: stalls.busy,
      contentionShare: stalls.contention,
      bothShare: stalls.both,
    },
};
