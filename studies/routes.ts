/** Routes and permutations, as several studies work them out with no run. */
import { RouteFinder } from "../analysis/index.js";
import { idleFirmware } from "../commands/common.js";
import { DEFAULTS, type ExperimentInput, loadProgram } from "../experiments/index.js";
import { type Firmware, type Walk, createPattern, walk } from "../network/index.js";
import type { SharedBus } from "../router/index.js";
import { upTo } from "../support/index.js";
import { type Graph, createTopology, terminalPeer } from "../topology/index.js";

export function loadFirmware({ network, program }: ExperimentInput): Firmware {
  return idleFirmware({}, loadProgram({ network, program }, {}), {}).firmware;
}

/** The route that takes the firmware's first candidate at every router. */
export function firstRoute(firmware: Firmware, source: number, destination: number): Walk {
  return walk(firmware, source, destination, { choose: () => 0 });
}

/** Every route that the network's own program can give. */
export function routesOn(network: string, sharedBus: SharedBus): RouteFinder {
  const { image, topology } = loadProgram({ network }, {});
  return new RouteFinder(image, topology, { ...DEFAULTS, sharedBus });
}

/** How many paths lead from a source to each terminal, whatever the firmware. The graph must have no cycle. */
export function countPaths(graph: Graph, source: number): number[] {
  const { inputRouter, firstOutput, outputPeer } = graph;
  const counts = Array<number>(graph.terminals).fill(0);
  const follow = (peer: number): void => {
    if (peer < 0) return void counts[terminalPeer(peer)]++;
    const router = inputRouter[peer];
    outputPeer.subarray(firstOutput[router], firstOutput[router + 1]).forEach(follow);
  };
  follow(graph.injections[source]);
  return counts;
}

/** A permutation as a traffic matrix, in which a terminal that it leaves in place sends nothing. */
export function permutationMatrix(pattern: string, network: string): number[][] {
  const topology = createTopology(network);
  const destinationOf = createPattern({ pattern }, topology, 1);
  const terminals = upTo(topology.terminals);
  return terminals.map((source) =>
    terminals.map((to) => Number(to !== source && to === destinationOf(source, 0))),
  );
}

export function* listPermutations(items: readonly number[]): Generator<number[]> {
  if (items.length === 0) yield [];
  for (const [at, item] of items.entries())
    for (const rest of listPermutations(items.toSpliced(at, 1))) yield [item, ...rest];
}
