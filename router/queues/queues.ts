/** Where the slotted core's packets wait, and when one may join them. */
import type { Lanes } from "../slotted/lanes.js";
import type { FlowControl } from "../slotted/options.js";

export interface Queues {
  /** Room is taken for each flit as it is sent, and not for the whole packet with its head. */
  readonly isFlitByFlit: boolean;
  /** For the head of a packet of this many flits; or flit by flit, for any flit. */
  readonly hasRoom: (lane: number, flits: number, now: number) => boolean;
  /** Told of each packet that joins a lane; and of one that is cut short, with the change in its flits. */
  readonly book?: (lane: number, flits: number, now: number) => void;
}

export interface QueueKind {
  /**
   * At the inputs, an output passes one flit a cycle and one packet at a time, and losers wait. At the outputs,
   * each takes all that come.
   */
  readonly side: "input" | "output";
  /** Without them, a packet leaves at once or not at all. */
  readonly hasBuffers: boolean;
  /** The source of a packet that is dropped stops sending it. */
  readonly tearsDown?: boolean;
  /** The first is the default. */
  readonly flowControls: readonly FlowControl[];
  create(lanes: Lanes): Queues;
}
