import type { SharedBus } from "../allocators/bus.js";
import type { ArbiterName } from "../arbiters/catalogue.js";
import type { MatrixOptions } from "../arbiters/policies.js";
import type { Switching } from "../core.js";
import type { SelectionName } from "../selection/catalogue.js";
import type { MatchingName } from "./matching.js";

export const FLOW_CONTROLS = ["back-pressure", "drop", "retry"] as const;
export type FlowControl = (typeof FLOW_CONTROLS)[number];

export const SLOT_REUSES = ["same-cycle", "next-cycle"] as const;

/** The options that only the slotted core has, besides the kind of its queues. */
export interface QueueSettings {
  /** To the core, retrying is dropping: terminals do the rest. */
  readonly flowControl: FlowControl;
  /** Each of these three sizes is used only by the kinds of queue that have it. */
  readonly bufferPackets: number;
  readonly outputPackets: number;
  readonly centralFlits: number;
  readonly slotReuse: (typeof SLOT_REUSES)[number];
  readonly matching: MatchingName;
}

export interface LaneOptions extends QueueSettings {
  /** The length of the usual packet. */
  readonly packetFlits: number;
  /** The packets that can park at an input. */
  readonly parkingAt?: (router: number, port: number) => number;
  /** Queues on each link: one for each class under back-pressure, and otherwise one. */
  readonly vcs: number;
  readonly bufferFlits: number;
  /** In place of `bufferFlits`, for the queue at an input or an output. */
  readonly depthAt?: (router: number, port: number) => number;
  readonly switching: Switching;
  readonly linkLatency: number;
  readonly routingDelay: number;
  readonly sharedBus: SharedBus;
  readonly holdSwitch?: boolean;
  readonly selection: SelectionName;
  readonly arbiter: ArbiterName;
  readonly arbiterMatrix?: MatrixOptions;
  /** The core counts stalls. */
  readonly stalls?: boolean;
  readonly seed: number;
}

export interface QueueTraits {
  /**
   * At the inputs, an output passes one flit a cycle and one packet at a time, and losers wait. At the outputs,
   * each takes all that come.
   */
  readonly side: "input" | "output";
  /** Without buffers, a packet leaves at once or not at all. */
  readonly hasBuffers: boolean;
  /** A queue's room is counted in packets, of any length. */
  readonly countsPackets?: boolean;
  /** A terminal writes the whole of a packet into a queue in one cycle. */
  readonly loadsAtOnce?: boolean;
  /** The queues rely on a packet's going on before its tail has come. */
  readonly needsWormhole?: boolean;
  /** The source of a packet that is dropped stops sending it. */
  readonly tearsDown?: boolean;
  /** An entry can hold the firmware's decision while it is not at the front of a lane. */
  readonly keepsDecisions?: boolean;
  /** Each router also has a lane for each output and class. */
  readonly hasInnerLanes?: boolean;
  /** The first is the default. */
  readonly flowControls: readonly FlowControl[];
}
