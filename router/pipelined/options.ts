import type { SharedBus } from "../allocators/bus.js";
import type { AllocatorName } from "../allocators/catalogue.js";
import type { EgressOptions } from "../arbiters/schedulers/catalogue.js";
import type { ArbiterName } from "../arbiters/catalogue.js";
import type { MatrixOptions } from "../arbiters/policies.js";
import type { VcRange } from "../classes.js";
import type { Switching } from "../core.js";
import type { SelectionName } from "../selection/catalogue.js";

/**
 * How a terminal's requests and replies enter the network.
 *
 * - `separate`: each has a queue, and while a packet from one has no credit, the other may use the link.
 * - `shared`: one packet is sent at a time, and keeps the link until its tail has gone.
 * - `shared-first-vc`: the same, but a packet whose range lacks the virtual channel that was used last must take the first of its range.
 */
export const INJECTIONS = ["separate", "shared", "shared-first-vc"] as const;
export type Injection = (typeof INJECTIONS)[number];

export const BID_PRIORITY_NAMES = [
  "packet",
  "age",
  "front-age",
  "network-age",
  "local-age",
  "hop-count",
  "queue-length",
  "sequence",
] as const;
export type BidPriorityName = (typeof BID_PRIORITY_NAMES)[number];

/** What must be free before a head bids for the switch speculatively: a virtual channel with a credit, any, or nothing. */
export const SPECULATION_CHECKS = ["credit", "vc", "none"] as const;

/** Departures from the usual router. Each is absent unless it is in use. The table of fields says what each means. */
export interface RouterVariants {
  readonly classVcs: string | number;
  readonly keepClass: boolean;
  readonly ejectByClass: boolean;
  readonly randomInjectionVc: boolean;
  readonly bidForAll: boolean;
  readonly vcNeedsCredit: boolean;
  readonly preferEmptyVcs: boolean;
  readonly interleaveVcBids: boolean;
  readonly bidPriority: BidPriorityName;
  readonly priorityDonation: boolean;
  readonly speculationCheck: (typeof SPECULATION_CHECKS)[number];
  readonly piggyback: boolean;
  readonly speculativeAllocator: AllocatorName;
  readonly speculativeIterations: number;
  readonly maskByRequests: boolean;
  readonly booksimTurns: boolean;
  readonly outputFlits: number;
  readonly earlyOccupancy: boolean;
}

export interface PipelinedOptions extends Partial<RouterVariants> {
  readonly vcs: number;
  readonly bufferFlits: number;
  readonly switching: Switching;
  /** The flits of the traffic's longest packet. */
  readonly longestPacket?: number;
  /** For the channels between routers that have no latency of their own. */
  readonly linkLatency: number;
  readonly creditDelay: number;
  readonly injectionCreditDelay: "same" | number;
  readonly waitForTailCredit: boolean;
  readonly vcAllocator: AllocatorName;
  readonly switchAllocator: AllocatorName;
  readonly allocatorIterations: number;
  readonly vcAllocatorIterations: "same" | number;
  readonly inputSpeedup: number;
  readonly outputSpeedup: number;
  readonly internalSpeedup: number;
  readonly speculative: boolean;
  readonly holdSwitch: boolean;
  readonly crossbarDelay: number;
  readonly blockingStages: boolean;
  readonly sharedBus: SharedBus;
  readonly selection: SelectionName;
  /** With `firmware`, an input's virtual channels take turns at its one handler. A number is the delay of wired logic. */
  readonly routingDelay: "firmware" | number;
  /** A head goes on one cycle before its routing ends. */
  readonly lookAhead?: boolean;
  readonly seed: number;
  /** Virtual channels of each port that are kept for replies; 0 if replies share them all. */
  readonly replyVcs?: number;
  /** In place of `replyVcs`: for each kind of request in turn, its own range and then its reply's. They may overlap. */
  readonly vcRanges?: readonly VcRange[];
  /** Present if there are replies. */
  readonly injection?: Injection;
  /** The number of flows, if each has its own queue at a terminal. */
  readonly flowQueues?: number;
  /** In place of the allocators' round robin at the outputs. */
  readonly arbiter?: ArbiterName;
  readonly arbiterMatrix?: MatrixOptions;
  readonly failableOutputs?: readonly number[];
  /** Divides each output link among the classes, in place of the switch allocator. */
  readonly egress?: EgressOptions;
}

/** Whether flits can come out of the switch faster than a link takes them. */
export function hasOutputQueues(options: PipelinedOptions): boolean {
  const { internalSpeedup, outputSpeedup, blockingStages, crossbarDelay } = options;
  return internalSpeedup > 1 || outputSpeedup > 1 || (blockingStages && crossbarDelay > 1);
}

/** Where several flits can leave one input or reach one output together, they do so in the order in which lanes are visited. */
export function dependsOnOrder(options: PipelinedOptions): boolean {
  return options.inputSpeedup > 1 || hasOutputQueues(options) || options.egress !== undefined;
}

/** The switch's ports for each input, and so the most flits that can leave one in a step. */
export function portsPerInput({ vcs, inputSpeedup, egress }: PipelinedOptions): number {
  return egress ? vcs : Math.min(inputSpeedup, vcs);
}

/** Whether heads' bids for virtual channels need the slower, general way. */
export function hasRankedBids(options: PipelinedOptions): boolean {
  const { bidForAll, preferEmptyVcs, interleaveVcBids, bidPriority } = options;
  const ofSpeculation = options.speculationCheck ?? options.piggyback;
  return [bidForAll, preferEmptyVcs, interleaveVcBids, bidPriority, ofSpeculation].some(Boolean);
}

/** Whether the core notes things about a packet beside its record, where other threads would not see them. */
export function keepsNotes({ keepClass, earlyOccupancy, bidPriority }: PipelinedOptions): boolean {
  return [keepClass, earlyOccupancy, bidPriority].some(Boolean);
}
