/**
 * A queue of a few packets at each terminal. It is filled only when it is looked at, which comes to the same as
 * filling it in every cycle, as nothing leaves in between.
 */
import type { Arena } from "../../support/index.js";
import type { NewPacket, Source } from "../sources/source.js";

export interface QueueRules {
  readonly packets: number;
  /** The most urgent goes first. Otherwise, and among equals, the oldest does. */
  readonly isByPriority: boolean;
  /**
   * At a full queue, a new packet takes the place of the newest of the least urgent, if it is more urgent than that,
   * and is otherwise lost. Without this, it waits outside.
   */
  readonly drops: boolean;
}

interface Queued {
  readonly packet: NewPacket;
  readonly created: number;
}

export class BoundedQueues {
  private readonly state: { queues: Queued[][]; count: number };

  /** `next` describes each packet that is taken, or is given to `lose`. */
  constructor(
    arena: Arena,
    private readonly source: Source,
    private readonly rules: QueueRules,
    private readonly next: NewPacket,
    private readonly lose: (terminal: number, created: number, now: number) => void,
  ) {
    this.state = arena.keep({ queues: Array.from(source.nextCreation, () => []), count: 0 });
  }

  get count(): number {
    return this.state.count;
  }

  holds(id: number): boolean {
    return this.state.queues.some((queue) => queue.some(({ packet }) => packet.id === id));
  }

  /** The priority of the packet that the terminal would send now, or −1 if it has none. */
  topPriority(terminal: number, now: number): number {
    const { source, rules } = this;
    const queue = this.state.queues[terminal];
    while (source.nextCreation[terminal] <= now && (rules.drops || queue.length < rules.packets))
      this.admit(terminal, queue, now);
    return queue.length > 0 ? queue[0].packet.priority : -1;
  }

  /** Describes that packet, and returns the cycle in which it was created. */
  take(terminal: number): number {
    return this.remove(this.state.queues[terminal], 0);
  }

  private admit(terminal: number, queue: Queued[], now: number): void {
    const { source, rules, next } = this;
    const created = source.nextCreation[terminal];
    source.take(terminal, next);
    const isFull = queue.length === rules.packets;
    if (isFull && queue[this.leastUrgent(queue)].packet.priority >= next.priority)
      return this.lose(terminal, created, now);
    let at = queue.length;
    while (rules.isByPriority && at > 0 && queue[at - 1].packet.priority < next.priority) at--;
    queue.splice(at, 0, { packet: { ...next }, created });
    this.state.count++;
    if (isFull) this.lose(terminal, this.remove(queue, this.leastUrgent(queue)), now);
  }

  private remove(queue: Queued[], at: number): number {
    const [{ packet, created }] = queue.splice(at, 1);
    this.state.count--;
    Object.assign(this.next, packet);
    return created;
  }

  /** The position of the newest of the least urgent packets. */
  private leastUrgent(queue: readonly Queued[]): number {
    let least = queue.length - 1;
    for (let at = least - 1; at >= 0 && !this.rules.isByPriority; at--)
      if (queue[at].packet.priority < queue[least].packet.priority) least = at;
    return least;
  }
}
