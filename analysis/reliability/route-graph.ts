/**
 * All that the real firmware can do with one destination's packets, and for how long it can deliver them.
 *
 * A *node* is one of the verifier's states, or a source. Each of its *moves* leads through a place to another node.
 * Each of its *offers* is the places that one execution names: when all those have failed, the packet is dropped.
 */
import { CANDIDATE } from "../../emulator/index.js";
import { type Image, portOf } from "../../isa/index.js";
import { IntList } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import { Explorer, type ExplorerOptions } from "../verifier/states/explorer.js";
import { Ordering } from "../verifier/states/ordering.js";
import { Mark, NO_STATE } from "../verifier/states/state-graph.js";
import { FOR_EVER } from "./failure-times.js";

/** The first nodes. The states follow, each after those that it leads to, and then the sources. */
const [DELIVERED, ASTRAY, FIRST_STATE] = [0, 1, 2];

export interface RouteGraph {
  /** For each node in turn: the count of its moves, and each one's place and node; then likewise its offers, each a count and places. */
  readonly code: Int32Array;
  readonly firstSource: number;
  readonly nodes: number;
  readonly hasLoop: boolean;
}

export class RouteGraphBuilder extends Explorer {
  private readonly isSource: Uint8Array;
  private readonly ordering = new Ordering(this);
  /** Each is a count and outputs, in order of state. */
  private readonly offers = new IntList();
  /** By state: where its offers are. A state that always faults has none. */
  private offersOf: (number[] | undefined)[] = [];
  private readonly code = new IntList();

  constructor(
    image: Image,
    topology: Topology,
    options: ExplorerOptions,
    private readonly sources: readonly number[],
  ) {
    super(image, topology, options);
    this.isSource = new Uint8Array(topology.terminals);
    for (const source of sources) this.isSource[source] = 1;
  }

  /** Builds the graph with the constants now loaded. The next call overwrites its `code`. */
  find(destination: number): RouteGraph {
    const { ordering, code } = this;
    this.destination = -1;
    this.offers.length = code.length = 0;
    this.offersOf = [];
    this.explore(destination);
    ordering.update();
    const { stateCount, states, edges } = this;
    const { order } = ordering.table;
    const nodeOf = new Int32Array(stateCount);
    for (let at = 0; at < stateCount; at++) nodeOf[order[at]] = FIRST_STATE + at;
    let hasLoop = false;
    for (let at = 0; at < stateCount; at++) {
      const state = order[at];
      code.push(states.firstEdge[state + 1] - states.firstEdge[state]);
      for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++) {
        const node = edges.target[edge] === NO_STATE ? DELIVERED : nodeOf[edges.target[edge]];
        hasLoop ||= node >= FIRST_STATE + at;
        code.push(edges.output[edge]);
        code.push(node);
      }
      this.writeOffers(state);
    }
    this.writeSources(nodeOf);
    const firstSource = FIRST_STATE + stateCount;
    const nodes = firstSource + this.sources.length;
    return { code: code.items.subarray(0, code.length), firstSource, nodes, hasLoop };
  }

  protected override enter(source: number): void {
    if (this.isSource[source]) super.enter(source);
  }

  protected override follow(state: number, firstEdge: number, weight: number): number {
    const { offers } = this;
    const { decision, headers } = this.firmware;
    const firstOutput = this.firstOutputAt(state);
    const start = offers.length;
    offers.push(decision[0]);
    for (let at = 0; at < decision[0]; at++)
      offers.push(
        firstOutput + portOf(decision[1 + at * (CANDIDATE.header + headers) + CANDIDATE.channel]),
      );
    const known = (this.offersOf[state] ??= []);
    if (known.some((other) => this.areSame(other, start))) offers.length = start;
    else known.push(start);
    return super.follow(state, firstEdge, weight);
  }

  private areSame(offer: number, other: number): boolean {
    const { items } = this.offers;
    for (let at = 0; at <= items[offer]; at++)
      if (items[offer + at] !== items[other + at]) return false;
    return true;
  }

  /** An execution that faults is as good as one that offers nothing. */
  private writeOffers(state: number): void {
    const { code } = this;
    const { items } = this.offers;
    const known = this.states.marks[state] & Mark.Faults ? undefined : this.offersOf[state];
    code.push(known?.length ?? 1);
    if (!known) code.push(0);
    else for (const at of known) for (let i = 0; i <= items[at]; i++) code.push(items[at + i]);
  }

  /** A source offers all the routers that it sends to. */
  private writeSources(nodeOf: Int32Array): void {
    const { code, starts, startCount } = this;
    const { firstInjection, injections, inputRouter, outputPeer } = this.graph;
    let start = 0;
    for (const source of this.sources) {
      const placeOf = (link: number): number => outputPeer.length + inputRouter[injections[link]];
      const moves = code.length;
      code.push(0);
      for (; start < startCount && starts.source[start] === source; start++) {
        const state = starts.state[start];
        const hasHeader = state !== NO_STATE;
        code.push(
          hasHeader ? outputPeer.length + this.routerOf(state) : placeOf(firstInjection[source]),
        );
        code.push(hasHeader ? nodeOf[state] : ASTRAY);
        code.items[moves]++;
      }
      code.push(1);
      code.push(firstInjection[source + 1] - firstInjection[source]);
      for (let link = firstInjection[source]; link < firstInjection[source + 1]; link++)
        code.push(placeOf(link));
    }
  }
}

/**
 * Fills in, for each node, the first moment at which no choice delivers (`some`), and the first at which a choice
 * can fail to (`every`). Both rise from 0 until nothing changes, so a loop that works is a choice that fails.
 * Returns the steps taken.
 */
export function propagateFailureTimes(
  { code, nodes, hasLoop }: RouteGraph,
  ends: Int32Array,
  some: Int32Array,
  every: Int32Array,
): number {
  if (hasLoop) for (const moments of [some, every]) moments.fill(0, 0, nodes);
  some[DELIVERED] = every[DELIVERED] = FOR_EVER;
  some[ASTRAY] = every[ASTRAY] = 0;
  for (let steps = code.length; ; steps += code.length) {
    let changes = 0;
    for (let node = FIRST_STATE, at = 0; node < nodes; node++) {
      let best = 0;
      let worst = FOR_EVER;
      for (let moves = code[at++]; moves > 0; moves--) {
        const end = ends[code[at++]];
        const next = code[at++];
        best = Math.max(best, Math.min(end, some[next]));
        // Trouble further on is never met if the way to it has failed by then.
        if (every[next] < end) worst = Math.min(worst, every[next]);
      }
      for (let offers = code[at++]; offers > 0; offers--) {
        let last = 0;
        for (let places = code[at++]; places > 0; places--) last = Math.max(last, ends[code[at++]]);
        worst = Math.min(worst, last);
      }
      changes |= (some[node] ^ best) | (every[node] ^ worst);
      some[node] = best;
      every[node] = worst;
    }
    if (!hasLoop || changes === 0) return steps;
  }
}
