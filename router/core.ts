/** What a router core and the network around it ask of each other. */

import type { Arena, IntList } from "../support/index.js";
import type { Graph } from "../topology/index.js";
import type { EjectionAdmission, ReplyInjection } from "./admission.js";
import type { Arbiter } from "./arbiters/arbiter.js";
import type { Candidate, Inspector } from "./inspection.js";
import type { RecordPool } from "./packets.js";

export type Switching = "wormhole" | "cut-through" | "store-and-forward";

/** The virtual-channel classes that the firmware uses. */
export interface Classes {
  readonly classes: number;
  readonly escapeClasses: readonly number[];
}

export interface Routing {
  /** The latest decision, laid out as the emulator's `CANDIDATE` says. Its channels all exist. */
  readonly decision: Int32Array;
  /** The header registers in each of its candidates. */
  readonly headers: number;
  /** If false, every candidate has the header that the packet came with. */
  readonly changesHeader: boolean;
  /** Runs the firmware for a packet. Returns the cycles that it takes, or −1 at a fault. */
  route(input: number, vcClass: number, packet: number): number;
}

export interface Terminals {
  /** The start of a cycle, in which a terminal with a new packet calls `Core.wake`. */
  tick(now: number): void;
  /** While no packet is in the network: the first cycle from `now` on in which `tick` has anything to do. */
  idleUntil(now: number): number;
  /** The next packet for this injection input. After `NO_PACKET`, it is not asked until woken. */
  nextPacket(input: number, now: number): number;
  /** The priority of the packet that it would give now, or −1 if it has none. */
  topPriority?(input: number, now: number): number;
  /** Where replies have their own queue: the flits of the one that is waiting, or 0; its kind; and that reply. */
  replyFlits?(input: number, now: number): number;
  replyKind?(input: number): number;
  nextReply?(input: number): number;
  /** Where each flow has its own queue: as `nextPacket`, for one flow. If no flow has one, the core calls `rest`, and waits to be woken. */
  nextOfFlow?(input: number, flow: number, now: number): number;
  rest?(input: number, now: number): void;
  /** Present if the terminals can refuse packets. */
  readonly admission?: EjectionAdmission;
  /** A packet's tail has arrived. Its record is the terminal's to release. */
  arrive(packet: number, now: number): void;
  /** The same, for a packet that has been lost: at an output that has failed, or for want of room. */
  drop(packet: number, now: number): void;
}

export interface Wait extends Candidate {
  /** The key of the buffer beyond that output. */
  readonly buffer: number;
}

/** For a buffer whose way on is to a terminal: the buffers, any one of which must move before that takes its packet. */
export type EjectionWaits = (buffer: number, output: number) => readonly number[];

/** Which buffers wait for which: those that cannot move unless another does first. */
export interface WaitForGraph {
  /** Every buffer has a key below this. */
  readonly buffers: number;
  /** Adds two keys for each wait: the blocked buffer's, and that of one whose moving could free it. */
  list(pairs: IntList, atEjection?: EjectionWaits): void;
  /** What a blocked buffer waits for, any one of which would let it move. */
  listWaits(buffer: number): Wait[];
}

/** Adds to a `WaitForGraph`'s list that `buffer` waits for `blocker`. */
export function addWait(pairs: IntList, buffer: number, blocker: number): void {
  pairs.push(buffer);
  pairs.push(blocker);
}

/** Changes to the queues at the inputs, between cycles. */
export interface Rewiring {
  /** A queue that holds more than its new depth takes no flit until it has room again. */
  readonly setDepth: (input: number, flits: number) => void;
  /** The input's queues hold no more than their depth. */
  readonly fits: (input: number) => boolean;
  /** Routes no more of the input's packets until `release`. A packet that is already routed goes on. */
  readonly hold: (input: number) => void;
  readonly isHeld: (input: number) => boolean;
  readonly release: () => void;
  /** The input has no packet that has been routed. */
  readonly isIdle: (input: number) => boolean;
  /** The input has no packet at all, there or on its way. */
  readonly isEmpty: (input: number) => boolean;
  /** Gives one input's packets to another. The first must be idle, with no packet being sent to it; the second, empty. */
  readonly move: (from: number, to: number) => void;
}

