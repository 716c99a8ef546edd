/** Who gets one resource, such as an output. Requesters and resources are numbered through the whole network. */
import type { Arena } from "../../support/index.js";

export interface Arbiter {
  /** The lowest wins, and the lowest-numbered of those that tie. It is asked only where there is a contest. */
  readonly rank: (requester: number, resource: number) => number;
  /** Told of every grant, contested or not. */
  readonly granted?: (requester: number, resource: number) => void;
}

export interface ArbiterContext {
  readonly arena: Arena;
  readonly seed: number;
  readonly requesters: number;
  readonly resources: number;
  /** The cycle in which the requester's packet was created. */
  readonly createdAt: (requester: number) => number;
  readonly priorityOf: (requester: number) => number;
}
