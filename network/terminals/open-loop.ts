/** Terminals that send whatever their source creates, and take whatever arrives. */
import {
  type Core,
  NO_PACKET,
  Packet,
  type RecordPool,
  type Terminals,
} from "../../router/index.js";
import type { Arena } from "../../support/index.js";
import { type Graph, terminalPeer } from "../../topology/index.js";
import type { TimedRouting } from "../firmware/timed-routing.js";
import type { RouterSettings } from "../settings.js";
import type { NewPacket, Source } from "../sources/source.js";
import { BoundedQueues, type QueueRules } from "./bounded-queues.js";
import { LinkChoice } from "./link-choice.js";
import type { Livelock } from "./livelock.js";
import { Retries } from "./retries.js";
import { WakeTimers } from "./wake-timers.js";

export interface TerminalLinks {
  readonly core: Pick<Core, "wake" | "stop" | "replyInjection">;
  readonly settings: RouterSettings;
  readonly queueRules: QueueRules | undefined;
  /** The firmware whose headers new packets get. */
  readonly routing: TimedRouting;
  /** Told of each packet before its record is released. */
  delivered(data: Int32Array, packet: number, now: number): void;
  dropped(data: Int32Array, packet: number, now: number): void;
}

export class OpenLoopTerminals implements Terminals {
  readonly tally: { taken: number; delivered: number; dropped: number; isHeld: boolean };
  readonly retries: Retries | undefined;
  readonly queues: BoundedQueues | undefined;
  protected readonly linkChoice: LinkChoice | undefined;
  private readonly discards: boolean;
  protected readonly wakeOne = (terminal: number): void => this.wake(terminal);
  private readonly timers: WakeTimers;
  private readonly onTimer = (terminal: number, now: number): void => {
    if (this.source.nextCreation[terminal] <= now) this.wake(terminal);
    else this.timers.set(terminal, now, this.source.nextCreation[terminal]);
  };
  protected readonly next: NewPacket = {
    id: 0,
    destination: 0,
    flits: 0,
    replyFlits: 0,
    kind: 0,
    flow: 0,
    priority: 0,
  };

  constructor(
    arena: Arena,
    protected readonly graph: Graph,
    protected readonly packets: RecordPool,
    protected readonly source: Source,
    protected readonly links: TerminalLinks,
  ) {
    this.tally = arena.keep({ taken: 0, delivered: 0, dropped: 0, isHeld: false });
    this.timers = new WakeTimers(arena, graph.terminals);
    const { settings } = links;
    this.discards = settings.sourceQueue === "discard";
    this.retries =
      settings.core === "slotted" && settings.flowControl === "retry"
        ? new Retries(arena, graph.terminals, packets, settings)
        : undefined;
    this.queues =
      links.queueRules &&
      new BoundedQueues(arena, source, links.queueRules, this.next, (terminal, created, now) =>
        this.giveUp(this.record(terminal, created), now),
      );
    this.linkChoice =
      graph.injections.length > graph.terminals
        ? new LinkChoice(arena, graph, settings.seed, settings.outages)
        : undefined;
  }

  /** The result's fields about retries, if dropped packets are retried. */
  get retryFigures(): { retries: number; livelock?: Livelock } | undefined {
    const livelock = this.retries?.livelock.found(this.tally.delivered);
    return this.retries && { ...this.retries.tally, ...(livelock && { livelock }) };
  }

  /** While held, packets are still created, but wait at their terminals. */
  hold(): void {
    this.tally.isHeld = true;
  }

  /** Starts every terminal sending, at first or after a hold. */
  start(): void {
    this.tally.isHeld = false;
    this.wakeAll();
  }

  wakeAll(): void {
    for (let terminal = 0; terminal < this.graph.terminals; terminal++) this.wake(terminal);
  }

  idleUntil(now: number): number {
    const isBusy =
      this.tally.isHeld ||
      this.queues?.count ||
      this.linkChoice?.isIdle === false ||
      this.source.feedback?.isIdle === false;
    return isBusy ? now : this.timers.next(now);
  }

  tick(now: number): void {
    this.retries?.tick(now, this.wakeOne);
    this.linkChoice?.tick(this.wakeOne);
    this.timers.fire(now, this.onTimer);
  }

