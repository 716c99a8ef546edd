/** Picks links to fail, such that every terminal can still reach every other that it could before. */
import { Arena, RandomStreams } from "../../support/index.js";
import { type Graph, NO_PEER, injectionsOf, terminalPeer } from "../../topology/index.js";
import { type Outages, returningOutput } from "./outages.js";

export interface Link {
  readonly router: number;
  readonly port: number;
}

/** Each working link between routers, once: a two-way link by its lower-numbered end. */
export function linksOf({ graph, outputs }: Outages): Link[] {
  const links: Link[] = [];
  graph.outputPeer.forEach((peer, output) => {
    const back = returningOutput(graph, output);
    const router = graph.outputRouter[output];
    if (peer >= 0 && !outputs[output] && (back < 0 || output <= back))
      links.push({ router, port: output - graph.firstOutput[router] });
  });
  return links;
}

class Reach {
  private readonly seenIn: Int32Array;
  private searches = 0;

  constructor(
    private readonly graph: Graph,
    private readonly failed: Int32Array,
  ) {
    this.seenIn = new Int32Array(graph.routers);
  }

  /** The routers that can be reached from `starts`, or that can reach them; in order of distance, up to `goal`. */
  search(starts: readonly number[], isBackward: boolean, goal = -1): number[] {
    const { graph, failed, seenIn } = this;
    const [first, peers, owners] = isBackward
      ? [graph.firstInput, graph.inputPeer, graph.outputRouter]
      : [graph.firstOutput, graph.outputPeer, graph.inputRouter];
    const found = [...new Set(starts)];
    const search = ++this.searches;
    for (const start of found) seenIn[start] = search;
    for (let at = 0; at < found.length && found[found.length - 1] !== goal; at++) {
      for (let port = first[found[at]]; port < first[found[at] + 1]; port++) {
        const peer = peers[port];
        if (peer < 0 || failed[isBackward ? peer : port] || seenIn[owners[peer]] === search)
          continue;
        seenIn[owners[peer]] = search;
        if (found.push(owners[peer]) && owners[peer] === goal) break;
      }
    }
    return found;
  }

  /** Those that send at any of these routers, or that receive there. */
  terminalsAt(routers: readonly number[], areSenders: boolean): Set<number> {
    const { graph } = this;
    const [first, peers] = areSenders
      ? [graph.firstInput, graph.inputPeer]
      : [graph.firstOutput, graph.outputPeer];
    const ends = routers.flatMap((router) => [...peers.subarray(first[router], first[router + 1])]);
    return new Set(ends.filter((peer) => peer < NO_PEER).map(terminalPeer));
  }

  /** Whether every pair of terminals that could use this output, which has just failed, has another way. */
  canDoWithout(output: number): boolean {
    const { graph } = this;
    const [from, to] = [graph.outputRouter[output], graph.inputRouter[graph.outputPeer[output]]];
    if (this.search([from], false, to).at(-1) === to) return true;
    const beyond = [...this.terminalsAt(this.search([to], false), false)];
    return [...this.terminalsAt(this.search([from], true), true)].every((source) => {
      const inputs = injectionsOf(graph, source);
      const reached = this.terminalsAt(
        this.search(
          [...inputs].map((input) => graph.inputRouter[input]),
          false,
        ),
        false,
      );
      return beyond.every((terminal) => reached.has(terminal));
    });
  }
}

/** Up to `count` of them, which it applies to `outages`. With one seed, a larger count only adds to a smaller one's. */
export function failRandomLinks(outages: Outages, count: number, seed: number): Link[] {
  const { graph, outputs } = outages;
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  const reach = new Reach(graph, outputs);
  const links = linksOf(outages);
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
      return reach.canDoWithout(each);
    });
    if (isSpare) chosen.push(link);
    else for (const each of both) outputs[each] = 0;
  }
  return chosen;
}
