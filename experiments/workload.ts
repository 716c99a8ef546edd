/** An experiment's traffic as a source of packets, with the load, warm-up and window that it leaves out. */
import type { Firmware, Plan, RouterSettings } from "../network/index.js";
import { type Arena, InputError, counted, grouped } from "../support/index.js";
import type { Experiment, ExperimentInput } from "./experiment.js";
import type { Host } from "./firmware.js";
import { syntheticOf } from "./traffic-spec.js";
import { listedWorkload, traceWorkload } from "./traffic/listed.js";
import { syntheticWorkload } from "./traffic/synthetic.js";

export { checkTerminal } from "./traffic/demand.js";

export interface Workload
  extends
    Pick<Plan, "source" | "warmup" | "cycles" | "drainCycles" | "settlingCycles">,
    Pick<Experiment, "traffic" | "load"> {
  /** The flits of the longest packet. */
  readonly longest: number;
  /** Of a list or a trace: the flits of the packets that are created in the window. */
  readonly measuredFlits?: number;
  readonly notes: string[];
}

export type Given = RouterSettings & ExperimentInput & { readonly packetFlits: number };

export function checkBuffers(
  { switching, bufferFlits }: Pick<Given, "switching" | "bufferFlits">,
  longest: number,
): void {
  if (switching === "wormhole" || bufferFlits >= longest) return;
  throw new InputError(
    `${switching} switching needs a buffer that holds a whole packet, but buffers hold ${counted(bufferFlits, "flit")} and a packet has ${grouped(longest)}; use at least ${longest}, or wormhole switching`,
    ["bufferFlits"],
  );
}

export function workloadFor(arena: Arena, given: Given, firmware: Firmware, host: Host): Workload {
  const { traffic } = given;
  const { topology } = firmware;
  if (typeof traffic === "object" && "packets" in traffic)
    return listedWorkload(arena, traffic, given, topology);
  if (typeof traffic === "object" && "trace" in traffic)
    return traceWorkload(arena, traffic, given, topology, host);
  return syntheticWorkload(arena, syntheticOf(traffic) ?? {}, given, firmware, host);
}
