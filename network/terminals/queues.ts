import { RecordPool } from "../../router/index.js";
import type { Arena } from "../../support/index.js";
import type { NewPacket } from "../sources/source.js";

/** More packets than this, waiting at their terminals, end a run as saturated. */
const MOST_WAITING = 2 ** 22;

export enum Waiting {
  /** 0 after the last. */
  Next,
  Created,
  Destination,
  Flits,
  /** Whatever the queues' owner keeps. */
  Label,
  Flow,
  Priority,
  Width,
}

/** A queue of packets at each terminal, for those that cannot be made when they are asked for. */
export class TerminalQueues {
  readonly records: RecordPool;
  /** Each terminal's first record, or 0. */
  readonly first: Int32Array;
  private readonly last: Int32Array;

  constructor(arena: Arena, terminals: number) {
    this.records = arena.keep(new RecordPool(Waiting.Width));
    this.first = arena.ints(terminals);
    this.last = arena.ints(terminals);
  }

  get isFull(): boolean {
    return this.records.count >= MOST_WAITING;
  }

  push(terminal: number, created: number, destination: number, flits: number, label: number): void {
    const record = this.records.create();
    const { data } = this.records;
    data[record + Waiting.Next] = 0;
    data[record + Waiting.Created] = created;
    data[record + Waiting.Destination] = destination;
    data[record + Waiting.Flits] = flits;
    data[record + Waiting.Label] = label;
    if (this.first[terminal] === 0) this.first[terminal] = record;
    else data[this.last[terminal] + Waiting.Next] = record;
    this.last[terminal] = record;
  }

  /** Of the packet that was pushed last. */
  mark(terminal: number, flow: number, priority: number): void {
    this.records.data[this.last[terminal] + Waiting.Flow] = flow;
    this.records.data[this.last[terminal] + Waiting.Priority] = priority;
  }

  /** Fills in what the terminal's first packet says of itself. */
  describe(terminal: number, packet: NewPacket): void {
    packet.destination = this.front(terminal, Waiting.Destination);
    packet.flits = this.front(terminal, Waiting.Flits);
    packet.flow = this.front(terminal, Waiting.Flow);
    packet.priority = this.front(terminal, Waiting.Priority) >>> 0;
  }

  /** A field of the terminal's first packet; 0 if it has none. */
  front(terminal: number, field: Waiting): number {
    return this.records.data[this.first[terminal] + field];
  }

  pop(terminal: number): void {
    const record = this.first[terminal];
    this.first[terminal] = this.records.data[record + Waiting.Next];
    this.records.release(record);
  }

  /** The packets whose `field`, which rises along each queue, is below `limit`. */
  countBelow(field: Waiting, limit: number): number {
    const { data } = this.records;
    let count = 0;
    for (const first of this.first)
      for (let at = first; at !== 0 && data[at + field] < limit; at = data[at + Waiting.Next])
        count++;
    return count;
  }
}
