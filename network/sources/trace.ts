/** Terminals that send the packets of a trace, which is read a stretch at a time. */
import type { Arena } from "../../support/index.js";
import { TerminalQueues, Pending } from "../terminals/queues.js";
import { type ListedPacket, listedPriority } from "./packet-list.js";
import { NEVER, type NewPacket, type Source } from "./source.js";

/** Opens a trace, and returns a function that reads its rows in order of cycle. A row is valid until the next call. */
export type TraceOpener = () => () => ListedPacket | undefined;

const STRETCH_ROWS = 4096;

export class TraceSource implements Source {
  readonly nextCreation: Int32Array;
  private readonly queues: TerminalQueues;
  /** The rows that have been queued, and the cycle of the next. */
  private readonly progress: { rows: number; due: number };
  /** The reader is no part of a snapshot. After one is restored, it finds its place again. */
  private read: ReturnType<TraceOpener> = () => undefined;
  private row: ListedPacket | undefined;
  private rowIndex = Infinity;

  constructor(
    arena: Arena,
    private readonly open: TraceOpener,
    terminals: number,
  ) {
    this.nextCreation = arena.ints(terminals).fill(NEVER);
    this.queues = new TerminalQueues(arena, terminals);
    this.progress = arena.keep({ rows: 0, due: 0 });
  }

  get refillCycle(): number {
    return this.progress.due;
  }

  get hasOverflowed(): boolean {
    return this.queues.isFull;
  }

  refill(): void {
    const { progress, queues, nextCreation } = this;
    const enough = progress.rows + Math.max(STRETCH_ROWS, nextCreation.length);
    let row = this.rowAt(progress.rows);
    while (row && !queues.isFull && (progress.rows < enough || row.cycle === progress.due)) {
      const { source, cycle, destination, flits, flow } = row;
      const id = progress.rows & 0x3fffffff;
      queues.push(source, cycle, destination, flits, id, flow, listedPriority(row));
      nextCreation[source] = queues.front(source, Pending.Created);
      progress.due = cycle;
      row = this.rowAt(++progress.rows);
    }
    progress.due = row?.cycle ?? NEVER;
  }

  take(terminal: number, packet: NewPacket): void {
    const { queues } = this;
    packet.id = queues.front(terminal, Pending.Label);
    queues.describe(terminal, packet);
    queues.pop(terminal);
    this.nextCreation[terminal] =
      queues.first[terminal] === 0 ? NEVER : queues.front(terminal, Pending.Created);
  }

  hasTaken(id: number): boolean {
    const { queues } = this;
    return (
      id < this.progress.rows &&
      queues.countBelow(Pending.Label, id) === queues.countBelow(Pending.Label, id + 1)
    );
  }

  backlog(cycle: number): number {
    return this.queues.countBelow(Pending.Created, cycle);
  }

  private rowAt(index: number): ListedPacket | undefined {
    if (index < this.rowIndex) [this.read, this.rowIndex] = [this.open(), -1];
    for (; this.rowIndex < index; this.rowIndex++) this.row = this.read();
    return this.row;
  }
}
