/** The header that the route generator gives one pair of terminals. It needs no program. */
import { type SourceRoute, findSourceRoute } from "../analysis/index.js";
import {
  type ExperimentInput,
  checkExperiment,
  checkRoomForGraph,
  checkTerminal,
  resolveNetwork,
  planOutages,
  refuseSilent,
  topologyFor,
} from "../experiments/index.js";
import type { Host } from "../formats/index.js";
import { ArithmeticError } from "../isa/index.js";
import { InputError, inField } from "../support/index.js";
import { checkRoutable, injectionsOf, parsePartitions } from "../topology/index.js";

export interface SourceRouteResult extends SourceRoute {
  readonly network: string;
  readonly source: number;
  readonly destination: number;
  /** The words in binary, with a digit for each port, and the first word first. */
  readonly header: string;
}

/** It goes round the faults that are there from the start. Of a source's several links, it takes the first that has a path. */
export function sourceRoute(
  experiment: ExperimentInput,
  source: number,
  destination: number,
  host: Host = {},
): SourceRouteResult {
  const input = checkExperiment(experiment);
  const topology = inField(["network"], () => topologyFor(resolveNetwork(input, host), host));
  checkTerminal(source, topology, ["source"]);
  checkTerminal(destination, topology, ["destination"]);
  refuseSilent(input.faults, "source-route");
  checkRoomForGraph(topology, host);
  const bits = topology.blueprint.portsPerRouter;
  try {
    checkRoutable(topology.routers, 1, bits);
    const { graph } = topology;
    const limits = {
      failed: planOutages(input.faults, topology, true)?.outputs,
      partitions: parsePartitions(input.partitions, topology),
    };
    const links = injectionsOf(graph, source);
    const routes = [...links].map((link) =>
      findSourceRoute(graph, graph.inputRouter[link], destination, limits),
    );
    const route = routes.find(({ paths }) => paths > 0) ?? routes[0];
    const header = route.words.map(({ word }) => word.toString(2).padStart(bits, "0")).join(" ");
    return { network: topology.name, source, destination, header, ...route };
  } catch (error) {
    throw error instanceof ArithmeticError ? new InputError(error.message, ["network"]) : error;
  }
}
