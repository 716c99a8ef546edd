import type { Arena } from "../../support/index.js";
import type { MeasuredWindow } from "../measurement/window.js";
import type { MachineFigures } from "../memory/meter.js";

/** The next packet of a terminal's queue. A source fills in the one that it is handed. */
export interface NewPacket {
  id: number;
  destination: number;
  flits: number;
  /** As `Packet.ReplyFlits`. A source that has no replies leaves it 0. */
  replyFlits: number;
  /** As `Packet.Kind`. A source that has no kinds of request leaves it 0. */
  kind: number;
  /** As in the packet's record, except that the priority is never negative. A source without them leaves them 0. */
  flow: number;
  priority: number;
}

export const NEVER = 0x7fffffff;

/** When the terminals create packets, and for whom. No queue is stored: packets are made when asked for. */
export interface Source {
  /** The cycle in which each terminal creates the first packet that has not been taken, or `NEVER`. */
  readonly nextCreation: Int32Array;
  /** Describes that packet, and moves on to the next. */
  take(terminal: number, packet: NewPacket): void;
  hasTaken(id: number): boolean;
  /** Packets created before `cycle` that have not been taken. */
  backlog(cycle: number): number;
  /** For a source of flows: how many packets each has created before `cycle`. */
  readonly createdByFlow?: (cycle: number) => number[];
  /** For a source of flows: confines `take` and the terminal's `nextCreation` to one flow, until it is called with none. */
  readonly selectFlow?: (terminal: number, flow?: number) => void;
  /** For a source that stores its packets: its store is full, so the run is saturated. */
  readonly hasOverflowed?: boolean;
  /** For a source that reads ahead: `refill` must be called before this cycle is simulated. */
  readonly refillCycle?: number;
  refill?(): void;
  /** For a source that measures for itself: its window, which the run then shares. */
  readonly window?: MeasuredWindow;
  /** The source's queues stay bounded, however slow the network is. */
  readonly throttlesItself?: boolean;
  /** Requests that have crossed the network and wait to be served, which count towards the backlog. */
  readonly awaitingService?: number;
  /** For a source that acts on what arrives. */
  readonly feedback?: Feedback;
}

export interface SourceFigures {
  /** For traffic in batches: the cycles that each completed batch took. */
  readonly batchCycles?: readonly number[];
  /** For traffic of processors and memories. */
  readonly machine?: MachineFigures;
}

export interface Feedback {
  readonly hasReplies: boolean;
  readonly isIdle: boolean;
  /** The traffic is a set amount of work, such as batches, and the run goes on until `isFinished`. */
  readonly isFinite: boolean;
  readonly isFinished: boolean;
  /** The source's fields of the result. `hasLatency` says whether the run's latencies are a fair sample. */
  figures(now: number, hasLatency: boolean): SourceFigures;
  tick(now: number, wake: (terminal: number) => void): void;
  /** Every packet that was taken comes here once, delivered or dropped. */
  finished(data: Int32Array, packet: number, now: number, hasArrived: boolean): void;
  /** The terminal was ready for a packet, and had none. */
  foundNothing?(terminal: number): void;
  /** The length of the reply that the terminal may send now, or 0. */
  replyFlits(terminal: number, now: number): number;
  replyPriority(terminal: number): number;
  replyKind?(terminal: number): number;
  /** Describes that reply, and returns the cycle in which it was created. */
  takeReply(terminal: number, packet: NewPacket): number;
}

/** The base of a source that numbers its packets in the order in which they are taken. */
export class NumberedSource {
  private readonly ids: { next: number };

  constructor(arena: Arena) {
    this.ids = arena.keep({ next: 0 });
  }

  hasTaken(id: number): boolean {
    return id < this.ids.next;
  }

  /** The numbers wrap round, so that they stay small integers to V8. */
  protected takeId(): number {
    const id = this.ids.next;
    this.ids.next = (id + 1) & 0x3fffffff;
    return id;
  }
}