  nextPacket(input: number, now: number): number {
    const { linkChoice } = this;
    const terminal = this.terminalAt(input);
    if (!linkChoice) return this.packetAt(input, terminal, now);
    if (linkChoice.next(terminal) !== input) return NO_PACKET;
    const packet = this.packetAt(input, terminal, now);
    if (packet !== NO_PACKET) linkChoice.use(terminal);
    return packet;
  }

  /** A retried packet goes first. It does so even while new ones are held, or the network could never empty. */
  protected packetAt(input: number, terminal: number, now: number): number {
    const { source, next, tally, retries, discards } = this;
    if (retries?.has(terminal)) return this.withHeader(input, retries.take(terminal));
    if (tally.isHeld) return NO_PACKET;
    if (this.queues) return this.queuedAt(this.queues, input, terminal, now);
    const failed = this.links.settings.outages?.terminals;
    while (source.nextCreation[terminal] <= now) {
      const created = source.nextCreation[terminal];
      source.take(terminal, next);
      const isLost =
        (discards && created < now) || (failed && failed[terminal] | failed[next.destination]);
      if (!isLost) return this.launch(input, terminal, created, now);
      this.giveUp(this.record(terminal, created), now);
    }
    this.sleep(terminal, now);
    return NO_PACKET;
  }

  private queuedAt(queues: BoundedQueues, input: number, terminal: number, now: number): number {
    const failed = this.links.settings.outages?.terminals;
    while (queues.topPriority(terminal, now) >= 0) {
      const created = queues.take(terminal);
      if (!(failed && failed[terminal] | failed[this.next.destination]))
        return this.launch(input, terminal, created, now);
      this.giveUp(this.record(terminal, created), now);
    }
    this.sleep(terminal, now);
    return NO_PACKET;
  }

  /** Only a packet that is in a stored queue, or is to be sent again, can be seen. It may replace the packets' `data`. */
  topPriority(input: number, now: number): number {
    const terminal = this.terminalAt(input);
    if ((this.linkChoice?.next(terminal) ?? input) !== input) return -1;
    if (this.retries?.has(terminal)) return this.retries.priority(terminal);
    return this.tally.isHeld ? -1 : (this.queues?.topPriority(terminal, now) ?? -1);
  }

  protected terminalAt(input: number): number {
    return terminalPeer(this.graph.inputPeer[input]);
  }

  /** Creates the record of the packet that `next` describes. */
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
    data[packet + Packet.Retries] = 0;
    data[packet + Packet.Flow] = next.flow;
    data[packet + Packet.Kind] = next.kind;
    data[packet + Packet.Priority] = next.priority;
    data[packet + Packet.ReplyFlits] = next.replyFlits;
    return packet;
  }

  /** Gives that packet its record and its header. */
  protected launch(input: number, terminal: number, created: number, atFront: number): number {
    const packet = this.record(terminal, created);
    this.packets.data[packet + Packet.AtFront] = atFront;
    return this.withHeader(input, packet);
  }

  private withHeader(input: number, packet: number): number {
    const { data } = this.packets;
    const { routing, core } = this.links;
    const source = data[packet + Packet.Source];
    const destination = data[packet + Packet.Destination];
    const reply = data[packet + Packet.ReplyFlits] >>> 31;
    data[packet + Packet.Hops] = 0;
    const flow = data[packet + Packet.Flow];
    const priority = data[packet + Packet.Priority];
    const at = packet + Packet.Header;
    if (routing.firmware.writeHeader(input, source, destination, data, at, reply, flow, priority))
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
    if (!this.retries?.keep(packet, now, this.tally.delivered)) this.giveUp(packet, now);
  }

  /** Counts the packet as lost for good. */
  giveUp(packet: number, now: number): void {
    this.tally.dropped++;
    this.links.dropped(this.packets.data, packet, now);
    this.packets.release(packet);
  }

  protected wake(terminal: number): void {
    const { firstInjection, injections } = this.graph;
    for (let at = firstInjection[terminal]; at < firstInjection[terminal + 1]; at++)
      this.links.core.wake(injections[at]);
  }

  protected sleep(terminal: number, now: number): void {
    this.timers.set(terminal, now, this.source.nextCreation[terminal]);
  }
}
