/** What a run gives when it has ended. */
import type { Narrowing } from "../../router/index.js";
import type { Deadlock } from "../deadlock.js";
import type { EventFigures } from "../events/catalogue.js";
import type { NetworkFault } from "../firmware/firmware.js";
import type { PacketCounts } from "../network.js";
import type { ProbeFigures } from "../probes/catalogue.js";
import type { SourceFigures } from "../sources/source.js";
import type { Livelock } from "../terminals/livelock.js";
import type { Resource } from "./bottleneck.js";
import type { Latency, RoundTrip } from "./latency.js";
import type { Inconclusive, RunStatus } from "./verdict.js";

export interface Measurement extends SourceFigures, ProbeFigures, EventFigures {
  readonly status: RunStatus;
  /** Why the run is `inconclusive`, and what would settle it. */
  readonly inconclusive?: Inconclusive;
  /** For a `saturated` or `inconclusive` run: the most that the routes could carry, if that is known exactly. */
  readonly loadBound?: number;
  /** All the cycles that were simulated. */
  readonly cycles: number;
  /** In flits per terminal per cycle. */
  readonly acceptedLoad: number;
  /** In cycles; `null` unless some packet was measured, and the run saw all of the window's packets to their end. */
  readonly meanLatency: number | null;
  /** Channels between routers. */
  readonly meanHops: number | null;
  /** The share of the window's packets that were lost to a fault or for want of room. Latency and hops cover the rest. */
  readonly droppedFraction: number;
  /** Where dropped packets are retried: how often any was, in the whole run. */
  readonly retries?: number;
  /** Present if retries stopped getting packets through. */
  readonly livelock?: Livelock;
  /** Under the `dynamic` matching, in the whole run. */
  readonly narrowing?: Readonly<Narrowing>;
  readonly latency: Latency | null;
  /** For traffic with replies; `null` when `latency` is. */
  readonly roundTrip?: RoundTrip | null;
  /** `measured` counts those created in the window that arrived. */
  readonly packets: PacketCounts & { readonly measured: number };
  /** Instructions per routing decision. */
  readonly meanInstructions: number | null;
  readonly bottleneck: Resource;
  readonly busiestChannel: Resource;
  /** `null` at a fixed routing delay, when no handler is shared. */
  readonly busiestHandler: Resource | null;
  readonly deadlock?: Deadlock;
  readonly fault?: NetworkFault;
}
