/** Resolves an experiment's flat fields, once, into three records: the routers, the traffic and the measurement. */
import type { Reconfiguring, RouterSettings } from "../../network/index.js";
import { Arena } from "../../support/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { type MeasurementSettings, pickMeasurementFields } from "../schema/fields.js";
import { type Traffic, placeTraffic } from "../traffic/catalogue.js";
import type { ProofDemand } from "../traffic/kind.js";
import { type Loadable, type RunOptions, checkRoom } from "./firmware/loadable.js";
import { planOutages, planSilentFaults } from "./graph/failures.js";
import { planReconfiguration } from "./graph/reconfiguring.js";
import { routerSettings, sizeRouters, trafficOn } from "./routers/settings.js";

export interface ResolvedSettings {
  /** Holds the state of any controller, and then of the run. */
  readonly arena: Arena;
  readonly router: RouterSettings;
  readonly traffic: Traffic;
  readonly measurement: MeasurementSettings;
  /** Only if the network's form can change after cycle 0. */
  readonly reconfiguring?: Reconfiguring;
  /** The least depth that any queue ever has, where routers split. */
  readonly leastDepth?: number;
  readonly footprintBytes: number;
  /** What was chosen for the user, and why. */
  readonly notes: readonly string[];
}

/** Each step needs the one before: the traffic needs the graph, and the buffers need the traffic's longest packet. */
export function resolveSettings(
  input: ExperimentInput,
  programs: readonly Loadable[],
  options: RunOptions,
): ResolvedSettings {
  const [{ topology }] = programs;
  const footprint = (router: RouterSettings): number =>
    Math.max(...programs.map((program) => checkRoom(program, options, router)));

  const usual = routerSettings(input, programs);
  // The graph is built only once it is known to fit.
  footprint(usual);

  const { load, messageFlits } = input;
  const { packetFlits, seed } = usual;
  const measurement = pickMeasurementFields(input);
  const context = { topology, host: options, measurement, load, packetFlits, messageFlits, seed };
  const traffic = placeTraffic(trafficOn(topology, input), context);

  const [sized, notes] = sizeRouters(input, usual, programs, traffic.longest);
  const footprintBytes = footprint(sized);

  const arena = new Arena();
  const {
    depthAt = sized.depthAt,
    windowCycles = input.windowCycles,
    ...reconfigured
  } = planReconfiguration(arena, input, sized, topology);
  return {
    arena,
    router: {
      ...sized,
      depthAt,
      processor: options.processor,
      outages: planOutages(input.faults, topology),
      silentFaults: planSilentFaults(input.faults, topology),
    },
    traffic,
    measurement: { ...measurement, windowCycles },
    ...reconfigured,
    footprintBytes,
    notes,
  };
}

/** All that the verifier needs to know of the routers and the traffic. */
export function proofOptions({ router, traffic }: ResolvedSettings): RouterSettings & ProofDemand {
  return { ...router, ...traffic.proofDemand(router) };
}
