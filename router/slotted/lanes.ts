/**
 * The queues of every switch, which the slotted core's steps share.
 *
 * A *link* is a one-way connection: first one for each router input, then one for each ejection. A *lane* is a
 * link's queue for one class, and is number `link × vcs + class`; an ejection has one lane. A queue at an output
 * is the lane of the link that leaves there, so the two sides differ only in how packets may join a lane. Where
 * routers have a central buffer, its *inner* lanes are numbered between the inputs' and the ejections'.
 *
 * A lane is a chain of *entries*. A packet has one in each lane that it is in, which counts its flits.
 */
import { type Arena, Wheel, consecutive, maximum } from "../../support/index.js";
import { type Graph, NO_PEER } from "../../topology/index.js";
import type { EjectionAdmission } from "../admission.js";
import { Candidates } from "../candidates.js";
import { type LaneList, NO_LANE, createLaneList } from "../lane-list.js";
import { RecordPool } from "../packets.js";
import type { LaneOptions, QueueTraits } from "./options.js";

/** Its record reads as an entry with no packet and no flits. */
export const NO_ENTRY = 0;

/** The depth of a terminal that no queue stands before. It takes each flit as it comes. */
export const ENDLESS = 2 ** 29;

export enum Entry {
  Next,
  Packet,
  /** `NO_LANE` for a packet that is being dropped: its flits go there to be lost. */
  Lane,
  Class,
  Flits,
  Arrived,
  Sent,
  /** The fields from here on exist only where the queues keep decisions. This one is 0 until the entry has a decision. */
  NotBefore,
  Output,
  OutputClass,
  Address,
  FirstOffer,
  /** For the queues' own use, and 0 at first. In an inner lane, it is the input by which the packet came. */
  Mark,
  Width,
}

export class Lanes {
  readonly vcs: number;
  readonly count: number;
  /** A packet that has an output is never held up, and one that has none is dropped. */
  readonly neverStalls: boolean;
  readonly firstInner: number;
  /** Lanes from this one on end at a terminal. */
  readonly firstEjection: number;
  /** The first lane beyond each output. */
  readonly outputLanes: Int32Array;
  /** By link: the flits that each of its queues holds, and the cycles that it takes past the first. */
  readonly depths: Int32Array;
  readonly delays: Int32Array;
  readonly entries: RecordPool;

  // These are by lane, with one to spare after the last.
  /** An inner lane has its router's first input. */
  readonly link: Int32Array;
  readonly first: Int32Array;
  readonly last: Int32Array;
  /** The packet of the first entry. */
  readonly front: Int32Array;
  /** Slots that are taken, by flits that are here or on their way. */
  readonly used: Int32Array;
  /** With queues at the inputs: the lane whose packet is being sent here, or `NO_LANE`. */
  readonly holder: Int32Array;
  /** The state in the input controller's statechart. */
  readonly state: Int32Array;
  /** The first cycle in which the front packet, once routed, may bid. */
  readonly notBefore: Int32Array;
  /** Where the front packet is going, and the address of the instruction that chose that. */
  readonly output: Int32Array;
  readonly outputClass: Int32Array;
  readonly address: Int32Array;
  /** The entry that it has been granted there, and that one's lane. */
  readonly target: Int32Array;
  readonly targetLane: Int32Array;
  /** 1 if the lane is in `active` or `ejecting`. */
  readonly isListed: Int32Array;

  readonly hasFailed: Int32Array;
  readonly failures: { count: number };
  /** 1 for each class that is an escape, and for each whose lanes are granted only when empty. */
  readonly isEscape: Int32Array;
  readonly mustBeEmpty: Int32Array;
  /** The lanes that have an entry, or had one when last looked at: at routers, and at terminals. */
  readonly active: LaneList;
  readonly ejecting: LaneList;
  /** The lanes that have a flit to send in this cycle: a head that is routed, or a later flit of a packet that has its output. */
  readonly heads: LaneList;
  readonly bodies: LaneList;
  readonly candidates: Candidates;
  /** The entries at which a flit is due at the end of some cycle. */
  readonly flitsDue: Wheel;

