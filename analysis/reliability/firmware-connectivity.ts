/** What the firmware serves: by some of its choices, and by every one. */
import { AssemblyError } from "../../assembler/index.js";
import type { Image } from "../../isa/index.js";
import { Outages } from "../../network/index.js";
import type { Topology } from "../../topology/index.js";
import { reserveRows } from "../verifier/states/columns.js";
import type { ExplorerOptions } from "../verifier/states/explorer.js";
import { FOR_EVER, type FailureTimes } from "./failure-times.js";
import type { ConnectivityOracle, Pairs, WorkMeter } from "./oracle.js";
import { type RouteGraph, RouteGraphBuilder, propagateFailureTimes } from "./route-graph.js";

export interface RoutingFirmware {
  readonly image: Image;
  readonly options: ExplorerOptions;
  /** Whether its routes change with the faults, so that it must be run again for each set. */
  readonly readsLive: boolean;
}

/** Route graphs are cached up to 256 MiB. The rest are built again each time. */
const MOST_WORDS = 2 ** 26;
const STEPS_PER = { execution: 80, load: 10_000, loadedPort: 40 };

export class FirmwareConnectivity implements ConnectivityOracle {
  /** Why the program could not be loaded under some set of faults. It then serves no pair. */
  loadError: string | undefined;
  readonly finder: RouteGraphBuilder;
  private readonly outages: Outages;
  private readonly kept = new Map<number, RouteGraph>();
  private keptWords = 0;
  private readonly moments = { some: new Int32Array(0), every: new Int32Array(0) };
  /** With `readsLive`: 1 for each router that a packet came to, since the constants were loaded. */
  private readonly isVisited: Uint8Array;

  constructor(
    topology: Topology,
    given: Outages,
    private readonly routed: RoutingFirmware,
    private readonly pairs: Pairs,
    private readonly meter: WorkMeter,
  ) {
    const outages = (this.outages = new Outages(topology.graph, given.schedule));
    const { image, options } = routed;
    this.finder = new RouteGraphBuilder(image, topology, { ...options, outages }, pairs.sources);
    this.isVisited = new Uint8Array(topology.routers);
  }

  lost({ ends }: FailureTimes): number[] {
    const { sources, destinations } = this.pairs;
    if (this.routed.readsLive && !this.load(ends))
      return Array<number>(2).fill(sources.length * destinations.length);
    return this.survey(ends).lost;
  }

  firstLoss({ ends }: FailureTimes): number[] {
    if (!this.routed.readsLive) return this.survey(ends).first;
    const first = [FOR_EVER, FOR_EVER];
    for (let moment = 0; first[0] === FOR_EVER && moment < FOR_EVER;) {
      const now = ends.map((end) => (end <= moment ? 0 : FOR_EVER));
      const lost = this.load(now) ? this.survey(now).lost : [1, 1];
      lost.forEach((count, at) => count > 0 && (first[at] = Math.min(first[at], moment)));
      moment = this.nextChange(ends, moment);
    }
    return first;
  }

  /** A fault changes nothing unless it is at a router that packets come to. */
  private nextChange(ends: Int32Array, moment: number): number {
    return this.outages.graph.outputRouter.reduce(
      (next, router, output) =>
        this.isVisited[router] && ends[output] > moment ? Math.min(next, ends[output]) : next,
      FOR_EVER,
    );
  }

  /** Computes the constants for the faults of moment 0. */
  private load(ends: Int32Array): boolean {
    const { outputs, routers } = this.outages;
    for (let at = 0; at < outputs.length; at++) outputs[at] = Number(ends[at] === 0);
    for (let at = 0; at < routers.length; at++)
      routers[at] = Number(ends[outputs.length + at] === 0);
    this.isVisited.fill(0);
    this.meter(STEPS_PER.load + STEPS_PER.loadedPort * outputs.length);
    try {
      this.finder.firmware.reloadConstants();
      return true;
    } catch (error) {
      if (!(error instanceof AssemblyError)) throw error;
      this.loadError ??= error.message.split("\n")[0];
      return false;
    }
  }

  private routesTo(destination: number): RouteGraph {
    const { finder, kept } = this;
    const known = kept.get(destination);
    if (known) return known;
    const before = finder.executions;
    const routes = finder.find(destination);
    if (this.routed.readsLive) {
      for (let state = 0; state < finder.stateCount; state++)
        this.isVisited[finder.routerOf(state)] = 1;
    } else if (this.keptWords + routes.code.length <= MOST_WORDS) {
      this.keptWords += routes.code.length;
      kept.set(destination, { ...routes, code: routes.code.slice() });
      return routes;
    }
    this.meter(STEPS_PER.execution * (finder.executions - before));
    return routes;
  }

  private survey(ends: Int32Array): Record<"lost" | "first", number[]> {
    let [lostBySome, lostByEvery, firstBySome, firstByEvery] = [0, 0, FOR_EVER, FOR_EVER];
    for (const destination of this.pairs.destinations) {
      const routes = this.routesTo(destination);
      if (routes.nodes > this.moments.some.length) reserveRows(this.moments, routes.nodes);
      const { some, every } = this.moments;
      this.meter(20 + propagateFailureTimes(routes, ends, some, every));
      for (let node = routes.firstSource; node < routes.nodes; node++) {
        if (some[node] === 0) lostBySome++;
        if (every[node] === 0) lostByEvery++;
        firstBySome = Math.min(firstBySome, some[node]);
        firstByEvery = Math.min(firstByEvery, every[node]);
      }
    }
    return { lost: [lostBySome, lostByEvery], first: [firstBySome, firstByEvery] };
  }
}
