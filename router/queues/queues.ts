/** Where the slotted core's packets wait, and when one may join them. */
import type { EjectionAdmission } from "../admission.js";
import type { Step } from "../cycle-loop.js";
import type { Decisions } from "../slotted/decisions.js";
import type { Lanes } from "../slotted/lanes.js";
import type { QueueTraits } from "../slotted/options.js";
import type { RoutingStep } from "../slotted/routing-step.js";

/** For queues that move flits themselves. */
export interface FlitRemoval {
  /** Takes one flit out of a lane, and says whether it was the tail. */
  readonly takeFlit: (lane: number) => boolean;
  /** Takes the front packet off a lane, once its tail has gone. */
  readonly release: (lane: number) => void;
}

/** What the rest of the core lends to queues that do work of their own. */
export type CoreServices = Pick<RoutingStep, "hasCome" | "routeAhead"> & FlitRemoval & Decisions;

export interface QueueSteps {
  readonly beforeRouting?: Step;
  readonly beforeBids?: Step;
  readonly afterMoves?: Step;
}

export interface Queues {
  /** Room is taken for each flit as it is sent, and not for the whole packet with its head. */
  readonly isFlitByFlit: boolean;
  /** Whether the head of a packet of this many flits fits in the lane; with `isFlitByFlit`, whether any one flit does. */
  readonly hasRoom: (lane: number, flits: number, now: number) => boolean;
  /** Told of each packet that joins a lane; and of one that is cut short, with the change in its flits. */
  readonly book?: (lane: number, flits: number, now: number) => void;
  /** Told as each head leaves a lane. */
  readonly unbook?: (lane: number, now: number) => void;
  /** For a lane that sends into an inner one: the lanes whose moving could make room. None if there is room. */
  readonly innerBlockers?: (lane: number) => number[];
  /** Whether a full lane will have room again even if no packet leaves it. */
  readonly willHaveRoom?: (lane: number) => boolean;
  /** The depth in flits that a debugger shows, where that is not the link's depth. */
  readonly shownDepth?: (lane: number) => number;
  /** Replaces the terminals' own admission control, for the heads that bid. */
  readonly admission?: EjectionAdmission;
  /** Asked before a terminal takes a flit from its lane. If it may, it does. */
  readonly mayEject?: (lane: number, now: number) => boolean;
  readonly steps?: (tools: CoreServices) => QueueSteps;
}

export interface QueueKind extends QueueTraits {
  create(lanes: Lanes): Queues;
}
