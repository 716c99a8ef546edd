/**
 * Traffic that depends on what has arrived: replies, a limit on what is outstanding, and batches. An *exchange* is
 * a packet with its reply, if it has one. As in BookSim2, a terminal acts on an arrival in the cycle after it.
 */
import { Packet } from "../../router/index.js";
import { type Arena, Wheel } from "../../support/index.js";
import { Pending, TerminalQueues } from "../terminals/queues.js";
import {
  type Feedback,
  NEVER,
  type NewPacket,
  NumberedSource,
  type Source,
  type SourceFigures,
} from "./source.js";

export interface Batch {
  /** Packets from each terminal. */
  readonly size: number;
  readonly count?: number;
  /** Whether the replies that a terminal sends count towards `size`. */
  readonly countsReplies?: boolean;
  /**
   * A terminal sees that it is at its limit only when it has nothing left to send. If a place comes free before then,
   * its next packet counts as created in the cycle after the last one, and so as having waited.
   */
  readonly checksLimitWhenIdle?: boolean;
}

export interface ClosedLoopOptions {
  readonly hasReplies: boolean;
  /** The most exchanges that one terminal may have open. */
  readonly outstanding?: number;
  readonly batch?: Batch;
}

export class ClosedLoopSource extends NumberedSource implements Source, Feedback {
  /** `NEVER` while a terminal may not send. */
  readonly nextCreation: Int32Array;
  readonly feedback: Feedback = this;
  readonly hasReplies: boolean;
  /** A reply's label is the cycle in which its request was created. */
  private readonly replies: TerminalQueues;
  private readonly open: Int32Array;
  /** The packets of this batch that each terminal has sent. */
  private readonly sent: Int32Array;
  /** With `checksLimitWhenIdle`, 1 for each terminal that last found nothing to send. */
  private readonly isWaiting: Int32Array | undefined;
  /** A terminal that has a new reply to send, or the complement of one whose exchange has closed. */
  private readonly news: Wheel;
  private readonly state: {
    open: number;
    /** Terminals that have yet to send all of this batch. */
    senders: number;
    /** The cycle after each finished batch's last arrival. */
    batchEnds: number[];
  };
  private readonly limit: number;

  /** In batches, `requests` must create a packet in every cycle. */
  constructor(
    arena: Arena,
    private readonly requests: Source,
    private readonly options: ClosedLoopOptions,
  ) {
    super(arena);
    const terminals = requests.nextCreation.length;
    this.hasReplies = options.hasReplies;
    this.limit = options.outstanding ?? Infinity;
    this.nextCreation = arena.ints(terminals);
    this.nextCreation.set(requests.nextCreation);
    this.replies = new TerminalQueues(arena, terminals);
    this.open = arena.ints(terminals);
    this.sent = arena.ints(terminals);
    this.isWaiting = options.batch?.checksLimitWhenIdle ? arena.ints(terminals) : undefined;
    this.news = arena.keep(new Wheel(1));
    this.state = arena.keep({ open: 0, senders: terminals, batchEnds: [] });
  }

  get hasOverflowed(): boolean {
    return this.replies.isFull;
  }

  get isIdle(): boolean {
    return this.news.isEmpty();
  }

  get isFinite(): boolean {
    return this.options.batch !== undefined;
  }

  get isFinished(): boolean {
    const { batch } = this.options;
    return batch !== undefined && this.state.batchEnds.length === (batch.count ?? 1);
  }

  take(terminal: number, packet: NewPacket): void {
    this.requests.take(terminal, packet);
    this.open[terminal]++;
    this.state.open++;
    this.count(terminal, packet, true);
  }

  foundNothing(terminal: number): void {
    if (this.isWaiting) this.isWaiting[terminal] = 1;
  }

  replyFlits(terminal: number, now: number): number {
    const { replies } = this;
    return replies.front(terminal, Pending.Created) < now
      ? replies.front(terminal, Pending.Flits)
      : 0;
  }

  /** A reply has its request's priority. */
  replyPriority(terminal: number): number {
    return this.replies.front(terminal, Pending.Priority) >>> 0;
  }

  replyKind(terminal: number): number {
    return this.replies.front(terminal, Pending.Kind);
  }

  takeReply(terminal: number, packet: NewPacket): number {
    const { replies } = this;
    const created = replies.front(terminal, Pending.Created);
    replies.describe(terminal, packet);
    packet.replyFlits = ~replies.front(terminal, Pending.Label);
    replies.pop(terminal);
    this.count(terminal, packet, this.options.batch?.countsReplies ?? false);
    return created;
  }

  finished(data: Int32Array, packet: number, now: number, hasArrived: boolean): void {
    const { state, news } = this;
    const [source, destination] = [data[packet + Packet.Source], data[packet + Packet.Destination]];
    const replyFlits = data[packet + Packet.ReplyFlits];
    if (replyFlits > 0 && hasArrived) {
      const created = data[packet + Packet.Created];
      this.replies.push(
        destination,
        now,
        source,
        replyFlits,
        created,
        data[packet + Packet.Flow],
        data[packet + Packet.Priority],
        data[packet + Packet.Kind],
      );
      news.add(now, 1, destination);
      return;
    }
    news.add(now, 1, ~(replyFlits < 0 ? destination : source));
    if (--state.open === 0 && state.senders === 0) state.batchEnds.push(now + 1);
  }

  tick(now: number, wake: (terminal: number) => void): void {
    const { news, state, open, requests, isWaiting } = this;
    const end = news.take(now);
    for (let at = news.start; at < end; at++) {
      const item = news.items[at];
      const terminal = item < 0 ? ~item : item;
      // A batch's packets are created only when they may be sent. Others are created anyway, and wait.
      const isFreed = item < 0 && open[terminal]-- === this.limit;
      if (this.options.batch && (isWaiting ? isWaiting[terminal] : isFreed))
        requests.nextCreation[terminal] = now;
      if (isWaiting) isWaiting[terminal] = 0;
      this.update(terminal);
      wake(terminal);
    }
    if (state.batchEnds.at(-1) !== now || this.isFinished) return;
    state.senders = open.length;
    this.sent.fill(0);
    isWaiting?.fill(0);
    for (const creations of [requests.nextCreation, this.nextCreation]) creations.fill(now);
    for (let terminal = 0; terminal < open.length; terminal++) wake(terminal);
  }

  figures(): SourceFigures {
    const ends = this.state.batchEnds;
    return this.isFinite ? { batchCycles: ends.map((end, at) => end - (ends[at - 1] ?? 0)) } : {};
  }

  backlog(cycle: number): number {
    const { batch } = this.options;
    const replies = this.replies.records.count;
    if (!batch) return replies + this.requests.backlog(cycle);
    const allowed = (terminal: number): number =>
      Math.min(batch.size - this.sent[terminal], this.limit - this.open[terminal]);
    return this.nextCreation.reduce(
      (sum, next, terminal) => sum + Math.max(0, Math.min(cycle - next, allowed(terminal))),
      replies,
    );
  }

  private count(terminal: number, packet: NewPacket, isOfBatch: boolean): void {
    const { state, options } = this;
    packet.id = this.takeId();
    if (isOfBatch && ++this.sent[terminal] === options.batch?.size) state.senders--;
    this.update(terminal);
  }

  private update(terminal: number): void {
    const maySend =
      this.open[terminal] < this.limit &&
      this.sent[terminal] < (this.options.batch?.size ?? Infinity);
    this.nextCreation[terminal] = maySend ? this.requests.nextCreation[terminal] : NEVER;
  }
}
