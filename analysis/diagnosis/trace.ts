/**
 * Kim and Cho's procedure, in "Efficient Fault Diagnosis of Stuck-at-Faults in Multistage Interconnection Networks". Where
 * each pair has one path through 2×2 switches, a packet's source and the terminal that it reached give the path it took.
 */
import type { JamPosition } from "../../network/index.js";
import { type Graph, NO_PEER, terminalPeer } from "../../topology/index.js";
import type { Jams, PacketOutcomes, Pair } from "./packet-outcomes.js";

/** For each output that a source can reach, the input by which it comes to it. Nothing if there are two ways to one router. */
function buildPathTree(graph: Graph, source: number): Map<number, number> | undefined {
  const tree = new Map<number, number>();
  const inputs = [graph.injections[source]];
  for (const input of inputs) {
    const first = graph.firstOutput[graph.inputRouter[input]];
    if (tree.has(first)) return undefined;
    for (const output of [first, first + 1]) {
      tree.set(output, input);
      if (graph.outputPeer[output] >= 0) inputs.push(graph.outputPeer[output]);
    }
  }
  return tree;
}

/** Every router is 2×2, and there is just one path from each terminal to each. */
export function isTraceable(graph: Graph): boolean {
  const { firstInput, firstOutput, firstInjection, inputPeer, outputPeer, terminals } = graph;
  return (
    [firstInput, firstOutput].every((firsts) => firsts.every((at, router) => at === 2 * router)) &&
    [inputPeer, outputPeer].every((peers) => !peers.includes(NO_PEER)) &&
    firstInjection.every((at, terminal) => at === terminal) &&
    outputPeer.length - graph.channels === terminals &&
    // A tree of N − 1 such routers has N leaves. The two sources at one router have the same tree.
    graph.injections.every(
      (input, source) =>
        (input % 2 === 1 && inputPeer[input - 1] < NO_PEER) ||
        buildPathTree(graph, source)?.size === 2 * (terminals - 1),
    )
  );
}

/** Two permutations: one asks every switch to be straight, and the other to be crossed. */
export function twoRounds(graph: Graph): Pair[] {
  return [0, 1].flatMap((crossing) =>
    [...graph.injections].map((first, source) => {
      let peer = first;
      while (peer >= 0) peer = graph.outputPeer[peer ^ crossing];
      return { source, destination: terminalPeer(peer) };
    }),
  );
}

/** Each switch at which the port that was taken is not the one that firmware asks for. The graph must be traceable. */
export function traceJams(outcomes: PacketOutcomes, pair: Pair, arrived: number): Jams {
  const { graph } = outcomes;
  const tree = buildPathTree(graph, pair.source);
  const path: [input: number, output: number][] = [];
  for (let output = graph.outputPeer.indexOf(terminalPeer(arrived)); output >= 0;) {
    const input = tree?.get(output) ?? 0;
    path.unshift([input, output]);
    output = graph.inputPeer[input];
  }
  const jams = new Map<number, JamPosition>();
  let { turns } = outcomes.of(pair);
  for (const [input, output] of path) {
    if (turns.some(([from, to]) => from === input && to === output)) continue;
    jams.set(graph.inputRouter[input], input === output ? "straight" : "crossed");
    ({ turns } = outcomes.of(pair, jams));
  }
  return jams;
}
