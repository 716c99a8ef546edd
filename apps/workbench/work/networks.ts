/** What the page needs to know of networks without building one. */
import type { Network } from "../../../experiments/index.js";
import { InputError } from "../../../support/index.js";
import { GRAPH_ID, type NetworkSpec, TOPOLOGIES, parseNetworks } from "../../../topology/index.js";
import type { Setup } from "./work.js";

export function topologyId(network: Network): string {
  return typeof network === "string" ? network.split(":")[0].trim().toLowerCase() : GRAPH_ID;
}

/** The catalogue's topologies that a program's `.topology` names, the default first. */
export function networksNamedIn(source: string): NetworkSpec[] {
  const list = /^[ \t]*\.topology[ \t]+([^;/\n]*)/im.exec(source)?.[1] ?? "";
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
  };
  return typeof experiment.traffic === "object" ? withTraffic(moved, undefined) : moved;
}

/** A list of packets has a window of its own, which would not suit a pattern. */
export function withTraffic(experiment: Setup, traffic: string | undefined): Setup {
  const wasListed = typeof experiment.traffic === "object" && "packets" in experiment.traffic;
  return { ...experiment, traffic, ...(wasListed && { warmup: undefined, cycles: undefined }) };
}
