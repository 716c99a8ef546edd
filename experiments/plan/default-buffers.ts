/** The depth of the pipelined core's buffers, where an experiment leaves it out. */
import { depthToCover, longestLoop } from "../../router/index.js";
import { LIMITS } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import type { Given } from "./workload.js";

/**
 * Deepens the usual buffers if they do not cover some link's credit loop for packets of `longest` flits. This builds the
 * graph, so the network must already be known to fit in memory.
 */
export function coveringCredits<Settings extends Given>(
  input: ExperimentInput,
  settings: Settings,
  topology: Topology,
  longest = settings.packetFlits,
): Settings {
  if (input.bufferFlits !== undefined || settings.core === "slotted") return settings;
  const loop = longestLoop(topology.graph, settings);
  // A packet that must fit in a buffer, and would not fit in that of wormhole switching, is left to be refused. Sizing
  // buffers by it in silence would give one switching mode far more storage than another that it is compared with.
  const fits = longest <= Math.max(settings.bufferFlits, loop);
  const depth = fits ? depthToCover(loop, settings.switching, longest) : loop;
  if (depth <= settings.bufferFlits) return settings;
  return { ...settings, bufferFlits: Math.min(depth, LIMITS.flits) };
}
