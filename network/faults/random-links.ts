/** Picks links to fail, such that every terminal can still reach every other that it could before. */
import { Arena, RandomStreams } from "../../support/index.js";
import {
  type Graph,
  NO_PEER,
  RouterSearch,
  downstream,
  injectionsOf,
  terminalPeer,
  upstream,
} from "../../topology/index.js";
import { type Outages, returningOutput } from "./outages.js";

export interface Link {
  readonly router: number;
  readonly port: number;
}

/** Each working link between routers, once: a two-way link by its lower-numbered end. */
export function listWorkingLinks({ graph, outputs }: Outages): Link[] {
  const links: Link[] = [];
  graph.outputPeer.forEach((peer, output) => {
    const back = returningOutput(graph, output);
    const router = graph.outputRouter[output];
    if (peer >= 0 && !outputs[output] && (back < 0 || output <= back))
      links.push({ router, port: output - graph.firstOutput[router] });
  });
  return links;
}

/** Gives a test of whether every pair of terminals that could use an output, which has just failed, has another way. */
function createRedundancyTest(graph: Graph, failed: Int32Array): (output: number) => boolean {
  const { firstInput, firstOutput, inputPeer, outputPeer, inputRouter, outputRouter } = graph;
  const [forward, backward] = [downstream, upstream].map((way) => new RouterSearch(way(graph)));
  const works = (output: number): boolean => !failed[output];
  const terminalsAt = (routers: Int32Array, first: Int32Array, peers: Int32Array): Set<number> => {
    const ends = [...routers].flatMap((at) => [...peers.subarray(first[at], first[at + 1])]);
    return new Set(ends.filter((peer) => peer < NO_PEER).map(terminalPeer));
  };
  const receivers = (starts: Iterable<number>): Set<number> =>
    terminalsAt(forward.run(starts, works), firstOutput, outputPeer);

  return (output) => {
    const [from, to] = [outputRouter[output], inputRouter[outputPeer[output]]];
    if (forward.run([from], works, to).includes(to)) return true;
    const beyond = [...receivers([to])];
    const behind = backward.run([from], (input) => works(inputPeer[input]));
    return [...terminalsAt(behind, firstInput, inputPeer)].every((source) => {
      const reached = receivers(injectionsOf(graph, source).map((input) => inputRouter[input]));
      return beyond.every((terminal) => reached.has(terminal));
    });
  };
}

/** Fails up to `count` links in `outages`, and returns them. With one seed, a larger count only adds to a smaller one's links. */
export function failRandomLinks(outages: Outages, count: number, seed: number): Link[] {
  const { graph, outputs } = outages;
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  const canDoWithout = createRedundancyTest(graph, outputs);
  const links = listWorkingLinks(outages);
  const chosen: Link[] = [];
  while (chosen.length < count && links.length > 0) {
    const at = random.below(0, links.length);
    const link = links[at];
    links[at] = links[links.length - 1];
    links.pop();
    const output = graph.firstOutput[link.router] + link.port;
    const both = [output, returningOutput(graph, output)].filter((each) => each >= 0);
    const isSpare = both.every((each) => {
      outputs[each] = 1;
      return canDoWithout(each);
    });
    if (isSpare) chosen.push(link);
    else for (const each of both) outputs[each] = 0;
  }
  return chosen;
}
