/**
 * Where packets for one destination can be, and how they move, in flat arrays that each search reuses.
 *
 * A *site* is an input and a class, numbered `input × classes + class`. A *state* is a site and a
 * header. States are numbered breadth first, and equal ones are explored once.
 */
import { reserveRows } from "./columns.js";
import { MOST_EDGES, MOST_STATES, tooMany } from "./limits.js";
import { TupleSet } from "./tuple-set.js";

/** An edge's target when it leads to the destination, and a start's when its header has no value. */
export const NO_STATE = -1;

export enum Mark {
  /** Some execution is a program check, or leads to the wrong terminal. */
  Faults = 1,
  /** Some execution offers neither an escape channel nor delivery. */
  LacksEscape = 2,
  /** Which port is taken depends on the traffic. */
  Adapts = 4,
}

export class StateGraph {
  readonly keys: TupleSet;
  /** The edges of state `s` are from `firstEdge[s]` up to `firstEdge[s + 1]`. Means are over its executions. */
  readonly states = {
    firstEdge: new Int32Array(0),
    depth: new Int32Array(0),
    marks: new Int32Array(0),
    /** The latest edge into it. */
    lastEdge: new Int32Array(0),
    worstInstructions: new Int32Array(0),
    meanInstructions: new Float64Array(0),
    meanCycles: new Float64Array(0),
  };
  /** An escape that is not the only choice has a weight of 0. */
  readonly edges = {
    target: new Int32Array(0),
    output: new Int32Array(0),
    address: new Int32Array(0),
    weight: new Float64Array(0),
  };
  /** How packets enter: in order of source, once for each input and header. */
  readonly starts = {
    source: new Int32Array(0),
    state: new Int32Array(0),
    weight: new Float64Array(0),
  };
  startCount = 0;
  protected edgeCount = 0;

  constructor(headers: number) {
    this.keys = new TupleSet(headers);
  }

  get stateCount(): number {
    return this.keys.size;
  }

  siteOf(state: number): number {
    return this.keys.data[state * this.keys.width];
  }

  protected clear(): void {
    this.keys.clear();
    this.startCount = this.edgeCount = 0;
  }

  protected addStart(source: number, state: number, weight: number): void {
    const { starts, states } = this;
    // No edge leads to an injection, so there `lastEdge` holds the state's start.
    const known = state === NO_STATE ? this.startCount - 1 : states.lastEdge[state];
    if (known >= 0 && starts.state[known] === state && starts.source[known] === source) {
      starts.weight[known] += weight;
      return;
    }
    const start = this.startCount++;
    if (start === starts.source.length) reserveRows(starts, start + 1);
    starts.source[start] = source;
    starts.state[start] = state;
    starts.weight[start] = weight;
    if (state !== NO_STATE) states.lastEdge[state] = start;
  }

  protected reach(site: number, header: Int32Array, at: number, depth: number): number {
    const { keys, states } = this;
    const known = keys.size;
    const state = keys.add(site, header, at);
    if (state < known) return state;
    if (state === MOST_STATES) throw tooMany("states", MOST_STATES);
    if (state + 1 >= states.depth.length) reserveRows(states, state + 2);
    states.depth[state] = depth;
    states.lastEdge[state] = -1;
    return state;
  }

  protected edgeTo(target: number, output: number, firstEdge: number, address: number): number {
    const { edges, states } = this;
    if (target !== NO_STATE && states.lastEdge[target] >= firstEdge) return states.lastEdge[target];
    for (let edge = firstEdge; target === NO_STATE && edge < this.edgeCount; edge++)
      if (edges.output[edge] === output) return edge;
    const edge = this.edgeCount++;
    if (edge === MOST_EDGES) throw tooMany("moves", MOST_EDGES);
    if (edge === edges.target.length) reserveRows(edges, edge + 1);
    edges.target[edge] = target;
    edges.output[edge] = output;
    edges.address[edge] = address;
    edges.weight[edge] = 0;
    if (target !== NO_STATE) states.lastEdge[target] = edge;
    return edge;
  }
}
