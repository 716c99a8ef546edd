/**
 * All that can become of one packet, over every choice that firmware and the routers have.
 *
 * A *part* is a link between routers, or a router. Links are numbered first.
 */
import type { Image } from "../../isa/index.js";
import {
  type JamPosition,
  NO_PORT,
  Outages,
  type SilentFault,
  forcePort,
  hasChannels,
  jammedPort,
  listWorkingLinks,
  listFailedOutputs,
} from "../../network/index.js";
import { upTo } from "../../support/index.js";
import { type Topology, terminalPeer } from "../../topology/index.js";
import { Explorer, type ExplorerOptions } from "../verifier/states/explorer.js";
import { edgesOf } from "../verifier/states/paths.js";
import { Mark, NO_STATE } from "../verifier/states/state-graph.js";

export type Fault = Omit<SilentFault, "cycle">;
/** The position of each jammed router. */
export type Jams = ReadonlyMap<number, JamPosition>;

export interface Pair {
  readonly source: number;
  readonly destination: number;
}

export interface PacketOutcome {
  /** The terminals that may accept it, and `null` if it may be lost. */
  readonly ends: ReadonlySet<number | null>;
  /** Each way through a router that it may take, breadth first. */
  readonly turns: readonly (readonly [input: number, output: number])[];
  /** The parts that it may cross, and those that it cannot reach a terminal without crossing. */
  readonly may: ReadonlySet<number>;
  readonly must: ReadonlySet<number>;
}

export const NO_JAMS: Jams = new Map();

export class PacketOutcomes extends Explorer {
  readonly parts: readonly Fault[];
  readonly links: number;
  /** −1 for an output that leads to no router. */
  private readonly linkAt: Int32Array;
  private jams = NO_JAMS;

  constructor(
    readonly image: Image,
    readonly topology: Topology,
    readonly settings: ExplorerOptions,
  ) {
    super(image, topology, settings);
    const { graph } = topology;
    const links = listWorkingLinks(new Outages(graph, []));
    this.links = links.length;
    this.parts = [...links, ...upTo(graph.routers).map((router) => ({ router }))];
    this.linkAt = new Int32Array(graph.outputPeer.length).fill(-1);
    links.forEach((link, part) =>
      listFailedOutputs(graph, link).forEach((at) => (this.linkAt[at] = part)),
    );
  }

  /** Throws `Undecidable` where the verifier would. */
  of({ source, destination }: Pair, jams = NO_JAMS): PacketOutcome {
    [this.jams, this.destination] = [jams, -1];
    this.explore(destination, source);
    const { graph } = this.topology;
    const { edges, states, stateCount } = this;
    const starts = [...this.starts.state.subarray(0, this.startCount)];
    const ends = new Set<number | null>();
    const may = new Set<number>();
    const turns: [number, number][] = [];
    const arriving = new Int32Array(stateCount);
    if (starts.length === 0 || starts.includes(NO_STATE)) ends.add(null);
    for (let state = 0; state < stateCount; state++) {
      if (states.marks[state] & Mark.Faults) ends.add(null);
      may.add(this.routerPart(state));
      for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++) {
        const [output, target] = [edges.output[edge], edges.target[edge]];
        turns.push([this.inputOf(state), output]);
        if (target === NO_STATE) ends.add(terminalPeer(graph.outputPeer[output]));
        else {
          arriving[target]++;
          may.add(this.linkAt[output]);
        }
      }
    }
    if (this.hasLoop(arriving)) ends.add(null);
    const live = starts.filter((state) => state !== NO_STATE);
    const isFixed = starts.length === 1 && turns.length === stateCount && !ends.has(null);
    const must = isFixed ? may : new Set([...may].filter((part) => !this.canAvoid(part, live)));
    return { ends, turns, may, must };
  }

  protected override accepts(
    input: number,
    vcClass: number,
    header: Int32Array,
    at: number,
  ): boolean {
    if (this.jams.size === 0) return super.accepts(input, vcClass, header, at);
    const { firmware, graph } = this;
    const router = graph.inputRouter[input];
    if (!hasChannels(firmware, router)) return false;
    const stuck = this.jams.get(router);
    const port = stuck ? jammedPort(graph, input, stuck) : NO_PORT;
    if (port !== NO_PORT) forcePort(firmware, port);
    return true;
  }

  private routerPart(state: number): number {
    return this.links + this.routerOf(state);
  }

  /** Sorts topologically, and overwrites `arriving`, the count of edges into each state. */
  private hasLoop(arriving: Int32Array): boolean {
    const sorted = [...arriving.keys()].filter((state) => arriving[state] === 0);
    for (const state of sorted)
      for (const edge of edgesOf(this, state)) {
        const target = this.edges.target[edge];
        if (target !== NO_STATE && --arriving[target] === 0) sorted.push(target);
      }
    return sorted.length < arriving.length;
  }

  /** Depth first, since some way round is usually found at once. */
  private canAvoid(part: number, starts: readonly number[]): boolean {
    const { edges, states } = this;
    const [stack, seen] = [[...starts], new Set(starts)];
    for (let state = stack.pop(); state !== undefined; state = stack.pop()) {
      if (this.routerPart(state) === part) continue;
      for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++) {
        const target = edges.target[edge];
        if (target === NO_STATE) return true;
        if (this.linkAt[edges.output[edge]] === part || seen.has(target)) continue;
        seen.add(target);
        stack.push(target);
      }
    }
    return false;
  }
}

/** Whether the packet is always delivered. Only such pairs are evidence of a fault. */
export function isCertain({ ends }: PacketOutcome, { destination }: Pair): boolean {
  return ends.size === 1 && ends.has(destination);
}
