/**
 * Which class sends the next packet on an output link. See Martínez, Alfaro, Sánchez and Claver, "Hardware implementation
 * study of several new egress link scheduling algorithms". One scheduler keeps the state of every link in the network.
 */
import type { Arena } from "../../../support/index.js";

export const NO_CLASS = -1;

export interface Scheduler {
  /**
   * Asked whenever a link falls free, and when a packet comes to one that is idle. `heads` has the flits of each class's
   * first packet, or 0 if it is not active. The class that is returned sends that packet; `NO_CLASS` only if none is active.
   */
  readonly pick: (link: number, heads: Int32Array) => number;
  /** The entries of a table that the latest pick looked through. */
  readonly examined?: () => number;
}

export interface TableEntry {
  readonly vcClass: number;
  readonly weight: number;
}

/** Every class has an entry that lets it send. */
export interface SchedulerTables {
  readonly classes: number;
  /** A scheduler that has no table has one entry for each class, in order. */
  readonly table: readonly TableEntry[];
  /** InfiniBand's other table, and the flits that it may send while the first waits. */
  readonly priorityTable: readonly TableEntry[];
  readonly priorityLimit: number;
}

export interface SchedulerContext extends SchedulerTables {
  readonly arena: Arena;
  readonly links: number;
}
