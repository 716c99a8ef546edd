/**
 * Puts messages together from their packets, which may arrive in any order. A terminal creates at most one
 * message in a cycle, so a packet's source and creation say which it belongs to.
 */
import { Packet, RecordPool } from "../../router/index.js";
import { grouped } from "../../support/index.js";
import { LatencyMeter, type RoundTrip, roundTripText } from "../measurement/latency.js";
import type { Probe, ProbeContext, ProbeKind, RunTotals } from "./probe.js";

export interface Messages {
  readonly packetsEach: number;
  /** Messages of which every packet arrived. */
  readonly measured: number;
  /** Messages of which some packet was dropped. */
  readonly lost: number;
  /** In cycles, from creation until the last packet has arrived; `null` when the packets' latency is, or if none did. */
  readonly latency: RoundTrip | null;
}

/** A message of which some packets are accounted for, and some are not. */
enum Open {
  /** The same source's next open message, or 0. */
  Next,
  Created,
  Awaited,
  IsLost,
  Width,
}

interface Figures {
  readonly messages?: Messages;
}

class MessageProbe implements Probe<Figures> {
  private readonly latency: LatencyMeter;
  private readonly open: RecordPool;
  /** Each source's newest open message. */
  private readonly first: Int32Array;

  /** Measures the messages that are created in the window. */
  constructor(
    { arena, network, window }: ProbeContext,
    private readonly packetsEach: number,
  ) {
    this.latency = new LatencyMeter(arena, window);
    this.open = arena.keep(new RecordPool(Open.Width));
    this.first = arena.ints(network.graph.terminals);
  }

  delivered(data: Int32Array, packet: number, now: number): void {
    const created = data[packet + Packet.Created];
    if (this.settle(data, packet, false)) this.latency.add(created, now - created);
  }

  dropped(data: Int32Array, packet: number): void {
    this.settle(data, packet, true);
  }

  finalFigures({ hasLatency }: RunTotals): Figures {
    const { packets: measured, lost } = this.latency;
    const latency = hasLatency ? this.latency.roundTrip() : null;
    return { messages: { packetsEach: this.packetsEach, measured, lost, latency } };
  }

  /** Says whether this packet makes its message whole. */
  private settle(packets: Int32Array, packet: number, isDropped: boolean): boolean {
    const { open, first } = this;
    const source = packets[packet + Packet.Source];
    const created = packets[packet + Packet.Created];
    let before = 0;
    let message = first[source];
    while (message !== 0 && open.data[message + Open.Created] !== created) {
      before = message;
      message = open.data[message + Open.Next];
    }
    if (message === 0) {
      before = 0;
      message = this.begin(source, created);
    }
    const { data } = open;
    if (isDropped && !data[message + Open.IsLost]) {
      data[message + Open.IsLost] = 1;
      this.latency.recordLoss(packets, packet);
    }
    if (--data[message + Open.Awaited] > 0) return false;
    if (before === 0) first[source] = data[message + Open.Next];
    else data[before + Open.Next] = data[message + Open.Next];
    const isWhole = !data[message + Open.IsLost];
    open.release(message);
    return isWhole;
  }

  private begin(source: number, created: number): number {
    const message = this.open.create();
    const { data } = this.open;
    data[message + Open.Next] = this.first[source];
    data[message + Open.Created] = created;
    data[message + Open.Awaited] = this.packetsEach;
    data[message + Open.IsLost] = 0;
    return (this.first[source] = message);
  }
}

export const messageProbe: ProbeKind<{ readonly messagePackets?: number }, Figures> = {
  create: (context, { messagePackets }) =>
    messagePackets ? new MessageProbe(context, messagePackets) : undefined,
  section: "latency",
  rows: ({ messages }) => [
    !!messages?.latency && ["Message latency", roundTripText(messages.latency)],
    !!messages?.lost && [
      "Messages lost",
      `${grouped(messages.lost)} of ${grouped(messages.lost + messages.measured)} in the window`,
    ],
  ],
};