  constructor(
    readonly arena: Arena,
    readonly graph: Graph,
    readonly packets: RecordPool,
    readonly options: LaneOptions,
    readonly kind: QueueTraits,
    readonly admission?: EjectionAdmission,
  ) {
    const { inputPeer, outputPeer } = graph;
    const inputs = inputPeer.length;
    const vcs = (this.vcs = options.vcs);
    this.neverStalls = options.flowControl !== "back-pressure" && kind.side === "output";
    const ejections = outputPeer.filter((peer) => peer < NO_PEER).length;
    const firstInner = (this.firstInner = inputs * vcs);
    const firstEjection = (this.firstEjection =
      firstInner + (kind.hasInnerLanes ? outputPeer.length * vcs : 0));
    const count = (this.count = firstEjection + ejections);
    let ejection = firstEjection;
    this.outputLanes = outputPeer.map((peer) =>
      peer >= 0 ? peer * vcs : peer === NO_PEER ? NO_LANE : ejection++,
    );
    this.link = new Int32Array(count).map((_, lane) => {
      if (lane >= firstEjection) return inputs + lane - firstEjection;
      if (lane < firstInner) return lane / vcs;
      const router = graph.outputRouter[Math.floor((lane - firstInner) / vcs)];
      return Math.min(graph.firstInput[router], inputs - 1);
    });
    this.depths = arena.ints(inputs + ejections);
    this.delays = new Int32Array(inputs + ejections);
    this.measureLinks();

    const field = (): Int32Array => arena.ints(count + 1);
    this.entries = arena.keep(
      RecordPool.forInputs(kind.keepsDecisions ? Entry.Width : Entry.NotBefore, graph, 4),
    );
    this.first = field();
    this.last = field();
    this.front = field();
    this.used = field();
    this.holder = field().fill(NO_LANE);
    this.state = field();
    this.notBefore = field();
    this.output = field();
    this.outputClass = field();
    this.address = field();
    this.target = field();
    this.targetLane = field();
    this.isListed = field();
    this.hasFailed = arena.ints(outputPeer.length);
    this.failures = arena.keep({ count: 0 });
    [this.isEscape, this.mustBeEmpty] = [0, 1].map(() => arena.ints(16));
    [this.active, this.ejecting] = [firstEjection, ejections].map((size) =>
      arena.keep(this.newList(size)),
    );
    [this.heads, this.bodies] = [this.newList(), this.newList()];
    this.candidates = new Candidates(this, count + 1);
    this.flitsDue = arena.keep(new Wheel(maximum(this.delays, 0)));
  }

  newList(size = this.firstEjection): LaneList {
    return createLaneList(size);
  }

  isInner(lane: number): boolean {
    return lane >= this.firstInner && lane < this.firstEjection;
  }

  /** The lanes of a router's central buffer that have a packet. */
  innerLanesInUse(router: number): number[] {
    const { firstOutput } = this.graph;
    const start = this.firstInner + firstOutput[router] * this.vcs;
    const count = (firstOutput[router + 1] - firstOutput[router]) * this.vcs;
    return consecutive(start, count).filter((lane) => this.first[lane] !== NO_ENTRY);
  }

  /** The input that a router's lane belongs to; for an inner lane, the input by which its front packet came. */
  inputOf(lane: number): number {
    const entry = this.first[lane];
    const isKept = this.isInner(lane) && entry !== NO_ENTRY;
    return isKept ? this.entries.data[entry + Entry.Mark] : this.link[lane];
  }

  beyond(output: number, vcClass: number): number {
    const first = this.outputLanes[output];
    return this.vcs > 1 ? first + (vcClass & (0 - +(first < this.firstEjection))) : first;
  }

