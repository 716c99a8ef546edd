/**
 * One network on several threads, with the results of one. Each thread builds the core over the same arrays, has lists and
 * wheels of its own, and steps a range of the routers. Thread 0, the leader, also has the terminals.
 *
 * The threads wait at a barrier between the three parts of a cycle, and within a part no two touch the same element:
 *
 * 1. Flits and credits arrive. A lane gets all its flits from one thread's wheel, and all its credits from one.
 * 2. Heads are routed, and lanes are granted. A lane's sender adds to the back of its queue.
 * 3. Flits cross the switches. A lane's receiver takes from the front of its queue.
 *
 * A fault or a deadlock is not described here. The parallel run is aborted, and one thread runs the experiment again.
 */
import { type Arena, IntList, upTo } from "../../support/index.js";
import type { Terminals, WaitForGraph } from "../core.js";
import type { Step } from "../cycle-loop.js";
import { NO_PACKET } from "../packets.js";
import type { Datapath } from "./datapath.js";

export interface ThreadBarrier {
  readonly size: number;
  readonly rank: number;
  /** Returns when every thread has called it. It throws if one has left. */
  wait(): void;
}

export class ParallelRunAborted extends Error {}

/** The three parts of a cycle, and any steps that then only read what those have left. */
export type CycleParts = Readonly<
  Record<"arrive" | "allocate" | "traverse" | "watch", readonly Step[]>
>;

/** The leader's order, when it is not the number of a cycle. */
const LIST_BLOCKAGES = -1;

/** A list that one thread writes, and that the others read after the next barrier. */
class Mailbox {
  private readonly cells: Int32Array;

  constructor(
    arena: Arena,
    readonly capacity: number,
  ) {
    this.cells = arena.ints(1 + capacity);
  }

  get items(): Int32Array {
    return this.cells.subarray(1, 1 + this.cells[0]);
  }

  push(item: number): void {
    this.cells[++this.cells[0]] = item;
  }

  clear(): void {
    this.cells[0] = 0;
  }
}

export class Partition {
  /** For this thread's stages. Packets that arrive are passed on to the leader's terminals. */
  readonly terminals: Terminals;
  private readonly order: Int32Array;
  /** By thread: heads that have reached another thread's routers, packets that have arrived, and blocked buffers. */
  private readonly heads: Mailbox[];
  private readonly arrivals: Mailbox[];
  private readonly blocked: Mailbox[];
  /** This thread's lanes, besides those to its terminals. */
  private readonly first: number;
  private readonly end: number;

  constructor(
    private readonly barrier: ThreadBarrier,
    private readonly datapath: Datapath,
    private readonly leaders: Terminals,
  ) {
    const { arena, graph, vcs, latencies } = datapath;
    const { size, rank } = barrier;
    const mailboxes = (): Mailbox[] => upTo(size).map(() => new Mailbox(arena, latencies.length));
    [this.heads, this.arrivals, this.blocked] = [mailboxes(), mailboxes(), mailboxes()];
    this.order = arena.ints(1);
    const firstLane = (of: number): number => {
      const router = graph.inputRouter.at(Math.floor((of * graph.inputRouter.length) / size));
      return vcs * graph.firstInput[router ?? graph.routers];
    };
    [this.first, this.end] = [firstLane(rank), firstLane(rank + 1)];
    const arrive = (packet: number): void => this.arrivals[rank].push(packet);
    this.terminals = rank === 0 ? leaders : { ...leaders, arrive };
  }

  /** `control` is the routing stage's. */
  steps({ arrive, allocate, traverse, watch }: CycleParts, control: { faulted: boolean }): Step[] {
    const { barrier, order } = this;
    const { packets } = this.datapath;
    const sharedData = packets.data;
    const wait = (): void => barrier.wait();
    const announce = (now: number): void => {
      order[0] = now;
      barrier.wait();
    };
    const check = (): void => {
      if (control.faulted || packets.data !== sharedData) throw new ParallelRunAborted();
    };
    const isLeader = barrier.rank === 0;
    return [
      ...(isLeader ? [announce] : []),
      ...arrive,
      () => this.handOver(),
      wait,
      () => this.takeOver(),
      ...allocate,
      check,
      wait,
      ...(isLeader ? [(now: number) => this.deliver(now)] : []),
      ...traverse,
      wait,
      ...(watch.length > 0 ? [...watch, wait] : []),
    ];
  }

  /** For the leader: the wait-for graph of the whole network, given that of its own routers. */
  joinWaitForGraphs(own: WaitForGraph): WaitForGraph {
    return {
      buffers: own.buffers,
      list: (pairs) => {
        this.order[0] = LIST_BLOCKAGES;
        this.barrier.wait();
        own.list(pairs);
        this.gather(pairs);
      },
      listWaits() {
        throw new ParallelRunAborted();
      },
    };
  }

  /** The loop of each thread but the leader, which runs until `wait` throws. */
  follow(steps: readonly Step[], own: WaitForGraph): never {
    const pairs = new IntList();
    for (;;) {
      this.barrier.wait();
      const [order] = this.order;
      if (order === LIST_BLOCKAGES) {
        pairs.length = 0;
        own.list(pairs);
        this.gather(pairs);
      } else for (const step of steps) step(order);
    }
  }

  private handOver(): void {
    const { first, end, barrier } = this;
    const { ready, firstEjection } = this.datapath;
    const { items, length } = ready;
    const others = this.heads[barrier.rank];
    others.clear();
    this.arrivals[barrier.rank].clear();
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const lane = items[at];
      if ((lane >= first && lane < end) || lane >= firstEjection) items[kept++] = lane;
      else others.push(lane);
    }
    ready.length = kept;
  }

  private takeOver(): void {
    const { ready } = this.datapath;
    for (const { items } of this.heads)
      for (const lane of items)
        if (lane >= this.first && lane < this.end) ready.items[ready.length++] = lane;
  }

  private deliver(now: number): void {
    for (const { items } of this.arrivals)
      for (const packet of items) this.leaders.arrive(packet, now);
  }

  /** Adds the other threads' lists to the leader's, a mailbox at a time. */
  private gather(list: IntList): void {
    const { barrier, blocked } = this;
    const own = blocked[barrier.rank];
    for (let at = 0, isMore = true; isMore;) {
      own.clear();
      const end = barrier.rank === 0 ? 0 : Math.min(list.length, at + (own.capacity & ~1));
      for (; at < end; at++) own.push(list.items[at]);
      barrier.wait();
      isMore = blocked.some(({ items }) => items.length > 0);
      if (barrier.rank === 0)
        for (const { items } of blocked) for (const item of items) list.push(item);
      barrier.wait();
    }
  }
}

export const NO_TERMINALS: Terminals = {
  tick() {},
  idleUntil: (now) => now,
  nextPacket: () => NO_PACKET,
  arrive() {},
  drop() {},
};
