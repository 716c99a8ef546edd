/**
 * Every route that the firmware can give a pair of terminals: by any of the source's links, any candidate and any draw.
 *
 * A *place* is what only one packet can have in a pass. It is an output, or the whole router where that is a bus,
 * which then has the number of its first output.
 */
import type { Image } from "../../isa/index.js";
import { type SharedBus, markBuses } from "../../router/index.js";
import { upTo } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import { Explorer, type ExplorerOptions } from "../verifier/states/explorer.js";
import { edgesOf } from "../verifier/states/paths.js";
import { NO_STATE } from "../verifier/states/state-graph.js";

export interface Step {
  readonly output: number;
  readonly place: number;
  /** A state, or `NO_STATE` at delivery. */
  readonly next: number;
}

/** The verifier's states for one pair, less those from which the packet is not delivered. */
export interface Routes {
  readonly source: number;
  readonly destination: number;
  /** Empty if there is no route. */
  readonly starts: readonly number[];
  readonly steps: readonly (readonly Step[])[];
  /** For each step of the shortest route, the places that any route has at that step. It must take one of each. */
  readonly cuts: readonly (readonly number[])[];
  /** There is exactly one route. */
  readonly isFixed: boolean;
}

const MOST_STATES_KEPT = 2 ** 19;

export class RouteFinder {
  readonly explorer: Explorer;
  readonly isBus: Uint8Array;
  /** The place of each output. */
  readonly places: Int32Array;
  /** The terminals that have not failed. */
  readonly terminals: readonly number[];
  /** Roughly, the steps that have been looked at. Limits are set on this and not on time, so that answers repeat. */
  work = 0;
  /** Some pair that was asked for has several routes. */
  hasChoice = false;
  private readonly kept = new Map<number, Routes>();
  private statesKept = 0;

  constructor(
    image: Image,
    readonly topology: Topology,
    options: ExplorerOptions & { readonly sharedBus: SharedBus },
  ) {
    const { graph } = topology;
    this.explorer = new Explorer(image, topology, options);
    this.isBus = markBuses(graph, options.sharedBus);
    this.places = graph.outputRouter.map((router, output) =>
      this.isBus[router] ? graph.firstOutput[router] : output,
    );
    this.terminals = upTo(graph.terminals).filter(
      (terminal) => !options.outages?.terminals[terminal],
    );
  }

  /** Throws `Undecidable` where the verifier would. */
  between(source: number, destination: number): Routes {
    const key = source * this.topology.terminals + destination;
    let routes = this.kept.get(key);
    if (routes) return routes;
    if (this.statesKept > MOST_STATES_KEPT) {
      this.kept.clear();
      this.statesKept = 0;
    }
    this.kept.set(key, (routes = this.find(source, destination)));
    this.statesKept += routes.steps.length;
    return routes;
  }

  private find(source: number, destination: number): Routes {
    const { explorer, places } = this;
    explorer.explore(destination, source);
    const { edges, stateCount, startCount } = explorer;
    const all = upTo(stateCount).map((state) =>
      edgesOf(explorer, state).map((edge): Step => {
        const output = edges.output[edge];
        return { output, place: places[output], next: edges.target[edge] };
      }),
    );
    this.work += 32 * stateCount;
    const toGo = costsToGo(all, () => 1);
    const steps = all.map((each) =>
      each.filter(({ next }) => next === NO_STATE || toGo[next] < Infinity),
    );
    const starts = [...explorer.starts.state.subarray(0, startCount)].filter(
      (state) => state !== NO_STATE && toGo[state] < Infinity,
    );
    const cuts: number[][] = [];
    for (let states = starts; states.length > 0 && !states.includes(NO_STATE);) {
      const taken = states.flatMap((state) => steps[state]);
      cuts.push([...new Set(taken.map(({ place }) => place))]);
      states = [...new Set(taken.map(({ next }) => next))];
    }
    const isFixed = starts.length === 1 && steps.every(({ length }) => length <= 1);
    this.hasChoice ||= !isFixed && starts.length > 0;
    return { source, destination, starts, steps, cuts, isFixed };
  }
}

/** The least cost from each state to delivery. States are numbered breadth first, so few sweeps are needed. */
export function costsToGo(steps: Routes["steps"], costOf: (place: number) => number): number[] {
  const costs = Array<number>(steps.length).fill(Infinity);
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (let state = steps.length - 1; state >= 0; state--) {
      for (const { place, next } of steps[state]) {
        const cost = costOf(place) + (next === NO_STATE ? 0 : costs[next]);
        if (cost >= costs[state]) continue;
        costs[state] = cost;
        hasChanged = true;
      }
    }
  }
  return costs;
}
