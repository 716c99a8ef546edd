/**
 * One network on several threads, with the results of one. Each *member* builds the core over the same arrays, has lists and
 * wheels of its own, and steps a range of the routers. Member 0, the leader, also has the terminals.
 *
 * The members meet between the three parts of a cycle, and within a part no two touch the same element:
 *
 * 1. Flits and credits arrive. A lane gets all its flits from one member's wheel, and all its credits from one.
 * 2. Heads are routed, and lanes are granted. A lane's sender adds to the back of its queue.
 * 3. Flits cross the switches. A lane's receiver takes from the front of its queue.
 *
 * A fault or a deadlock is not described here. The team gives up, and one thread runs the experiment again.
 */
import { type Arena, IntList } from "../../support/index.js";
import type { Step } from "../clockwork.js";
import type { Blockages, Terminals } from "../core.js";
import { NO_PACKET } from "../packets.js";
import type { Fabric } from "./fabric.js";

export interface ThreadBarrier {
  readonly size: number;
  readonly member: number;
  /** Returns when every member has called it. It throws if one has left. */
  meet(): void;
}

export class ParallelRunAborted extends Error {}

/** The three parts of a cycle, and any steps that then only read what those have left. */
export type CycleParts = Readonly<
  Record<"arrive" | "allocate" | "traverse" | "watch", readonly Step[]>
>;

/** The leader's order, when it is not the number of a cycle. */
const LIST_BLOCKAGES = -1;

/** A list that one member writes, and that the others read after the next meeting. */
class Notice {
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

export class Member {
  /** For this member's stages. Packets that arrive are passed on to the leader's terminals. */
  readonly terminals: Terminals;
  private readonly order: Int32Array;
  /** Of each member: heads that have reached another's routers, packets that have arrived, and its blocked buffers. */
  private readonly heads: Notice[];
  private readonly arrivals: Notice[];
  private readonly blocked: Notice[];
  /** This member's lanes, besides those to its terminals. */
  private readonly first: number;
  private readonly end: number;

  constructor(
    private readonly team: ThreadBarrier,
    private readonly fabric: Fabric,
    private readonly leaders: Terminals,
  ) {
    const { arena, graph, vcs, depths } = fabric;
    const { size, member } = team;
    const notices = (): Notice[] =>
      Array.from({ length: size }, () => new Notice(arena, depths.length));
    [this.heads, this.arrivals, this.blocked] = [notices(), notices(), notices()];
    this.order = arena.ints(1);
    const firstLane = (of: number): number => {
      const router = graph.inputRouter.at(Math.floor((of * graph.inputRouter.length) / size));
      return vcs * graph.firstInput[router ?? graph.routers];
    };
    [this.first, this.end] = [firstLane(member), firstLane(member + 1)];
    const arrive = (packet: number): void => this.arrivals[member].push(packet);
    this.terminals = member === 0 ? leaders : { ...leaders, arrive };
  }

  /** `control` is the routing stage's. */
  steps({ arrive, allocate, traverse, watch }: CycleParts, control: { faulted: boolean }): Step[] {
    const { team, order } = this;
    const { packets } = this.fabric;
    const sharedData = packets.data;
    const meet = (): void => team.meet();
    const announce = (now: number): void => {
      order[0] = now;
      team.meet();
    };
    const check = (): void => {
      if (control.faulted || packets.data !== sharedData) throw new ParallelRunAborted();
    };
    const isLeader = team.member === 0;
    return [
      ...(isLeader ? [announce] : []),
      ...arrive,
      () => this.handOver(),
      meet,
      () => this.takeOver(),
      ...allocate,
      check,
      meet,
      ...(isLeader ? [(now: number) => this.deliver(now)] : []),
      ...traverse,
      meet,
      ...(watch.length > 0 ? [...watch, meet] : []),
    ];
  }

  /** The leader's view of the whole network's. */
  allOf(own: Blockages): Blockages {
    return {
      buffers: own.buffers,
      list: (pairs) => {
        this.order[0] = LIST_BLOCKAGES;
        this.team.meet();
        own.list(pairs);
        this.gather(pairs);
      },
      describe() {
        throw new ParallelRunAborted();
      },
    };
  }

  /** What the other members do, until `meet` throws. */
  follow(steps: readonly Step[], own: Blockages): never {
    const pairs = new IntList();
    for (;;) {
      this.team.meet();
      const [order] = this.order;
      if (order === LIST_BLOCKAGES) {
        pairs.length = 0;
        own.list(pairs);
        this.gather(pairs);
      } else for (const step of steps) step(order);
    }
  }

  private handOver(): void {
    const { first, end, team } = this;
    const { ready, firstEjection } = this.fabric;
    const { items, length } = ready;
    const others = this.heads[team.member];
    others.clear();
    this.arrivals[team.member].clear();
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const lane = items[at];
      if ((lane >= first && lane < end) || lane >= firstEjection) items[kept++] = lane;
      else others.push(lane);
    }
    ready.length = kept;
  }

  private takeOver(): void {
    const { ready } = this.fabric;
    for (const { items } of this.heads)
      for (const lane of items)
        if (lane >= this.first && lane < this.end) ready.items[ready.length++] = lane;
  }

  private deliver(now: number): void {
    for (const { items } of this.arrivals)
      for (const packet of items) this.leaders.arrive(packet, now);
  }

  /** Adds the other members' lists to the leader's, a notice at a time. */
  private gather(list: IntList): void {
    const { team, blocked } = this;
    const own = blocked[team.member];
    for (let at = 0, isMore = true; isMore;) {
      own.clear();
      const end = team.member === 0 ? 0 : Math.min(list.length, at + (own.capacity & ~1));
      for (; at < end; at++) own.push(list.items[at]);
      team.meet();
      isMore = blocked.some(({ items }) => items.length > 0);
      if (team.member === 0)
        for (const { items } of blocked) for (const item of items) list.push(item);
      team.meet();
    }
  }
}

/** Those of a member that is not the leader. */
export const NO_TERMINALS: Terminals = {
  tick() {},
  idleUntil: (now) => now,
  nextPacket: () => NO_PACKET,
  arrive() {},
  drop() {},
};
