/** Where the packets in a network are. */
import type { Network } from "../../network/index.js";
import { type BufferView, Packet } from "../../router/index.js";

export interface PacketRow {
  readonly packet: number;
  readonly source: number;
  readonly destination: number;
  readonly flits: number;
  /** The cycle in which it was created. */
  readonly created: number;
  readonly hops: number;
  /** The buffer that its head is in, unless that is at a terminal. */
  readonly at: BufferPosition | undefined;
}

/** A buffer at a router's input. */
export interface BufferPosition {
  readonly router: number;
  readonly inport: number;
  readonly vc: number;
  /** It is in the router's central buffer, in a queue whose front packet came by that input. */
  readonly isCentral?: true;
}

export function packetRow(network: Network, record: number, head?: BufferView): PacketRow {
  const { data } = network.packets;
  return {
    packet: data[record + Packet.Id],
    source: data[record + Packet.Source],
    destination: data[record + Packet.Destination],
    flits: data[record + Packet.Flits],
    created: data[record + Packet.Created],
    hops: data[record + Packet.Hops],
    at: head && bufferPosition(network, head),
  };
}

/** A terminal's buffer has no position. */
function bufferPosition(
  { graph }: Network,
  { input, vc, isCentral }: BufferView,
): BufferPosition | undefined {
  if (input === undefined) return undefined;
  const router = graph.inputRouter[input];
  return { router, inport: input - graph.firstInput[router], vc, ...(isCentral && { isCentral }) };
}

/** The buffer that each packet's head is in, or has been granted, by the packet's record. */
export function findHeads({ core }: Network): Map<number, BufferView> {
  const heads = new Map<number, BufferView>();
  for (const buffer of core.inspector.holding(() => true))
    for (const record of buffer.packets.slice(buffer.target === undefined ? 0 : 1))
      heads.set(record, buffer);
  return heads;
}

/** The packets in the network, oldest first. */
export function packetsIn(network: Network): PacketRow[] {
  return [...findHeads(network)]
    .map(([record, head]) => packetRow(network, record, head))
    .sort((a, b) => a.created - b.created || a.packet - b.packet);
}
