/** Everything that decides the results of a run. `Simulation` carries it out. */
import type { FirmwareChange } from "./events/reprogramming.js";
import type { Firmware } from "./firmware/firmware.js";
import type { LatencyStart } from "./measurement/latency.js";
import type { RunLength } from "./measurement/run-length.js";
import type { EndlessTraffic } from "./measurement/verdict.js";
import type { ProbeSwitches } from "./probes/catalogue.js";
import type { Reconfiguring } from "./reconfiguration/reconfiguration.js";
import type { RouterSettings } from "./settings.js";
import type { Labels } from "./sources/labels.js";
import type { Source } from "./sources/source.js";

export interface TrafficPlan {
  readonly source: Source;
  /** The traffic's flows, priorities and deadlines, if it has any. */
  readonly labels?: Labels;
  /** The packets in each message, if the source creates messages. */
  readonly messagePackets?: number;
  /** Describes traffic that never runs out. Absent for a fixed number of packets. */
  readonly endless?: EndlessTraffic;
}

/** Which cycles are measured, and by which optional probes. */
export interface MeasurementPlan extends ProbeSwitches {
  /** `warmup` and `cycles` give the first measured window. Only a plan with a `runLength` can move it. */
  readonly warmup: number;
  readonly cycles: number;
  /** The longest drain after the window. Absent for a list of packets, which cannot saturate and is run to its end. */
  readonly drainCycles?: number;
  readonly runLength?: RunLength;
  readonly latencyFrom?: LatencyStart;
}

export interface Plan {
  readonly firmware: Firmware;
  /** Firmware that is loaded later, in order of cycle. */
  readonly changes: readonly FirmwareChange[];
  readonly reconfiguring?: Reconfiguring;
  readonly router: RouterSettings;
  readonly traffic: TrafficPlan;
  readonly measurement: MeasurementPlan;
}
