/** An experiment's traffic as a source of packets, with the load, warm-up and window that it leaves out. */
import type { Host } from "../../formats/index.js";
import {
  type Firmware,
  type MeasurementPlan,
  type RouterSettings,
  type TrafficPlan,
  isLossy,
} from "../../network/index.js";
import { type Arena, InputError, counted, grouped } from "../../support/index.js";
import { NO_PEER, type Topology } from "../../topology/index.js";
import type { Experiment, ExperimentInput } from "../schema/experiment.js";
import { flowWorkload } from "../traffic/flow-workload.js";
import { listedWorkload, traceWorkload } from "../traffic/listed.js";
import { machineWorkload, refusePattern } from "../traffic/machine.js";
import { messageWorkload } from "../traffic/messages.js";
import { syntheticOf } from "../traffic/spec.js";
import { syntheticWorkload } from "../traffic/synthetic.js";

export interface Workload
  extends
    TrafficPlan,
    Pick<MeasurementPlan, "warmup" | "cycles" | "drainCycles" | "runLength">,
    Pick<Experiment, "traffic" | "load"> {
  /** The flits of the longest packet. */
  readonly longest: number;
  /** Of a list or a trace: the flits of the packets that are created in the window. */
  readonly measuredFlits?: number;
  /** Of flows, or traffic on a schedule: the mean load that it offers from one cycle up to another. */
  readonly scheduledLoad?: (from: number, to: number) => number;
  /** Of flows that were given no load to scale them: their own. */
  readonly writtenLoad?: number;
  /** Of flows that a load can scale: a third of what the network can carry. Asking spoils the run. */
  readonly usualLoad?: () => number;
  readonly notes: string[];
}

export type Given = RouterSettings &
  ExperimentInput & {
    readonly packetFlits: number;
    /** Where routers split: the least depth that any queue ever has. */
    readonly leastDepth?: number;
  };

function shallowestInput({ depthAt, bufferFlits }: Given, { graph }: Topology): number {
  if (!depthAt) return bufferFlits;
  return graph.inputRouter.reduce(
    (least, router, input) =>
      graph.inputPeer[input] === NO_PEER
        ? least
        : Math.min(least, depthAt(router, input - graph.firstInput[router])),
    Infinity,
  );
}

export function checkBuffers(given: Given, longest: number, topology: Topology): void {
  const { switching, queues = "input" } = given;
  if (queues !== "input" || (switching === "wormhole" && !isLossy(given))) return;
  const depth = given.leastDepth ?? shallowestInput(given, topology);
  if (depth >= longest) return;
  const [what, remedy] = isLossy(given)
    ? ["dropping at the inputs", "back-pressure"]
    : [`${switching} switching`, "wormhole switching"];
  throw new InputError(
    `${what} needs a buffer that holds a whole packet, but buffers hold ${counted(depth, "flit")} and a packet has ${grouped(longest)}; use at least ${longest}, or ${remedy}`,
    [given.bufferDepths === undefined ? "bufferFlits" : "bufferDepths"],
  );
}

export function workloadFor(arena: Arena, given: Given, firmware: Firmware, host: Host): Workload {
  const { traffic } = given;
  const { topology } = firmware;
  const drawn = syntheticOf(traffic);
  if (drawn?.machine) return machineWorkload(arena, drawn.machine, given, topology);
  if (topology.blueprint.roles && drawn && !drawn.flows && !drawn.matrix) refusePattern(topology);
  if (given.messageFlits !== undefined)
    return messageWorkload(arena, given.messageFlits, given, firmware, host);
  if (typeof traffic === "object" && "packets" in traffic)
    return listedWorkload(arena, traffic, given, topology);
  if (typeof traffic === "object" && "trace" in traffic)
    return traceWorkload(arena, traffic, given, topology, host);
  const synthetic = drawn ?? {};
  return synthetic.flows
    ? flowWorkload(arena, synthetic.flows, given, firmware, host)
    : syntheticWorkload(arena, synthetic, given, firmware, host);
}
