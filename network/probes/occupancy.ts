/** What the routers' buffers hold, on average over the ends of the measured cycles. */
import type { QueueVisitor } from "../../router/index.js";
import { maximum, sum, upTo } from "../../support/index.js";
import type { ProbeKind } from "./probe.js";
import { roundFigure } from "./terminals.js";

export interface Queued<Amount> {
  readonly flits: Amount;
  /** A packet counts once for each buffer that has a flit of it. */
  readonly packets: Amount;
  /** Leaving out the first flit of each buffer, which a packet takes even if it never waits. */
  readonly flitsBeyondFirst: Amount;
  readonly packetsBeyondFirst: Amount;
}

/** Totals over the whole network. */
export interface Occupancy extends Queued<number> {
  readonly byRouter: Queued<readonly number[]>;
}

enum Sum {
  Flits,
  Packets,
  FlitsBeyondFirst,
  PacketsBeyondFirst,
  Count,
}

/** `sums` has a row for each router, added up over `cycles`. */
function meanOccupancy(sums: Float64Array, cycles: number): Occupancy {
  const mean = (total: number): number => roundFigure(total / Math.max(1, cycles));
  const each = <Amount>(of: (totals: number[]) => Amount): Queued<Amount> => {
    const column = (field: Sum): Amount =>
      of(upTo(sums.length / Sum.Count).map((router) => sums[router * Sum.Count + field]));
    return {
      flits: column(Sum.Flits),
      packets: column(Sum.Packets),
      flitsBeyondFirst: column(Sum.FlitsBeyondFirst),
      packetsBeyondFirst: column(Sum.PacketsBeyondFirst),
    };
  };
  return { ...each((totals) => mean(sum(totals))), byRouter: each((totals) => totals.map(mean)) };
}

const amount = (mean: number): string =>
  mean >= 1 || mean === 0 ? mean.toFixed(2) : mean.toPrecision(2);

export const occupancyProbe: ProbeKind<
  { readonly occupancy?: boolean },
  { readonly occupancy?: Occupancy }
> = {
  create({ arena, network: { graph, core } }, { occupancy }) {
    if (!occupancy) return undefined;
    const sums = arena.floats(graph.routers * Sum.Count);
    const add: QueueVisitor = (router, flits, isFront) => {
      const at = router * Sum.Count;
      const beyond = flits - Number(isFront);
      sums[at + Sum.Flits] += flits;
      sums[at + Sum.Packets]++;
      sums[at + Sum.FlitsBeyondFirst] += beyond;
      sums[at + Sum.PacketsBeyondFirst] += Number(beyond > 0);
    };
    return {
      beginWindow: () => sums.fill(0),
      afterCycle: () => core.visitQueued(add),
      windowFigures: (cycles, isPastWarmup) =>
        isPastWarmup ? { occupancy: meanOccupancy(sums, cycles) } : {},
    };
  },
  rows({ occupancy }) {
    if (!occupancy) return [];
    const { flits, packets, flitsBeyondFirst, packetsBeyondFirst, byRouter } = occupancy;
    const most = maximum(byRouter.flits);
    const beyond = `${amount(flitsBeyondFirst)} flits of ${amount(packetsBeyondFirst)} packets beyond each buffer's first flit`;
    const fullest = `router ${byRouter.flits.indexOf(most)} holds most, with ${amount(most)} flits; --json has each router`;
    return [
      ["Buffers", `${amount(flits)} flits of ${amount(packets)} packets on average`],
      ["", beyond],
      most > 0 && ["", fullest],
    ];
  },
  columns: ({ occupancy }) =>
    occupancy && {
      queuedFlits: occupancy.flits,
      queuedPackets: occupancy.packets,
      queuedFlitsBeyondFirst: occupancy.flitsBeyondFirst,
      queuedPacketsBeyondFirst: occupancy.packetsBeyondFirst,
    },
};
