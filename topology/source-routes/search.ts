/**
 * The route generator of Aydogan, Stunkel, Aykanat and Abali, "Adaptive Source Routing in Multistage
 * Interconnection Networks". A route is a word for each router crossed, whose bit p permits port p. Every
 * way of choosing must be a shortest path, so a word has to suit each router that the packet may have come
 * to. That set of routers is a *state*. The best route covers the most paths; of equals, the one with the
 * larger word first.
 */
import { ArithmeticError } from "../../isa/index.js";
import { grouped } from "../../support/index.js";
import { type Graph, terminalPeer } from "../graph.js";
import { RouterSearch, upstream } from "../router-search.js";

export const MOST_PORTS = 32;
export const MOST_WORDS = 256;
/** The limit on the search for one destination. */
const MOST_STEPS = 2 ** 21;

/** The rest of a route, from some state. */
export interface Tail {
  readonly paths: number;
  readonly word: number;
  readonly next: Tail | undefined;
}

const ARRIVED: Tail = { paths: 1, word: 0, next: undefined };
const STUCK: Tail = { paths: 0, word: 0, next: undefined };

/** The ports that a word permits, from the highest down. */
export function portsIn(word: number): number[] {
  const ports: number[] = [];
  for (let rest = word; rest !== 0; rest ^= 1 << ports[ports.length - 1])
    ports.push(31 - Math.clz32(rest));
  return ports;
}

export function listWords(tail: Tail): number[] {
  const words: number[] = [];
  for (let rest = tail; rest.next; rest = rest.next) words.push(rest.word);
  return words;
}

/** The shortest paths to one terminal. */
export class RouteSearch {
  /** By router: the channels on a shortest path, or −1 if it has no path. */
  readonly hops: Int32Array;
  /** The ports of each router that lead a step closer. */
  private readonly good: Int32Array;
  private readonly known = new Map<number | string, Tail>();
  private steps = 0;

  constructor(
    private readonly graph: Graph,
    destination: number,
    isUsable: (output: number) => boolean = () => true,
    search = new RouterSearch(upstream(graph)),
  ) {
    const { firstOutput, inputPeer, outputPeer, inputRouter, outputRouter } = graph;
    const exits: number[] = [];
    const terminal = terminalPeer(destination);
    for (let at = outputPeer.indexOf(terminal); at >= 0; at = outputPeer.indexOf(terminal, at + 1))
      if (isUsable(at)) exits.push(outputRouter[at]);
    search.run(exits, (input) => isUsable(inputPeer[input]));
    const hops = (this.hops = search.hops.slice());
    this.good = new Int32Array(graph.routers);
    for (let output = 0; output < outputPeer.length; output++) {
      const router = outputRouter[output];
      const peer = outputPeer[output];
      const isCloser =
        peer < 0
          ? peer === terminal
          : hops[router] > 0 && hops[inputRouter[peer]] === hops[router] - 1;
      if (isCloser && isUsable(output)) this.good[router] |= 1 << (output - firstOutput[router]);
    }
  }

  /** The ports that a word may have in this state. */
  legal(state: readonly number[]): number {
    return state.reduce((ports, router) => ports & this.good[router], -1) >>> 0;
  }

  /** The state that a word leads to, sorted. It is empty after the last word. */
  after(state: readonly number[], word: number): number[] {
    const { firstOutput, outputPeer, inputRouter } = this.graph;
    const reached = new Set<number>();
    for (const port of portsIn(word))
      for (const router of state) {
        const input = outputPeer[firstOutput[router] + port];
        if (input >= 0) reached.add(inputRouter[input]);
      }
    return [...reached].sort((a, b) => a - b);
  }

  /** The best route from a state, which covers no path if its routers share none. Throws an `ArithmeticError` at `MOST_STEPS`. */
  best(state: readonly number[]): Tail {
    if (state.length === 0) return ARRIVED;
    const ports = portsIn(this.legal(state));
    if (ports.length === 0) return STUCK;
    const key = state.length === 1 ? state[0] : state.join();
    let best = this.known.get(key);
    if (!best) this.known.set(key, (best = this.bestWord(state, ports)));
    return best;
  }

  /**
   * Tries words from the largest down. Another port only adds routers to the next state, which cannot help
   * the rest of the route, so what part of a word leads to bounds every word that has that part.
   */
  private bestWord(state: readonly number[], ports: readonly number[]): Tail {
    let best = STUCK;
    const extend = (word: number, count: number, from: number, next: Tail | undefined): void => {
      for (let at = from; at < ports.length; at++) {
        if (next && (count + ports.length - at) * next.paths <= best.paths) return;
        if (++this.steps > MOST_STEPS)
          throw new ArithmeticError(
            `the search for the routes to one terminal is past its limit of ${grouped(MOST_STEPS)} steps; use a smaller network`,
          );
        const wider = word + 2 ** ports[at];
        extend(wider, count + 1, at + 1, this.best(this.after(state, wider)));
      }
      if (next && count * next.paths > best.paths) best = { paths: count * next.paths, word, next };
    };
    extend(0, 0, 0, undefined);
    return best;
  }
}
