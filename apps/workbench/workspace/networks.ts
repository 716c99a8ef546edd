/** What the page needs to know of networks without building one. */
import {
  type Network,
  asPattern,
  fieldsInGroup,
  packetList,
  withoutFields,
} from "../../../experiments/index.js";
import { InputError, attempt, unlessRefused } from "../../../support/index.js";
import {
  GRAPH_ID,
  type NetworkSpec,
  TOPOLOGIES,
  type Topology,
  createTopology,
  parseNetworks,
} from "../../../topology/index.js";
import type { EditableExperiment } from "./workspace.js";

export function topologyId(network: Network): string {
  return typeof network === "string" ? network.split(":")[0].trim().toLowerCase() : GRAPH_ID;
}

/** Making a topology builds nothing, so it is quick at any size. */
export function topologyOrProblem(name: string): Topology | string {
  const topology = attempt(() => createTopology(name));
  return topology instanceof InputError ? topology.message : topology;
}

/** What follows a program's `.topology`, if it has one. */
export const findTopologyLine = (source: string): string | undefined =>
  /^[ \t]*\.topology[ \t]+([^;\r\n]*)/im.exec(source)?.[1];

/** The catalogue's topologies that a program's `.topology` names, the default first. */
export function networksNamedIn(source: string): NetworkSpec[] {
  const [list] = (findTopologyLine(source) ?? "").split("/");
  const named = unlessRefused(() => parseNetworks(list.toLowerCase())) ?? [];
  return named.filter(({ topology }) => TOPOLOGIES.some(({ id }) => id === topology));
}

/** The experiment on another network, without what made sense only on the old one. */
export function movedTo(experiment: EditableExperiment, network: Network): EditableExperiment {
  if (network === experiment.network) return experiment;
  const moved = {
    ...experiment,
    network,
    faults: undefined,
    reprogram: undefined,
    reconfigure: undefined,
    etaWeights: undefined,
    ...withoutFields([...fieldsInGroup("reconfiguration"), ...fieldsInGroup("twins")]),
  };
  return asPattern(experiment.traffic)?.pattern === undefined ? withTraffic(moved) : moved;
}

/** A list of packets has a window of its own, which would not suit a pattern. */
export function withTraffic(experiment: EditableExperiment, traffic?: string): EditableExperiment {
  const wasListed = packetList(experiment.traffic) !== undefined;
  return {
    ...experiment,
    traffic,
    ...(wasListed && { warmup: undefined, cycles: undefined }),
    // A machine makes its own load.
    ...(traffic?.startsWith("machine") && { load: undefined }),
  };
}
