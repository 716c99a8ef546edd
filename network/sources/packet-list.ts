/** Terminals that send the packets of a list, each in its cycle. */
import { type Arena, upTo } from "../../support/index.js";
import { priorityOfDeadline } from "./labels.js";
import { NEVER, type NewPacket, type Source } from "./source.js";

export interface ListedPacket {
  readonly cycle: number;
  readonly source: number;
  readonly destination: number;
  readonly flits: number;
  readonly flow?: number;
  readonly priority?: number;
  /** The cycles within which the packet must arrive, given in place of a priority. */
  readonly deadline?: number;
}

export function listedPriority({ cycle, priority = 0, deadline }: ListedPacket): number {
  return deadline === undefined ? priority : priorityOfDeadline(cycle + deadline);
}

export class PacketListSource implements Source {
  readonly nextCreation: Int32Array;
  /** For each terminal the index of its next packet, and for each packet that of its terminal's next. */
  private readonly next: Int32Array;
  private readonly following: Int32Array;

  /** The list may be in any order. Packets of one terminal and cycle go in the order listed. */
  constructor(
    arena: Arena,
    private readonly packets: readonly ListedPacket[],
    terminals: number,
  ) {
    this.next = arena.ints(terminals).fill(-1);
    this.nextCreation = arena.ints(terminals).fill(NEVER);
    this.following = new Int32Array(packets.length);
    const latestFirst = upTo(packets.length).sort(
      (a, b) => packets[b].cycle - packets[a].cycle || b - a,
    );
    for (const index of latestFirst) {
      const { source, cycle } = packets[index];
      this.following[index] = this.next[source];
      this.next[source] = index;
      this.nextCreation[source] = cycle;
    }
  }

  take(terminal: number, packet: NewPacket): void {
    const index = this.next[terminal];
    const next = (this.next[terminal] = this.following[index]);
    packet.id = index;
    packet.destination = this.packets[index].destination;
    packet.flits = this.packets[index].flits;
    packet.flow = this.packets[index].flow ?? 0;
    packet.priority = listedPriority(this.packets[index]);
    this.nextCreation[terminal] = next < 0 ? NEVER : this.packets[next].cycle;
  }

  hasTaken(id: number): boolean {
    const packet = this.packets.at(id);
    if (!packet) return false;
    const next = this.next[packet.source];
    return next < 0 || (packet.cycle - this.packets[next].cycle || id - next) < 0;
  }

  backlog(cycle: number): number {
    const { packets, following } = this;
    let count = 0;
    for (const first of this.next)
      for (let at = first; at >= 0 && packets[at].cycle < cycle; at = following[at]) count++;
    return count;
  }
}
