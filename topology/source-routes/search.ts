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

export const MOST_PORTS = 32;
export const MOST_WORDS = 256;
/** For one destination. */
const MOST_STEPS = 2 ** 21;

/** The rest of a route, from some state. */
export interface Tail {
  readonly paths: number;
  readonly word: number;
  readonly next: Tail | undefined;
}

const ARRIVED: Tail = { paths: 1, word: 0, next: undefined };
const STUCK: Tail = { paths: 0, word: 0, next: undefined };

/** From the highest down. */
export function portsIn(word: number): number[] {
  const ports: number[] = [];
  for (let rest = word; rest !== 0; rest ^= 1 << ports[ports.length - 1])
    ports.push(31 - Math.clz32(rest));
  return ports;
}

export function wordsOf(tail: Tail): number[] {
  const words: number[] = [];
  for (let rest = tail; rest.next; rest = rest.next) words.push(rest.word);
  return words;
}

/** The shortest paths to one terminal. */
export class RouteSearch {
  /** The routers that a packet crosses from each, itself included; 0 if it has no path. */
  readonly lengths: Int32Array;
  /** The ports of each router that lead a step closer. */
  private readonly good: Int32Array;
  private readonly known = new Map<number | string, Tail>();
  private steps = 0;

  constructor(
    private readonly graph: Graph,
    destination: number,
    isUsable: (output: number) => boolean = () => true,
  ) {
    const { firstInput, firstOutput, inputPeer, outputPeer, outputRouter } = graph;
    const lengths = (this.lengths = new Int32Array(graph.routers));
    this.good = new Int32Array(graph.routers);
    const queue: number[] = [];
    const reach = (output: number, length: number): void => {
      if (output < 0 || !isUsable(output)) return;
      const router = outputRouter[output];
      if (lengths[router] === 0) {
        lengths[router] = length;
        queue.push(router);
      }
      if (lengths[router] === length) this.good[router] |= 1 << (output - firstOutput[router]);
    };
    const peer = terminalPeer(destination);
    for (let at = outputPeer.indexOf(peer); at >= 0; at = outputPeer.indexOf(peer, at + 1))
      reach(at, 1);
    for (const router of queue)
      for (let input = firstInput[router]; input < firstInput[router + 1]; input++)
        reach(inputPeer[input], lengths[router] + 1);
  }

  /** The ports that a word may have in this state. */
  legal(state: readonly number[]): number {
    return state.reduce((ports, router) => ports & this.good[router], -1) >>> 0;
  }

  /** In order. It is empty after the last word. */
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

  /** It covers no path if the routers have none in common. Throws an `ArithmeticError` at the limit on work. */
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
