/** The sending side of the terminals' links: one packet at a time, and one flit a cycle. */
import type { Terminals } from "../core.js";
import { NO_PACKET, Packet } from "../packets.js";
import { type Fabric, Lane, type LaneList, NO_LANE } from "./fabric.js";

enum Sender {
  IsAwake,
  Packet,
  /** Flits yet to be sent; 0 while the packet has no lane. */
  Left,
  /** The virtual channel that is in use, or was last. */
  Vc,
  Shift = 2,
}

export class Injection {
  private readonly senders: Int32Array;
  /** Of inputs. */
  private readonly awake: LaneList;

  constructor(
    private readonly fabric: Fabric,
    private readonly terminals: Terminals,
  ) {
    const { arena, graph, vcs } = fabric;
    this.senders = arena.ints(graph.inputPeer.length << Sender.Shift);
    for (const input of graph.injections)
      this.senders[(input << Sender.Shift) + Sender.Vc] = vcs - 1;
    this.awake = fabric.list(graph.injections.length);
  }

  get isIdle(): boolean {
    return this.awake.length === 0;
  }

  wake(input: number): void {
    const sender = input << Sender.Shift;
    if (this.senders[sender + Sender.IsAwake]) return;
    this.senders[sender + Sender.IsAwake] = 1;
    this.awake.items[this.awake.length++] = input;
  }

  send(now: number): void {
    const { senders, awake, fabric } = this;
    const { lanes, flits } = fabric;
    const { items, length } = awake;
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const input = items[at];
      const sender = input << Sender.Shift;
      if (senders[sender + Sender.Left] === 0 && !this.prepare(input, now)) continue;
      items[kept++] = input;
      const lane = fabric.firstLane(input) + (senders[sender + Sender.Vc] << Lane.Shift);
      if (senders[sender + Sender.Left] === 0 || lanes[lane + Lane.Credits] === 0) continue;
      lanes[lane + Lane.Credits]--;
      flits.add(now, 1 + lanes[lane + Lane.Latency], lane);
      senders[sender + Sender.Left]--;
    }
    awake.length = kept;
  }

  /** Gets a packet, and tries to get it a lane. Returns false if the terminal has none to send. */
  private prepare(input: number, now: number): boolean {
    const { senders, fabric } = this;
    const { lanes, vcs } = fabric;
    const sender = input << Sender.Shift;
    const packet = (senders[sender + Sender.Packet] ||= this.terminals.nextPacket(input, now));
    if (packet === NO_PACKET) {
      senders[sender + Sender.IsAwake] = 0;
      return false;
    }
    const first = fabric.firstLane(input);
    const needed = Math.max(1, fabric.creditsNeeded(first, packet, false));
    for (let tried = 0, vc = senders[sender + Sender.Vc]; tried < vcs; tried++) {
      if (++vc === vcs) vc = 0;
      const lane = first + (vc << Lane.Shift);
      if (lanes[lane + Lane.Credits] < needed) continue;
      const { data } = fabric.packets;
      fabric.grant(lane, NO_LANE, packet);
      data[packet + Packet.Injected] = now;
      senders[sender + Sender.Packet] = NO_PACKET;
      senders[sender + Sender.Left] = data[packet + Packet.Flits];
      senders[sender + Sender.Vc] = vc;
      break;
    }
    return true;
  }
}
