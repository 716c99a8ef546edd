/** What a run gives when it has ended. */
import type { Narrowing } from "../../router/index.js";
import type { Deadlock } from "../deadlock.js";
import type { ChangeReport } from "../events/reprogramming.js";
import type { NetworkFault } from "../firmware/firmware.js";
import type { MachineFigures } from "../memory/meter.js";
import type { PacketCounts } from "../network.js";
import type { Resource } from "../probes/bottleneck.js";
import type { ExtraFigures } from "../probes/extras.js";
import type { Latency, RoundTrip } from "../probes/latency.js";
import type { FormReport } from "../reconfiguration/reconfiguration.js";
import type { Livelock } from "../terminals/livelock.js";
import type { Inconclusive } from "./verdict.js";

export type RunStatus =
  "ok" | "saturated" | "inconclusive" | "incomplete" | "deadlocked" | "faulted";

export interface Measurement extends ExtraFigures {
  readonly status: RunStatus;
  /** If that is the status: why, and what would settle it. */
  readonly inconclusive?: Inconclusive;
  /** Of a run that is `saturated` or `inconclusive`: the most that the routes could carry, if that is known exactly. */
  readonly loadBound?: number;
  /** All that were simulated. */
  readonly cycles: number;
  /** In flits per terminal per cycle. */
  readonly acceptedLoad: number;
  /** In cycles; `null` unless some packet was measured, and the run saw all of the window's packets to their end. */
  readonly meanLatency: number | null;
  /** Channels between routers. */
  readonly meanHops: number | null;
  /** Of the window's packets, those that were lost to a fault or for want of room. Latency and hops are of the rest. */
  readonly droppedFraction: number;
  /** Where dropped packets are retried: how often any was, in the whole run. */
  readonly retries?: number;
  /** Where retries got nowhere. */
  readonly livelock?: Livelock;
  /** Under the `dynamic` matching, in the whole run. */
  readonly narrowing?: Readonly<Narrowing>;
  readonly latency: Latency | null;
  /** For traffic with replies; `null` when `latency` is. */
  readonly roundTrip?: RoundTrip | null;
  /** For traffic in batches: the cycles that each took, of those that were completed. */
  readonly batchCycles?: readonly number[];
  /** For traffic of processors and memories. */
  readonly machine?: MachineFigures;
  /** `measured` counts those created in the window that arrived. */
  readonly packets: PacketCounts & { readonly measured: number };
  /** For each router visited. */
  readonly meanInstructions: number | null;
  /** The resource that was nearest to its limit. */
  readonly bottleneck: Resource;
  readonly busiestChannel: Resource;
  /** `null` at a fixed routing delay, when no handler is shared. */
  readonly busiestHandler: Resource | null;
  readonly deadlock?: Deadlock;
  readonly fault?: NetworkFault;
  readonly reprogramming?: readonly ChangeReport[];
  /** For a network that can be reconfigured. */
  readonly reconfiguration?: FormReport;
}
