/** Where the packets in a network are. */
import type { Network } from "../../network/index.js";
import { type BufferView, Packet } from "../../router/index.js";

export interface PacketRow {
  readonly packet: number;
  readonly source: number;
  readonly destination: number;
  readonly flits: number;
  /** The cycle. */
  readonly created: number;
  readonly hops: number;
}

/** A buffer at a router's input. */
export interface BufferPosition {
  readonly router: number;
  readonly inport: number;
  readonly vc: number;
  /** It is in the router's central buffer, in a queue whose front packet came by that input. */
  readonly isCentral?: true;
}

export function packetRow({ packets: { data } }: Network, record: number): PacketRow {
  return {
    packet: data[record + Packet.Id],
    source: data[record + Packet.Source],
    destination: data[record + Packet.Destination],
    flits: data[record + Packet.Flits],
    created: data[record + Packet.Created],
    hops: data[record + Packet.Hops],
  };
}

/** A terminal's buffer is at none. */
export function bufferPosition(
  { graph }: Network,
  { input, vc, isCentral }: BufferView,
): BufferPosition | undefined {
  if (input === undefined) return undefined;
  const router = graph.inputRouter[input];
  return { router, inport: input - graph.firstInput[router], vc, ...(isCentral && { isCentral }) };
}

/** The buffer that each packet's head is in, or has been granted, by the packet's record. */
export function headsOf(
  network: Network,
  isWanted: (record: number) => boolean,
): Map<number, BufferView> {
  const heads = new Map<number, BufferView>();
  for (const buffer of network.core.inspector.holding(isWanted)) {
    const ahead = buffer.packets.slice(buffer.target === undefined ? 0 : 1);
    for (const record of ahead.filter(isWanted)) heads.set(record, buffer);
  }
  return heads;
}

/** Those in the network, oldest first. */
export function packetsIn(
  network: Network,
): (PacketRow & { readonly at: BufferPosition | undefined })[] {
  return [...headsOf(network, () => true)]
    .map(([record, buffer]) => ({
      ...packetRow(network, record),
      at: bufferPosition(network, buffer),
    }))
    .sort((a, b) => a.created - b.created || a.packet - b.packet);
}
