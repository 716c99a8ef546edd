/** Processors and memories as a source of packets: the processors send requests, and the memories send replies. */
import { Packet } from "../../router/index.js";
import type { Arena } from "../../support/index.js";
import type { MeasuredWindow } from "../measurement/window.js";
import {
  type Feedback,
  type NewPacket,
  NumberedSource,
  type Source,
  type SourceFigures,
} from "../sources/source.js";
import { Pending } from "../terminals/queues.js";
import { type MachineDesign, throttlesItself } from "./design.js";
import { Memories } from "./memories.js";
import { AccessMeter } from "./meter.js";
import { Processors } from "./processors.js";

export interface MachineRun {
  readonly terminals: number;
  readonly seed: number;
  readonly window: MeasuredWindow;
}

export class MemorySystem extends NumberedSource implements Source, Feedback {
  readonly nextCreation: Int32Array;
  readonly feedback: Feedback = this;
  readonly hasReplies = true;
  readonly isIdle = false;
  readonly isFinite: boolean;
  readonly throttlesItself: boolean;
  readonly memories: Memories;
  readonly window: MeasuredWindow;
  private readonly processors: Processors;
  private readonly meter: AccessMeter;
  /** `writes` has the ids of the packets in the network that belong to writes. */
  private readonly state: { now: number; inNetwork: number; writes: Set<number> };

  constructor(
    arena: Arena,
    readonly design: MachineDesign,
    { terminals, seed, window }: MachineRun,
  ) {
    super(arena);
    this.window = window;
    this.meter = new AccessMeter(arena, design, window, terminals);
    this.processors = new Processors(arena, design, this.meter, terminals, seed);
    this.memories = new Memories(arena, design, this.meter, terminals);
    this.nextCreation = this.processors.nextRequest;
    this.isFinite = design.accesses < Infinity;
    this.throttlesItself = throttlesItself(design);
    this.state = arena.keep({ now: 0, inNetwork: 0, writes: new Set<number>() });
  }

  get hasOverflowed(): boolean {
    const { processors, memories } = this;
    return processors.requests.isFull || memories.requests.isFull || memories.replies.isFull;
  }

  get isFinished(): boolean {
    return (
      this.processors.areFinished &&
      this.state.inNetwork + this.awaitingService + this.backlog() === 0
    );
  }

  get awaitingService(): number {
    return this.memories.requests.records.count;
  }

  tick(now: number, wake: (terminal: number) => void): void {
    this.state.now = now;
    this.memories.tick(now, wake);
    this.processors.tick(now, wake);
  }

  take(terminal: number, packet: NewPacket): void {
    this.launch(packet, this.processors.take(terminal, packet, this.state.now));
  }

  replyFlits(terminal: number, now: number): number {
    return this.memories.readyFlits(terminal, now);
  }

  replyPriority(): number {
    return 0;
  }

  takeReply(terminal: number, packet: NewPacket): number {
    const { replies } = this.memories;
    const created = replies.front(terminal, Pending.Created);
    packet.destination = replies.front(terminal, Pending.Destination);
    packet.flits = replies.front(terminal, Pending.Flits);
    packet.replyFlits = ~replies.front(terminal, Pending.Label);
    this.launch(packet, replies.front(terminal, Pending.Flow) === 1);
    this.memories.popReply(terminal);
    return created;
  }

  finished(data: Int32Array, packet: number, now: number, hasArrived: boolean): void {
    const { meter, state } = this;
    const [source, destination] = [data[packet + Packet.Source], data[packet + Packet.Destination]];
    const [created, replyFlits] = [data[packet + Packet.Created], data[packet + Packet.ReplyFlits]];
    const isWrite = state.writes.delete(data[packet + Packet.Id]);
    state.inNetwork--;
    meter.inNetwork.change(-1, now);
    if (!hasArrived) {
      meter.totals.lost++;
      if (replyFlits !== 0) this.processors.close(replyFlits < 0 ? destination : source, now);
    } else if (replyFlits >= 0) {
      const access = { processor: source, issued: created, replyFlits, isWrite };
      this.memories.arrive(destination, access, now);
    } else {
      meter.totals.answered++;
      meter.completed(isWrite, ~replyFlits, created, now);
      this.processors.close(destination, now);
    }
  }

  /** Between cycles, everything that is stored was created earlier. */
  backlog(): number {
    return this.processors.requests.records.count + this.memories.replies.records.count;
  }

  figures(now: number, hasLatency: boolean): SourceFigures {
    return { machine: this.meter.figures(now, this.isFinished, hasLatency) };
  }

  private launch(packet: NewPacket, isWrite: boolean): void {
    const { state } = this;
    packet.id = this.takeId();
    if (isWrite) state.writes.add(packet.id);
    state.inNetwork++;
    this.meter.inNetwork.change(1, state.now);
  }
}

/** Unlike `instanceof`, this also works in another copy of the engine. */
export function isMachine(source: Source): source is MemorySystem {
  return "memories" in source;
}
