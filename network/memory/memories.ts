/** Memory modules, each of which serves one access at a time, in order of arrival. */
import type { Arena } from "../../support/index.js";
import { NEVER } from "../sources/source.js";
import { TerminalQueues, Pending } from "../terminals/queues.js";
import type { MachineDesign } from "./design.js";
import type { AccessMeter } from "./meter.js";

export interface Access {
  readonly processor: number;
  readonly issued: number;
  /** 0 for a posted write. */
  readonly replyFlits: number;
  readonly isWrite: boolean;
}

/** Arrays are by terminal. In the queues, a label is the cycle of issue, and the flow is 1 for a write. */
export class Memories {
  /** A request's `Created` is its arrival. The request that is being served stays first in its queue. */
  readonly requests: TerminalQueues;
  /** A reply's `Created` is the end of its service. */
  readonly replies: TerminalQueues;
  /** The flits of replies that the network has been handed, and has not sent. */
  unsent: (terminal: number) => number = () => 0;
  /** Queue places that are being freed. `Created` is the first cycle in which one can be taken again. */
  private readonly freeing: TerminalQueues;
  private readonly due: Int32Array;
  /** The end of the present service, or `NEVER` if there is none. */
  private readonly endsAt: Int32Array;
  private readonly nextStart: Int32Array;
  private readonly placesTaken: Int32Array;
  private readonly queuedFlits: Int32Array;

  constructor(
    arena: Arena,
    private readonly design: MachineDesign,
    private readonly meter: AccessMeter,
    terminals: number,
  ) {
    [this.requests, this.replies, this.freeing] = [0, 1, 2].map(
      () => new TerminalQueues(arena, terminals),
    );
    [this.due, this.endsAt] = [0, 1].map(() => arena.ints(terminals).fill(NEVER));
    [this.nextStart, this.placesTaken, this.queuedFlits] = [0, 1, 2].map(() =>
      arena.ints(terminals),
    );
  }

  tick(now: number, wake: (terminal: number) => void): void {
    const { due, queuedFlits } = this;
    const { first, count } = this.design.memories;
    for (let terminal = first; terminal < first + count; terminal++) {
      if (due[terminal] <= now) this.work(terminal, now);
      if (queuedFlits[terminal] > 0 && this.readyFlits(terminal, now) > 0) wake(terminal);
    }
  }

  /** Free places in a bounded queue. */
  room(terminal: number, now: number): number {
    const { freeing, placesTaken } = this;
    const { memoryQueue } = this.design;
    while (freeing.first[terminal] !== 0 && freeing.front(terminal, Pending.Created) <= now) {
      freeing.pop(terminal);
      placesTaken[terminal]--;
    }
    if (memoryQueue > 0) return memoryQueue - placesTaken[terminal];
    return Number(placesTaken[terminal] + this.waitingFlits(terminal) === 0);
  }

  /** Takes a place for a request that is on its way from the last router. */
  reserve(terminal: number): void {
    this.placesTaken[terminal]++;
  }

  arrive(terminal: number, { processor, issued, replyFlits, isWrite }: Access, now: number): void {
    this.requests.push(terminal, now, processor, replyFlits, issued, Number(isWrite));
    if (this.due[terminal] === NEVER) this.work(terminal, now);
  }

  /** The length of the reply that may leave now, or 0. */
  readyFlits(terminal: number, now: number): number {
    const { replies } = this;
    const isReady = replies.front(terminal, Pending.Created) + this.design.replyDelay <= now;
    return isReady ? replies.front(terminal, Pending.Flits) : 0;
  }

  popReply(terminal: number): void {
    this.queuedFlits[terminal] -= this.replies.front(terminal, Pending.Flits);
    this.replies.pop(terminal);
  }

  /** Whether the module will take no request until it has sent more of its replies. */
  waitsToReply(terminal: number, now: number): boolean {
    if (this.room(terminal, now) > 0) return false;
    if (this.design.memoryQueue === 0) return this.waitingFlits(terminal) > 0;
    return (
      this.freeing.first[terminal] === 0 && this.endsAt[terminal] <= now && this.isBlocked(terminal)
    );
  }

  private waitingFlits(terminal: number): number {
    return this.queuedFlits[terminal] + this.unsent(terminal);
  }

  private isBlocked(terminal: number): boolean {
    const { replyQueue } = this.design;
    return (
      replyQueue < Infinity &&
      this.requests.front(terminal, Pending.Flits) > 0 &&
      this.waitingFlits(terminal) > replyQueue
    );
  }

  /** Does all that can be done in this cycle. */
  private work(terminal: number, now: number): void {
    const { requests, endsAt, design } = this;
    while (requests.first[terminal] !== 0) {
      const isServing = endsAt[terminal] !== NEVER;
      const arrived = requests.front(terminal, Pending.Created);
      const next = isServing
        ? endsAt[terminal]
        : Math.max(arrived + design.accessDelay, this.nextStart[terminal]);
      if (next > now || (isServing && this.isBlocked(terminal))) {
        this.due[terminal] = next;
        return;
      }
      if (isServing) this.finish(terminal, now);
      else this.start(terminal, now);
    }
    this.due[terminal] = NEVER;
  }

  private start(terminal: number, now: number): void {
    const { service, interval, memoryQueue } = this.design;
    this.endsAt[terminal] = now + service;
    this.nextStart[terminal] = now + interval;
    this.meter.started(terminal, now);
    if (memoryQueue > 0 && memoryQueue < Infinity) this.freePlace(terminal, now);
  }

  private finish(terminal: number, now: number): void {
    const { requests, replies, meter } = this;
    const flits = requests.front(terminal, Pending.Flits);
    const issued = requests.front(terminal, Pending.Label);
    meter.served(now);
    if (flits === 0) meter.completed(true, issued, now, now);
    else {
      const processor = requests.front(terminal, Pending.Destination);
      replies.push(terminal, now, processor, flits, issued, requests.front(terminal, Pending.Flow));
      this.queuedFlits[terminal] += flits;
    }
    requests.pop(terminal);
    this.endsAt[terminal] = NEVER;
    if (this.design.memoryQueue === 0) this.freePlace(terminal, now);
  }

  private freePlace(terminal: number, now: number): void {
    this.freeing.push(terminal, now + this.design.slotDelay, 0, 0, 0);
  }
}