  /** Creates an entry, which is in no lane yet. */
  newEntry(packet: number, lane: number, vcClass: number, flits: number): number {
    const entry = this.entries.create();
    const { data } = this.entries;
    data[entry + Entry.Next] = NO_ENTRY;
    data[entry + Entry.Packet] = packet;
    data[entry + Entry.Lane] = lane;
    data[entry + Entry.Class] = vcClass;
    data[entry + Entry.Flits] = flits;
    data[entry + Entry.Arrived] = 0;
    data[entry + Entry.Sent] = 0;
    if (this.kind.keepsDecisions) data[entry + Entry.NotBefore] = data[entry + Entry.Mark] = 0;
    return entry;
  }

  /** Avoids a branch, which would often be mispredicted. An empty lane's last entry is `NO_ENTRY`, whose `Next` is never followed. */
  enqueue(lane: number, entry: number): void {
    const { first, last, isListed, active, ejecting } = this;
    const { data } = this.entries;
    const ifEmpty = 0 - +(first[lane] === NO_ENTRY);
    const isNew = 1 - isListed[lane];
    const isAtRouter = +(lane < this.firstEjection);
    data[(last[lane] & ~ifEmpty) + Entry.Next] = last[lane] = entry;
    this.front[lane] = data[(first[lane] |= entry & ifEmpty) + Entry.Packet];
    active.items[active.length] = ejecting.items[ejecting.length] = lane;
    active.length += isNew & isAtRouter;
    ejecting.length += isNew & (1 - isAtRouter);
    isListed[lane] = 1;
  }

  /** Takes the first entry off, once its tail has left. */
  dequeue(lane: number): void {
    const { data } = this.entries;
    const entry = this.first[lane];
    const next = (this.first[lane] = data[entry + Entry.Next]);
    this.front[lane] = data[next + Entry.Packet];
    this.entries.release(entry);
  }

  /** A lane's entries, front first. */
  queue(lane: number): number[] {
    const queue: number[] = [];
    const { data } = this.entries;
    for (let entry = this.first[lane]; entry !== NO_ENTRY; entry = data[entry + Entry.Next])
      queue.push(entry);
    return queue;
  }

  packetsIn(lane: number): number[] {
    return this.queue(lane).map((entry) => this.entries.data[entry + Entry.Packet]);
  }

  occupancy(output: number): number {
    const first = this.outputLanes[output];
    const end = first + (first < this.firstEjection ? this.vcs : 1);
    let used = 0;
    for (let lane = first; lane < end; lane++) used += this.used[lane];
    return used;
  }

  /** How many of the lanes beyond an output have a packet. */
  vcsInUse(output: number): number {
    const first = this.outputLanes[output];
    const end = first + (first < this.firstEjection ? this.vcs : 1);
    let busy = 0;
    for (let lane = first; lane < end; lane++) busy += +(this.first[lane] !== NO_ENTRY);
    return busy;
  }

  private measureLinks(): void {
    const { graph, options, kind, depths, delays } = this;
    const { depthAt = () => options.bufferFlits, linkLatency, routingDelay } = options;
    graph.inputPeer.forEach((peer, input) => {
      const [router, latency] = [graph.inputRouter[input], graph.inputLatency[input]];
      delays[input] = routingDelay + (peer >= 0 ? (latency || linkLatency) - 1 : latency);
      if (kind.side === "input" && peer !== NO_PEER)
        depths[input] = depthAt(router, input - graph.firstInput[router]);
    });
    this.outputLanes.forEach((lane, output) => {
      const router = graph.outputRouter[output];
      if (lane >= this.firstEjection)
        delays[this.link[lane]] = (graph.outputLatency[output] || 1) - 1;
      if (kind.side === "input" && lane >= this.firstEjection) depths[this.link[lane]] = ENDLESS;
      if (kind.side === "output" && kind.hasBuffers && lane !== NO_LANE)
        depths[this.link[lane]] = depthAt(router, output - graph.firstOutput[router]);
    });
  }
}
