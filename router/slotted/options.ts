import type { SharedBus } from "../allocators/bus.js";
import type { ArbiterName } from "../arbiters/catalogue.js";
import type { MatrixOptions } from "../arbiters/policies.js";
import type { Switching } from "../core.js";
import type { QueuesName } from "../queues/catalogue.js";
import type { SelectionName } from "../selection/catalogue.js";
import type { MatchingName } from "./matching.js";

export const FLOW_CONTROLS = ["back-pressure", "drop", "retry"] as const;
export type FlowControl = (typeof FLOW_CONTROLS)[number];

export const SLOT_REUSES = ["same-cycle", "next-cycle"] as const;

/** The options that only the slotted core has. */
export interface SlottedSettings {
  readonly queues: QueuesName;
  /** To the core, retrying is dropping: terminals do the rest. */
  readonly flowControl: FlowControl;
  /** Each of these three is present with the kind of queue that has it. */
  readonly bufferPackets: number;
  readonly outputPackets: number;
  readonly centralFlits: number;
  readonly slotReuse: (typeof SLOT_REUSES)[number];
  readonly matching: MatchingName;
}

export interface SlottedOptions extends SlottedSettings {
  /** Of the usual packet. */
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
  /** They are to be counted. */
  readonly stalls?: boolean;
  readonly seed: number;
}
