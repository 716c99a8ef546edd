import { RecordPool } from "../../router/index.js";
import type { Arena } from "../../support/index.js";
import type { NewPacket } from "../sources/source.js";

/** More packets than this, waiting at their terminals, end a run as saturated. */
const MOST_WAITING = 2 ** 22;

export enum Pending {
  /** The next record in the queue, or 0. */
  Next,
  Created,
  Destination,
  Flits,
  /** Whatever the queues' owner keeps. */
  Label,
  Flow,
  Priority,
  Kind,
  Width,
}

/** A queue of packets at each terminal, for sources that cannot create a packet on demand. */
export class TerminalQueues {
  readonly records: RecordPool;
  /** Each terminal's first record, or 0. */
  readonly first: Int32Array;
  private readonly last: Int32Array;

  constructor(arena: Arena, terminals: number) {
    this.records = arena.keep(new RecordPool(Pending.Width));
    this.first = arena.ints(terminals);
    this.last = arena.ints(terminals);
  }

  get isFull(): boolean {
    return this.records.count >= MOST_WAITING;
  }

  push(
    terminal: number,
    created: number,
    destination: number,
    flits: number,
    label: number,
    flow = 0,
    priority = 0,
    kind = 0,
  ): void {
    const record = this.records.create();
    const { data } = this.records;
    data[record + Pending.Next] = 0;
    data[record + Pending.Created] = created;
    data[record + Pending.Destination] = destination;
    data[record + Pending.Flits] = flits;
    data[record + Pending.Label] = label;
    data[record + Pending.Flow] = flow;
    data[record + Pending.Priority] = priority;
    data[record + Pending.Kind] = kind;
    if (this.first[terminal] === 0) this.first[terminal] = record;
    else data[this.last[terminal] + Pending.Next] = record;
    this.last[terminal] = record;
  }

  /** Copies the terminal's first packet into `packet`. */
  describe(terminal: number, packet: NewPacket): void {
    packet.destination = this.front(terminal, Pending.Destination);
    packet.flits = this.front(terminal, Pending.Flits);
    packet.flow = this.front(terminal, Pending.Flow);
    packet.priority = this.front(terminal, Pending.Priority) >>> 0;
    packet.kind = this.front(terminal, Pending.Kind);
  }

  /** A field of the terminal's first packet; 0 if it has none. */
  front(terminal: number, field: Pending): number {
    return this.records.data[this.first[terminal] + field];
  }

  pop(terminal: number): void {
    const record = this.first[terminal];
    this.first[terminal] = this.records.data[record + Pending.Next];
    this.records.release(record);
  }

  /** The packets whose `field`, which rises along each queue, is below `limit`. */
  countBelow(field: Pending, limit: number): number {
    const { data } = this.records;
    let count = 0;
    for (const first of this.first)
      for (let at = first; at !== 0 && data[at + field] < limit; at = data[at + Pending.Next])
        count++;
    return count;
  }
}