export interface CoreParts {
  readonly arena: Arena;
  readonly graph: Graph;
  readonly packets: RecordPool;
  readonly classes: Classes;
  readonly routing: Routing;
  readonly terminals: Terminals;
  /** Told the key of each buffer whose front packet is granted an output. */
  readonly onGrant?: (buffer: number) => void;
  /** During a cycle, the firmware, a terminal or an observer may look at how many flits or credits there are somewhere. */
  readonly readsCounts?: boolean;
}

/** Heads' requests for outputs, and those of them that were given a smaller dilation than they asked for. */
export interface Narrowing {
  requests: number;
  narrowed: number;
}

/** Told of one packet in one buffer: the flits that it has there, at least 1, and whether one is the buffer's first. */
export type QueueVisitor = (router: number, flits: number, isFront: boolean) => void;

/** A router's row of `Core.stalls`. The first four count cycles of flits that were ready at the fronts of its queues. */
export enum Stall {
  Move,
  Busy,
  Contention,
  Both,
  /** Cycles of all the flits in its queues. */
  Queued,
  Count,
}

/** For virtual channels that cannot cover some link's credit loop. Links are numbered by output, and after those by input. */
export interface CreditLoops {
  /** Cycles in which each link was idle because its credits were on their way. In a long run, they are estimated from a sample. */
  readonly lostCycles: Int32Array;
  /** The flits per cycle that the credits of a link's usable virtual channels allow; `Infinity` if one buffer covers its loop. */
  ceiling(link: number): number;
  remedy(link: number): CreditRemedy;
}

/** What would lift the limit that a link's credits set. At least one field is present. */
export interface CreditRemedy {
  /** The depth of buffer beyond which no link would gain. It is absent if the buffers are that deep already. */
  readonly bufferFlits?: number;
  /** Each virtual channel takes one packet at a time, and the link has too few of them. */
  readonly needsVcs?: true;
}

export interface Core {
  /** `now` is the next cycle to be simulated. */
  readonly clock: { readonly now: number };
  /** Flits that have left by each output. */
  readonly flitsSent: Int32Array;
  /** Flits that terminals have sent to each input. */
  readonly flitsInjected: Int32Array;
  readonly creditLoops?: CreditLoops;
  /** Cycles for which each input's handler has been busy. */
  readonly handlerCycles: Int32Array;
  /** Present under the `dynamic` matching. */
  readonly narrowing?: Narrowing;
  /** A row of `Stall` counts for each router, if the slotted core was asked for them. */
  readonly stalls?: Float64Array;
  readonly arbiters: readonly Arbiter[];
  readonly waitFor: WaitForGraph;
  readonly inspector: Inspector;
  readonly replyInjection: ReplyInjection;
  /** Only the slotted core has this. */
  readonly rewiring?: Rewiring;
  /** Simulates up to `cycles`, or to the end of a cycle in which `stop` is called or firmware faults. */
  advance(cycles: number): void;
  stop(): void;
  /** Moves the clock past the cycles in which nothing would happen, but not past `limit`. `advance` does so too. */
  skipIdleCycles(limit: number): void;
  wake(input: number): void;
  /** Flits' worth of credits in use on an output. */
  occupancy(output: number): number;
  /** Adds the flits that each input holds to its sum. */
  addQueued(sums: Float64Array): void;
  /** Between cycles, visits what every router's buffers hold. */
  visitQueued(visit: QueueVisitor): void;
  /** Packets that wait behind another in some buffer. */
  queuedPackets(): number;
  /**
   * On the pipelined core, each must be among its `failableOutputs`. Packets that have been granted one finish crossing it. Any
   * that takes it from now on is dropped, and a head takes it only if it has no other candidate.
   */
  failOutputs(outputs: readonly number[]): void;
  /** Handlers start on no more headers. Says whether they have all finished those that they had. */
  pauseHandlers(): boolean;
  /** The classes may differ from before only if the network is empty. */
  resumeHandlers(routing: Routing, classes: Classes): void;
}
