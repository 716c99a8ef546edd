/**
 * A queue of a few packets at each terminal. It is filled only when it is looked at, which comes to the same as
 * filling it in every cycle, as nothing leaves in between.
 */
import type { Arena } from "../../support/index.js";
import { type NewPacket, type Source, blankPacket } from "./source.js";

export interface QueuedPacket extends NewPacket {
  readonly created: number;
}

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

export class BoundedQueues {
  private readonly state: { queues: QueuedPacket[][]; count: number };

  constructor(
    arena: Arena,
    private readonly source: Source,
    readonly rules: QueueRules,
    private readonly lose: (terminal: number, packet: QueuedPacket, now: number) => void,
  ) {
    this.state = arena.keep({ queues: Array.from(source.nextCreation, () => []), count: 0 });
  }

  /** In all the queues. */
  get count(): number {
    return this.state.count;
  }

  holds(id: number): boolean {
    return this.state.queues.some((queue) => queue.some((packet) => packet.id === id));
  }

  /** The packet that the terminal would send now. */
  front(terminal: number, now: number): QueuedPacket | undefined {
    const { source, rules } = this;
    const queue = this.state.queues[terminal];
    while (source.nextCreation[terminal] <= now && (rules.drops || queue.length < rules.packets)) {
      const packet = { ...blankPacket(), created: source.nextCreation[terminal] };
      source.take(terminal, packet);
      let at = queue.length;
      while (rules.isByPriority && at > 0 && queue[at - 1].priority < packet.priority) at--;
      queue.splice(at, 0, packet);
      if (queue.length <= rules.packets) this.state.count++;
      else this.lose(terminal, queue.splice(leastUrgent(queue), 1)[0], now);
    }
    return queue.at(0);
  }

  pop(terminal: number): void {
    this.state.queues[terminal].shift();
    this.state.count--;
  }
}

/** The place of the last such. */
function leastUrgent(queue: readonly QueuedPacket[]): number {
  return queue.reduce(
    (least, { priority }, at) => (priority <= queue[least].priority ? at : least),
    0,
  );
}
