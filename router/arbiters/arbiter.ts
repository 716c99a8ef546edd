/** Who gets one resource, such as an output. Requesters and resources are numbered through the whole network. */
import type { Arena, RandomStreams } from "../../support/index.js";
import type { ArbiterCommand, MatrixOptions } from "./policies.js";

export interface Arbiter {
  /** The lowest wins, and the lowest-numbered of those that tie. It need not be asked where there is no contest. */
  readonly rank: (requester: number, resource: number) => number;
  /** Told of every grant, contested or not. */
  readonly granted?: (requester: number, resource: number) => void;
  /** The part of the rank that is the packet's own. An input that can put only one packet forward picks the lowest. */
  readonly packetRank?: (requester: number) => number;
  /** Applies a command to all the arbiter's resources, between cycles. */
  readonly obey?: (command: ArbiterCommand) => void;
}

/** Both times are in cycles. */
export interface RequestTimes {
  /** When the requester's packet could first bid. */
  readonly askedAt: (requester: number) => number;
  /** When the resource had finished with its latest flit. */
  readonly freeSince: (resource: number) => number;
}

export interface ArbiterContext {
  /** Only the slotted core has these. */
  readonly times?: RequestTimes;
  readonly arena: Arena;
  readonly streams: (count: number) => RandomStreams;
  /** A requester is a lane: number `input × vcs + vc`. */
  readonly requesters: number;
  readonly vcs: number;
  readonly resources: number;
  /** How many inputs the resource's router has. */
  readonly portsAt: (resource: number) => number;
  /** The requester's input, among its router's. */
  readonly portOf: (requester: number) => number;
  /** The number of the requester's packet. */
  readonly packetOf: (requester: number) => number;
  /** The cycle in which the requester's packet was created. */
  readonly createdAt: (requester: number) => number;
  /** The priority of the requester's packet. A larger one is more urgent. */
  readonly priorityOf: (requester: number) => number;
  readonly matrix?: MatrixOptions;
}
