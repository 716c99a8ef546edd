/** What each terminal has sent and received. A packet counts, at both ends, in the cycle in which it arrives. */
import { Packet } from "../../router/index.js";
import { type Arena, toDigits, upTo } from "../../support/index.js";
import type { ProbeKind } from "./probe.js";

/** Each list has an entry for each terminal. */
export interface TerminalFigures {
  /** Flits per cycle from the terminal that arrived. */
  readonly sent: readonly number[];
  /** Flits per cycle that the terminal received. */
  readonly received: readonly number[];
  /** The mean cycles of the packets that it received, since they were created; `null` if there were none. */
  readonly latency: readonly (number | null)[];
  /** The same, since they left their sources. */
  readonly networkLatency: readonly (number | null)[];
}

enum Sum {
  Sent,
  Received,
  Packets,
  Latency,
  NetworkLatency,
  Count,
}

/** Rounds to six significant digits, which keeps a result small. */
export const roundFigure = (value: number): number => toDigits(value, 6);

export class TerminalCounts {
  private readonly sums: Float64Array;

  constructor(
    arena: Arena,
    private readonly terminals: number,
  ) {
    this.sums = arena.floats(terminals * Sum.Count);
  }

  record(data: Int32Array, packet: number, now: number): void {
    const { sums } = this;
    const target = data[packet + Packet.Destination] * Sum.Count;
    sums[data[packet + Packet.Source] * Sum.Count + Sum.Sent] += data[packet + Packet.Flits];
    sums[target + Sum.Received] += data[packet + Packet.Flits];
    sums[target + Sum.Packets]++;
    sums[target + Sum.Latency] += now - data[packet + Packet.Created];
    sums[target + Sum.NetworkLatency] += now - data[packet + Packet.Injected];
  }

  restart(): void {
    this.sums.fill(0);
  }

  /** `cycles` counts from the last restart. */
  read(cycles: number): TerminalFigures {
    const column = (field: Sum): number[] =>
      upTo(this.terminals).map((at) => this.sums[at * Sum.Count + field]);
    const packets = column(Sum.Packets);
    const perCycle = (field: Sum): number[] =>
      column(field).map((flits) => roundFigure(flits / Math.max(1, cycles)));
    const perPacket = (field: Sum): (number | null)[] =>
      column(field).map((total, at) => (packets[at] > 0 ? roundFigure(total / packets[at]) : null));
    return {
      sent: perCycle(Sum.Sent),
      received: perCycle(Sum.Received),
      latency: perPacket(Sum.Latency),
      networkLatency: perPacket(Sum.NetworkLatency),
    };
  }
}

export const terminalProbe: ProbeKind<
  { readonly isDetailed?: boolean },
  { readonly terminals?: TerminalFigures }
> = {
  create({ arena, network }, { isDetailed }) {
    if (!isDetailed) return undefined;
    const counts = new TerminalCounts(arena, network.graph.terminals);
    return {
      delivered: (data, packet, now) => counts.record(data, packet, now),
      beginWindow: () => counts.restart(),
      windowFigures: (cycles) => ({ terminals: counts.read(cycles) }),
    };
  },
};
