/** A shared-memory machine: processors that read and write memory modules through the network. Times are in cycles. */
import type { Roles } from "../../topology/index.js";

/** A value for each slot of each processor, both counted from 0. */
export type Script = (processor: number, slot: number) => number;

/** A limit that is not set is `Infinity`. */
export interface ProcessorDesign {
  /** An access is issued in the last clock of a machine cycle. */
  readonly cycle: number;
  readonly staggered: boolean;
  /** The chances of a read and of a write, in each machine cycle. */
  readonly read: number;
  readonly write: number;
  /** A processor stalls while this many accesses await replies, or more than `issueQueue` wait to enter the network. */
  readonly outstanding: number;
  readonly issueQueue: number;
  readonly local: number;
  readonly accesses: number;
  /** Negative for an idle slot. Without it, addresses are random. */
  readonly address?: Script;
  /** The earliest cycle of a slot. */
  readonly issue?: Script;
  readonly isHashed: boolean;
  /** How many consecutive addresses belong to one module. */
  readonly block: number;
  readonly readFlits: number;
  readonly readReplyFlits: number;
  readonly writeFlits: number;
  /** 0 where writes are posted. */
  readonly writeReplyFlits: number;
}

export interface MemoryDesign {
  readonly service: number;
  /** The least time between two starts, and from an arrival to its start. */
  readonly interval: number;
  readonly accessDelay: number;
  /** From the end of service until the reply may leave. */
  readonly replyDelay: number;
  /** Requests that may wait. With 0, one is taken only by a module that is idle and has sent its reply. */
  readonly memoryQueue: number;
  /** From a request's leaving the queue until its place can be taken again. */
  readonly slotDelay: number;
  /** A finished access blocks the module while more flits than this of earlier replies are unsent. */
  readonly replyQueue: number;
}

export interface MachineDesign extends Roles, ProcessorDesign, MemoryDesign {}

export function sharesTerminals({ processors, memories }: Roles): boolean {
  return (
    processors.first < memories.first + memories.count &&
    memories.first < processors.first + processors.count
  );
}

/** The memory nearest to a processor. Both are counted from 0. */
export function localMemory({ processors, memories }: Roles, processor: number): number {
  return Math.floor((processor * memories.count) / processors.count);
}

/** Whether the machine's queues stay bounded, however slow the network or the memories are. */
export function throttlesItself(design: MachineDesign): boolean {
  const pushesBack = design.issueQueue + design.memoryQueue < Infinity;
  const hasPosted = design.write > 0 && design.writeReplyFlits === 0;
  return (
    (pushesBack || !hasPosted) &&
    (design.outstanding < Infinity || (pushesBack && design.replyQueue < Infinity))
  );
}
