/**
 * Finds the packets that are dropped even in an empty network, because a route brings the head back to a link or a bus
 * that the same packet's tail has not yet left. It needs a proof that every route arrives, so that states have no cycle.
 */
import { Undecidable } from "../../../emulator/index.js";
import { BLOCKS_ITSELF } from "../../../network/index.js";
import { counted } from "../../../support/index.js";
import type { DeliveryFailure } from "../delivery.js";
import { reserveRows } from "../states/columns.js";
import type { Explorer } from "../states/explorer.js";
import { Ordering } from "../states/ordering.js";
import { describeMove, edgesOf, shortestPath } from "../states/paths.js";
import { NO_STATE } from "../states/state-graph.js";

/** A lone packet's timing, in cycles. Each is counted from its head's leaving a router. */
export interface TailTiming {
  readonly flits: number;
  /** The cycles until the head can leave the router of this input, not counting the routing there. */
  readonly hop: (input: number) => number;
  /** A head that comes back to the router's bus, or to the output, any sooner than this is dropped. */
  readonly bus: (router: number) => number;
  readonly link: (output: number) => number;
}

/** The head leaves a state by the first of `edges`, and is back at its router when it has followed them all. */
interface Meeting {
  readonly edges: readonly number[];
  readonly cycles: number;
  /** Where it meets its tail on a link and not on the bus, the edge by which it asks for that link again. */
  readonly again?: number;
}

const MOST_STEPS = 2 ** 28;
/** Bounds on the words of each state's set of the links that lie ahead, and on those of all states' sets. */
const [MOST_WORDS_EACH, MOST_WORDS] = [16, 2 ** 24];

export class SelfBlockingSearch {
  private readonly ordering: Ordering;
  /** By edge: the last search in which some execution offered only its link. With another candidate, a head would take that. */
  private readonly table = { forcedIn: new Int32Array(0) };
  private steps = 0;
  /**
   * For each state, a set of `words` words with a bit for each link or bus that a packet can still take. A search is needed
   * only from an edge whose own bit lies ahead. In a large network links share bits, which costs only a search in vain.
   */
  private ahead = new Int32Array(0);
  private words = 1;

  /** Construct this before exploring, since it listens to the explorer's candidates. */
  constructor(
    private readonly explorer: Explorer,
    private readonly timing: TailTiming,
  ) {
    this.ordering = new Ordering(explorer);
    let isOneLink = true;
    let first = 0;
    explorer.onCandidate = (_, rank, edge) => {
      const { output } = explorer.edges;
      if (rank === 0) first = edge;
      isOneLink = rank === 0 || (isOneLink && output[edge] === output[first]);
      if (!isOneLink || rank !== explorer.firmware.decision[0] - 1) return;
      if (first >= this.table.forcedIn.length) reserveRows(this.table, first + 1);
      this.table.forcedIn[first] = explorer.searches;
    };
  }

