/** Terminals that send whatever their source creates, and take whatever arrives. */
import {
  type Core,
  NO_PACKET,
  Packet,
  type RecordPool,
  type Terminals,
} from "../../router/index.js";
import { type Arena, Wheel } from "../../support/index.js";
import { type Graph, terminalPeer } from "../../topology/index.js";
import type { TimedRouting } from "../firmware/timed-routing.js";
import type { RouterSettings } from "../settings.js";
import { NEVER, type NewPacket, type Source } from "./source.js";

/** A terminal whose next packet is further off than this looks again then. */
const LONGEST_SLEEP = 127;

export interface TerminalLinks {
  readonly core: Pick<Core, "wake" | "stop">;
  readonly settings: Pick<RouterSettings, "outages">;
  /** The firmware whose headers new packets get. */
  readonly routing: TimedRouting;
  /** Told of each packet before its record is released. */
  delivered(data: Int32Array, packet: number, now: number): void;
  dropped(data: Int32Array, packet: number, now: number): void;
}

export class OpenLoopTerminals implements Terminals {
  readonly tally: { taken: number; delivered: number; dropped: number; isHeld: boolean };
  /** Holds each terminal at most once. */
  private readonly alarms: Wheel;
  private readonly hasAlarm: Int32Array;
  protected readonly next: NewPacket = { id: 0, destination: 0, flits: 0, replyFlits: 0 };

  constructor(
    arena: Arena,
    private readonly graph: Graph,
    protected readonly packets: RecordPool,
    private readonly source: Source,
    private readonly links: TerminalLinks,
  ) {
    this.tally = arena.keep({ taken: 0, delivered: 0, dropped: 0, isHeld: false });
    this.alarms = arena.keep(new Wheel(LONGEST_SLEEP));
    this.hasAlarm = arena.ints(graph.terminals);
  }

  /** While held, packets are still created, but wait at their terminals. */
  hold(): void {
    this.tally.isHeld = true;
  }

  /** Starts every terminal sending, at first, after a hold, or after the clock has jumped. */
  start(): void {
    this.tally.isHeld = false;
    this.wakeAll();
  }

  /** Each looks again at what its source has. */
  wakeAll(): void {
    for (let terminal = 0; terminal < this.graph.terminals; terminal++) this.wake(terminal);
  }

  /** Forgets the alarms, which a jump of the clock would put out of time. */
  forgetAlarms(): void {
    for (let cycle = 0; cycle <= LONGEST_SLEEP; cycle++) this.alarms.take(cycle);
    this.hasAlarm.fill(0);
  }

  tick(now: number): void {
    const { alarms } = this;
    const end = alarms.take(now);
    const { items } = alarms;
    for (let at = alarms.start; at < end; at++) {
      const terminal = items[at];
      this.hasAlarm[terminal] = 0;
      if (this.source.nextCreation[terminal] <= now) this.wake(terminal);
      else this.sleep(terminal, now);
    }
  }

  nextPacket(input: number, now: number): number {
    const { source, next, tally } = this;
    const terminal = this.terminalAt(input);
    if (tally.isHeld) return NO_PACKET;
    const failed = this.links.settings.outages?.terminals;
    while (source.nextCreation[terminal] <= now) {
      const created = source.nextCreation[terminal];
      source.take(terminal, next);
      if (!failed || !(failed[terminal] | failed[next.destination]))
        return this.launch(input, terminal, created);
      this.drop(this.record(terminal, created), now);
    }
    this.sleep(terminal, now);
    return NO_PACKET;
  }

  protected terminalAt(input: number): number {
    return terminalPeer(this.graph.inputPeer[input]);
  }

  /** Of the packet that `next` describes. */
  private record(terminal: number, created: number): number {
    const { packets, next, tally } = this;
    tally.taken++;
    const packet = packets.create();
    const { data } = packets;
    data[packet + Packet.Id] = next.id;
    data[packet + Packet.Source] = terminal;
    data[packet + Packet.Destination] = next.destination;
    data[packet + Packet.Flits] = next.flits;
    data[packet + Packet.Created] = created;
    data[packet + Packet.Hops] = 0;
    data[packet + Packet.ReplyFlits] = next.replyFlits;
    return packet;
  }

  /** Gives that packet its record and its header. */
  protected launch(input: number, terminal: number, created: number): number {
    const { next } = this;
    const packet = this.record(terminal, created);
    const { data } = this.packets;
    const reply = next.replyFlits >>> 31;
    const { routing, core } = this.links;
    if (
      routing.firmware.writeHeader(
        input,
        terminal,
        next.destination,
        data,
        packet + Packet.Header,
        reply,
      )
    )
      return packet;
    routing.fail(packet);
    core.stop();
    return NO_PACKET;
  }

  arrive(packet: number, now: number): void {
    this.tally.delivered++;
    this.links.delivered(this.packets.data, packet, now);
    this.packets.release(packet);
  }

  drop(packet: number, now: number): void {
    this.tally.dropped++;
    this.links.dropped(this.packets.data, packet, now);
    this.packets.release(packet);
  }

  protected wake(terminal: number): void {
    const { firstInjection, injections } = this.graph;
    for (let at = firstInjection[terminal]; at < firstInjection[terminal + 1]; at++)
      this.links.core.wake(injections[at]);
  }

  private sleep(terminal: number, now: number): void {
    const created = this.source.nextCreation[terminal];
    if (created === NEVER || this.hasAlarm[terminal]) return;
    this.hasAlarm[terminal] = 1;
    this.alarms.add(now, Math.min(created - now, LONGEST_SLEEP), terminal);
  }
}
