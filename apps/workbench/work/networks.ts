/** What the page needs to know of networks without building one. */
import { type Network, asPattern, packetList } from "../../../experiments/index.js";
import { InputError } from "../../../support/index.js";
import {
  GRAPH_ID,
  type NetworkSpec,
  TOPOLOGIES,
  type Topology,
  createTopology,
  parseNetworks,
} from "../../../topology/index.js";
import type { Setup } from "./work.js";

export function topologyId(network: Network): string {
  return typeof network === "string" ? network.split(":")[0].trim().toLowerCase() : GRAPH_ID;
}

/** Making a topology builds nothing, so it is quick at any size. */
export function topologyOrProblem(name: string): Topology | string {
  try {
    return createTopology(name);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** What follows a program's `.topology`, if it has one. */
export const topologyLineOf = (source: string): string | undefined =>
  /^[ \t]*\.topology[ \t]+([^;\r\n]*)/im.exec(source)?.[1];

/** The catalogue's topologies that a program's `.topology` names, the default first. */
export function networksNamedIn(source: string): NetworkSpec[] {
  const [list] = (topologyLineOf(source) ?? "").split("/");
  try {
    return parseNetworks(list.toLowerCase()).filter(({ topology }) =>
      TOPOLOGIES.some(({ id }) => id === topology),
    );
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

const UNRECONFIGURED = {
  reconfigure: undefined,
  areaBudget: undefined,
  controller: undefined,
  controllerThreshold: undefined,
  etaWeights: undefined,
};

/** The experiment on another network, without what made sense only on the old one. */
export function movedTo(experiment: Setup, network: Network): Setup {
  if (network === experiment.network) return experiment;
  const moved = {
    ...experiment,
    network,
    faults: undefined,
    reprogram: undefined,
    ...UNRECONFIGURED,
    twins: undefined,
    twinLinks: undefined,
    twinClasses: undefined,
  };
  const { traffic } = experiment;
  const isPattern = asPattern(traffic)?.pattern !== undefined;
  return isPattern ? moved : withTraffic(moved, undefined);
}

/** A list of packets has a window of its own, which would not suit a pattern. */
export function withTraffic(experiment: Setup, traffic: string | undefined): Setup {
  const wasListed = packetList(experiment.traffic) !== undefined;
  return {
    ...experiment,
    traffic,
    ...(wasListed && { warmup: undefined, cycles: undefined }),
    // A machine makes its own load.
    ...(traffic?.startsWith("machine") && { load: undefined }),
  };
}