  /** For the destination that was explored last: one start of each source whose packets can block themselves. */
  failingStarts(): number[] {
    const { states, edges, starts, stateCount, startCount } = this.explorer;
    this.ordering.update();
    this.findLinksAhead();
    const fails = new Uint8Array(stateCount);
    for (const state of this.ordering.table.order.subarray(0, stateCount)) {
      for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++)
        if (edges.target[edge] !== NO_STATE) fails[state] |= fails[edges.target[edge]];
      fails[state] ||= Number(this.meetingFrom(state) !== undefined);
    }
    const bySource = new Map<number, number>();
    for (let start = startCount - 1; start >= 0; start--)
      if (fails[starts.state[start]]) bySource.set(starts.source[start], start);
    return [...bySource.values()].reverse();
  }

  /** Explains one of the `failingStarts`. */
  explain(start: number): DeliveryFailure {
    const { explorer } = this;
    const { graph, starts, destination, firmware } = explorer;
    const before = shortestPath(explorer, [starts.state[start]], (at) => !!this.meetingFrom(at));
    const meeting = before && this.meetingFrom(before.end);
    if (!meeting) throw new Error("a packet that blocks itself has no way to do so");
    const { edges, cycles, again } = meeting;
    const last = edges[edges.length - 1];
    const { router: from, port, next } = describeMove(explorer, again ?? last);
    const router = again === undefined ? next : from;
    const state = explorer.edges.target[last];
    const held = again === undefined ? "its bus" : `the link of port ${port}`;
    return {
      kind: BLOCKS_ITSELF,
      message: `the packet is back at router ${firmware.topology.nameOf(router)} after ${counted(cycles, "cycle")}, while its own ${this.timing.flits} flits still take up ${held}, so it is dropped even in an empty network`,
      source: starts.source[start],
      destination,
      router,
      inport: explorer.inputOf(state) - graph.firstInput[router],
      ...firmware.placeAt(from, explorer.edges.address[again ?? last]),
      header: explorer.headerOf(state),
      given: [],
      path: [...before.edges, ...edges].map((edge) => describeMove(explorer, edge)),
    };
  }

  /** All the outputs of a bus have the same bit. */
  private bitOf(output: number): number {
    const { outputRouter, firstOutput } = this.explorer.graph;
    const router = outputRouter[output];
    return (this.timing.bus(router) > 0 ? firstOutput[router] : output) % (32 * this.words);
  }

  private findLinksAhead(): void {
    const { graph, states, edges, stateCount } = this.explorer;
    const enough = Math.ceil(graph.outputPeer.length / 32);
    const words = Math.min(enough, MOST_WORDS_EACH, Math.ceil(MOST_WORDS / stateCount));
    this.words = words;
    if (this.ahead.length < stateCount * words) this.ahead = new Int32Array(stateCount * words);
    const ahead = this.ahead.fill(0, 0, stateCount * words);
    const { order } = this.ordering.table;
    for (let at = 0; at < stateCount; at++) {
      const state = order[at];
      const own = state * words;
      for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++) {
        const bit = this.bitOf(edges.output[edge]);
        ahead[own + (bit >> 5)] |= 1 << (bit & 31);
        if (edges.target[edge] === NO_STATE) continue;
        const next = edges.target[edge] * words;
        for (let word = 0; word < words; word++) ahead[own + word] |= ahead[next + word];
      }
    }
  }

  private canComeBack(edge: number): boolean {
    const { target, output } = this.explorer.edges;
    if (target[edge] === NO_STATE) return false;
    const bit = this.bitOf(output[edge]);
    return (this.ahead[target[edge] * this.words + (bit >> 5)] & (1 << (bit & 31))) !== 0;
  }

  private meetingFrom(state: number): Meeting | undefined {
    const { firstEdge } = this.explorer.states;
    for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
      const meeting = this.canComeBack(edge) && this.meetingAfter(edge);
      if (meeting) return meeting;
    }
    return undefined;
  }

  /** Follows the head for as long as the tail could be in its way at the router that it leaves by this edge. */
  private meetingAfter(leaving: number): Meeting | undefined {
    const { explorer, timing, table } = this;
    const { graph, states, edges } = explorer;
    const output = edges.output[leaving];
    const router = graph.outputRouter[output];
    const [bus, link] = [timing.bus(router), timing.link(output)];
    const soonest = new Map<number, number>();
    const trail = [{ edge: leaving, cycles: 0, before: -1 }];
    for (let at = 0; at < trail.length; at++) {
      const state = edges.target[trail[at].edge];
      if (state === NO_STATE) continue;
      if (++this.steps > MOST_STEPS)
        throw new Undecidable(
          "there are too many ways to search for packets that block themselves",
        );
      const input = explorer.inputOf(state);
      const cycles = trail[at].cycles + timing.hop(input) + Math.round(states.meanCycles[state]);
      if (cycles >= (soonest.get(state) ?? Math.max(bus, link))) continue;
      soonest.set(state, cycles);
      if (graph.inputRouter[input] === router) {
        const asksAgain = (edge: number): boolean =>
          edges.output[edge] === output && table.forcedIn[edge] === explorer.searches;
        const again = cycles < bus ? undefined : edgesOf(explorer, state).find(asksAgain);
        if (cycles < bus || again !== undefined) {
          const followed = [];
          for (let step = at; step >= 0; step = trail[step].before) followed.push(trail[step].edge);
          return { edges: followed.reverse(), cycles, again };
        }
      }
      for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++)
        trail.push({ edge, cycles, before: at });
    }
    return undefined;
  }
}
