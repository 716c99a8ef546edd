/** Where the slotted core's packets wait, and when one may join them. */
import type { Candidates } from "../candidates.js";
import type { Doors } from "../doors.js";
import type { Waiting } from "../slotted/bids.js";
import type { Crossing } from "../slotted/crossing.js";
import type { Decisions } from "../slotted/decisions.js";
import type { Lanes } from "../slotted/lanes.js";
import type { FlowControl } from "../slotted/options.js";
import type { RoutingStep } from "../slotted/routing-step.js";

export type Step = (now: number) => void;

/** What the rest of the core lends to queues that do work of their own. */
export interface QueueTools
  extends
    Pick<RoutingStep, "hasCome" | "routeAhead">,
    Pick<Crossing, "takeFlit" | "release">,
    Decisions,
    Waiting {
  readonly candidates: Candidates;
}

export interface QueueSteps {
  readonly beforeRouting?: Step;
  readonly beforeBids?: Step;
  readonly afterMoves?: Step;
}

export interface Queues {
  /** Room is taken for each flit as it is sent, and not for the whole packet with its head. */
  readonly isFlitByFlit: boolean;
  /** For the head of a packet of this many flits; or flit by flit, for any flit. */
  readonly hasRoom: (lane: number, flits: number, now: number) => boolean;
  /** Told of each packet that joins a lane; and of one that is cut short, with the change in its flits. */
  readonly book?: (lane: number, flits: number, now: number) => void;
  /** Told as each head leaves a lane. */
  readonly unbook?: (lane: number, now: number) => void;
  /** For a lane that sends into an inner one: the lanes whose moving could make room. None if there is room. */
  readonly blockersOf?: (lane: number) => number[];
  /** Of a lane that has no room: it will have, even if no packet leaves it. */
  readonly willHaveRoom?: (lane: number) => boolean;
  /** In flits, for a debugger, where that is not the link's depth. */
  readonly shownDepth?: (lane: number) => number;
  /** In place of the terminals' own, for the heads that bid. */
  readonly doors?: Doors;
  /** Asked before a terminal takes a flit from its lane. If it may, it does. */
  readonly mayEject?: (lane: number, now: number) => boolean;
  readonly steps?: (tools: QueueTools) => QueueSteps;
}

export interface QueueKind {
  /**
   * At the inputs, an output passes one flit a cycle and one packet at a time, and losers wait. At the outputs,
   * each takes all that come.
   */
  readonly side: "input" | "output";
  /** Without them, a packet leaves at once or not at all. */
  readonly hasBuffers: boolean;
  /** Its room is in packets, of any length. */
  readonly countsPackets?: boolean;
  /** A terminal writes the whole of a packet into it in one cycle. */
  readonly loadsAtOnce?: boolean;
  /** It relies on a packet's going on before its tail has come. */
  readonly needsWormhole?: boolean;
  /** The source of a packet that is dropped stops sending it. */
  readonly tearsDown?: boolean;
  /** An entry can hold the firmware's decision while it is not at the front of a lane. */
  readonly keepsDecisions?: boolean;
  /** Each router also has a lane for each output and class. */
  readonly hasInnerLanes?: boolean;
  /** The first is the default. */
  readonly flowControls: readonly FlowControl[];
  create(lanes: Lanes): Queues;
}
