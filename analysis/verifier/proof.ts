/** What a proof is given, and what it finds. */
import type { Image } from "../../isa/index.js";
import type { RouterSettings, Shares } from "../../network/index.js";
import type { SharedBus } from "../../router/index.js";
import type { Topology } from "../../topology/index.js";
import type { CycleStep, DeadlockVerdict } from "./deadlock/deadlock.js";
import type { DeliveryFailure } from "./delivery.js";
import type { Cost } from "./metrics/cost.js";
import type { LoadTotals, Throughput } from "./metrics/loads.js";
import type { RouteFigures } from "./metrics/routes.js";
import type { Workers } from "./parallel.js";
import type { ExplorerOptions } from "./states/explorer.js";

export interface LoadedProgram {
  readonly image: Image;
  readonly topology: Topology;
}

/** One pass over the destinations, as a worker is told of it. */
export type Pass = { readonly of?: "requests" | "replies" } & (
  | { readonly pass: "survey" | "escapes" }
  | { readonly pass: "shared channels"; readonly usesEscapes: boolean }
);

export interface ProofOptions extends ExplorerOptions, Pick<RouterSettings, "flowControl"> {
  readonly shares: Shares;
  /** The shares of packets, where their mean length differs from pair to pair. `shares` are then of flits. */
  readonly packetShares?: Shares;
  readonly packetFlits: number;
  readonly sharedBus: SharedBus;
  /** The executions after which to give up. */
  readonly budget?: number;
  /** By default a large proof tries sets of packets first. With `sets`, it throws if they fail. */
  readonly by?: "pairs" | "sets";
  /** How long sets may take over each exact figure, before it is sampled instead. */
  readonly figureSteps?: number;
  /** How long to go on listing the escape channels' dependencies. */
  readonly listingSteps?: number;
  /** The traffic's replies, for `proveWithReplies`. `flits` is their mean length. */
  readonly replies?: {
    readonly flits: number;
    readonly sharesVcs: boolean;
    /** A terminal's reply can wait behind its own request, where they enter the network. */
    readonly sharesEntry?: boolean;
    /** The same, at a terminal that has room for any number of replies, so that no cycle passes through it. */
    readonly sharesQueue?: boolean;
  };
  /** The loads of other traffic, which this adds to. */
  readonly totals?: LoadTotals;
  /** Workers compute their parts with `partsOfPass`. Their executions do not count against `budget`. */
  readonly workers?: Workers<Pass>;
}

export interface ReplyVerdict {
  readonly sharesVcs: boolean;
  /** Present if the proof assumes that a terminal can hold all the replies that wait behind its own request. */
  readonly sharesQueue?: true;
  /** Whose failures or cycle the proof shows, if it has any. */
  readonly failing?: "requests" | "replies" | "both";
}

export type ValueRange = readonly [low: number, high: number];

/** The figures that are not exact. Those of `maxHops` and `detour` are certain, and the rest have 95% confidence. */
export interface Estimates {
  readonly meanHops?: ValueRange;
  readonly maxHops?: ValueRange;
  /** The most hops by which any route is longer than a shortest path. */
  readonly detour?: ValueRange;
  readonly meanInstructions?: ValueRange;
  readonly bound?: ValueRange;
  readonly channelBound?: ValueRange;
  readonly handlerBound?: ValueRange;
}

type Unknown<Figures> = { readonly [Key in keyof Figures]: Figures[Key] | null };

/** When the search is `undecided`, whatever needed all of it is `null`. */
export interface Proof extends Unknown<RouteFigures>, Unknown<DeadlockVerdict> {
  /** The ordered pairs that can fail. An undecided search gives those found so far, or `null` for none. */
  readonly undelivered: number | null;
  /** The first 4,096 of them. */
  readonly undeliveredPairs: readonly (readonly [source: number, destination: number])[];
  readonly failures: readonly DeliveryFailure[];
  readonly cost: Cost | null;
  /** `null` unless every packet is delivered. */
  readonly throughput: Throughput | null;
  /** Whether every value of a `.state`, or every outcome of a comparison with `OCC`, was tried. Some may never come. */
  readonly supposes: Readonly<Record<"occupancy" | "state", boolean>>;
  readonly states: number;
  readonly estimates?: Estimates;
  /** Why the search stopped short. */
  readonly undecided?: string;
  /** Present if replies were tried too. */
  readonly replies?: ReplyVerdict;
  /** Present where dropped packets are retried: whether some packet must always get through. */
  readonly livelockFree?: boolean;
  /** If not, a cycle in which each packet can be dropped for the next. */
  readonly livelock?: readonly CycleStep[];
}

/** Every route arrives, and nothing can deadlock. A run may still lose packets in other ways, such as by its flow control. */
export const routesHold = (proof: Pick<Proof, "undelivered" | "deadlockFree">): boolean =>
  proof.undelivered === 0 && proof.deadlockFree === true;
