/** The figures that need all pairs. Each is exact if that is cheap, and otherwise comes with an interval. */
import { EMPTY, Intractable, sum } from "../../../support/index.js";
import { type LoadTotals, type Throughput, throughputOf } from "../metrics/loads.js";
import { type RouteFigures, Routes } from "../metrics/routes.js";
import type { Estimates, Proof, ProofOptions, ValueRange } from "../proof.js";
import type { Explorer } from "../states/explorer.js";
import { Ordering } from "../states/ordering.js";
import { visitsWithin } from "./attempt.js";
import { longestChain } from "./cell-order.js";
import type { Census } from "./census.js";
import { type CostedCells, Flows, LongestRoute, moveShares } from "./flows.js";
import { Demand, sampleLoads, walkEachPair } from "./set-loads.js";
import type { ShortestPaths } from "./shortest-paths.js";
import { Walker, sampleMeans } from "./walks.js";

/** One unit is allowed for so many of the moves that the explorer would make, within bounds. */
interface Allowance {
  readonly moves: number;
  readonly least: number;
  readonly most: number;
}

/** The steps for an exact figure; and the routers that the packets of a sample visit, for the loads and for the means. */
const STEPS: Allowance = { moves: 16, least: 2 ** 19, most: 2 ** 23 };
const VISITS_FOR_LOADS: Allowance = { moves: 128, least: 2 ** 18, most: 2 ** 24 };
const VISITS_FOR_MEANS: Allowance = { moves: 2048, least: 2 ** 16, most: 2 ** 21 };
/** The executions that the explorer may take to find an example of a detour, or of a choice: for a destination, and for a pair. */
const [DESTINATION_EXECUTIONS, PAIR_EXECUTIONS] = [2 ** 15, 2 ** 20];

type RouteFindings = Pick<Proof, keyof RouteFigures>;

/** Every packet must be known to arrive. */
export class SetFigures {
  readonly estimates: { -readonly [Name in keyof Estimates]: ValueRange } = {};
  /** The mean instructions for each router visited. */
  readonly meanInstructions: number;
  /** A rough count. */
  private readonly explorersMoves: number;
  private readonly walker: Walker;
  private readonly shares: Float64Array;
  /** The terminals that both send and receive. */
  private readonly selves: number[];
  private readonly flows: (ReturnType<Flows["sums"]> & Pick<Flows, "loads">) | undefined;
  private sample: ReturnType<typeof sampleMeans> | undefined;

  constructor(
    private readonly graph: CostedCells,
    private readonly order: Int32Array | undefined,
    private readonly census: Census,
    private readonly explorer: Explorer,
    private readonly options: ProofOptions,
  ) {
    const inUse = graph.cells.packets.filter((packets) => packets !== EMPTY).length;
    this.explorersMoves = (census.states * graph.moveCount) / inUse;
    this.shares = moveShares(graph, explorer.isEscape);
    this.walker = new Walker(explorer, graph.space.ends);
    this.selves = this.walker.senders.filter((terminal) => explorer.receives(terminal));
    const flows = this.ifCheap(new Flows(graph, this.shares, "all pairs"));
    this.flows = flows && { ...flows.sums(), loads: flows.loads };
    this.meanInstructions = this.flows
      ? this.flows.instructions / this.flows.visits
      : this.sampled("meanInstructions");
  }

  routes({ diameter, meanDistance, straying }: ShortestPaths): RouteFindings {
    const { adaptive, hasSeveralPorts, hasChoice } = this.census;
    const { receivers } = this.graph.space.ends;
    const { senders } = this.walker;
    const pairs = senders.length * receivers.length - this.selves.length;
    if (pairs === 0) throw new Intractable("there is only one terminal");
    const isSettled = adaptive || hasSeveralPorts || !hasChoice;
    const example = straying === EMPTY && isSettled ? undefined : this.example(straying);
    const deterministic = isSettled
      ? !hasChoice && !adaptive
      : example?.deterministic === false
        ? false
        : null;
    if (straying === EMPTY)
      return {
        diameter,
        meanDistance,
        maxHops: diameter,
        meanHops: meanDistance,
        minimal: true,
        adaptive,
        deterministic,
      };
    const detour = example?.detour;
    const maxHops = this.maxHops(Math.max(diameter, example?.maxHops ?? 0));
    const most = this.estimates.maxHops?.[1] ?? maxHops;
    const found = detour ? detour.hops - detour.distance : 0;
    if (found < most) this.estimates.detour = [found, most];
    const meanHops = this.meanHops(pairs);
    // The packets that stray may all be from a terminal to itself, and those do not count.
    const minimal = detour || maxHops > diameter ? false : null;
    return {
      diameter,
      meanDistance,
      maxHops,
      meanHops,
      minimal,
      adaptive,
      deterministic,
      ...(detour && { detour }),
    };
  }

  /** Adds to the options' `totals`, so nothing may give up after it. */
  throughput(): Throughput {
    const { options, walker, estimates } = this;
    const { graph } = this.explorer;
    if (options.packetShares) throw new Intractable("the packets' lengths differ by pair");
    const demand = new Demand(options.shares, walker);
    const exact = this.exactLoads(demand);
    if (exact) {
      const { totals = exact } = options;
      for (const name of totals === exact ? [] : (["flits", "cycles", "injected"] as const))
        exact[name].forEach((load, port) => (totals[name][port] += load));
      return throughputOf(graph, totals, options);
    }
    if (options.totals || options.sharedBus !== "none")
      throw new Intractable("these loads cannot be sampled");
    const [likely, most, least] = sampleLoads(walker, demand, this.packetsToWalk(), options).map(
      (loads) => throughputOf(graph, loads, options),
    );
    for (const name of ["bound", "channelBound", "handlerBound"] as const) {
      const [low, high] = [least[name], most[name]];
      if (low !== null && high !== null && low < high) estimates[name] = [low, high];
    }
    return likely;
  }

  private exactLoads(demand: Demand): LoadTotals | undefined {
    const { uniform, pairs } = demand;
    if (this.flows && uniform !== undefined) {
      const { loads } = this.flows;
      for (const array of Object.values(loads))
        for (let at = 0; at < array.length; at++) array[at] *= uniform;
      return loads;
    }
    const isFew = pairs <= Math.max(this.packetsToWalk(), this.walker.senders.length);
    return sum(demand.sent) === 0 || (isFew && !this.census.hasChoice)
      ? walkEachPair(this.walker, demand, this.options)
      : undefined;
  }

  private packetsToWalk(): number {
    const pairs = this.walker.senders.length * this.graph.space.ends.receivers.length;
    const visits = this.flows ? this.flows.visits / pairs : 1 + this.means().meanHops.value;
    return this.allowed(VISITS_FOR_LOADS) / visits;
  }

  private meanHops(pairs: number): number {
    const own = this.flows && this.hopsToItself();
    return this.flows && own !== undefined
      ? (this.flows.hops - own) / pairs
      : this.sampled("meanHops");
  }

  /** Summed over the terminals. */
  private hopsToItself(): number | undefined {
    const { graph, shares, walker } = this;
    if (this.census.hasChoice)
      return this.ifCheap(new Flows(graph, shares, "each and itself"))?.sums().hops;
    let visits = 0;
    for (const terminal of this.selves) walker.walk(terminal, terminal, () => visits++);
    return visits - this.selves.length;
  }

  /** Some route is known to have `least` hops. */
  private maxHops(least: number): number {
    const { graph, order } = this;
    if (!order) throw new Error("routes that are not minimal need an order");
    const most = longestChain(graph, order);
    const exact = least === most ? most : this.ifCheap(new LongestRoute(graph))?.hops;
    if (exact === undefined) this.estimates.maxHops = [least, most];
    return exact ?? least;
  }

  /** The figures of one destination's routes, or of one pair's. */
  private example(straying: number): RouteFigures | undefined {
    const { explorer, walker, graph } = this;
    const [destination = graph.space.ends.receivers[0]] = graph.space.destinationsOf(straying);
    const source = walker.senders[(walker.senders.length * 3) >> 2];
    const executions = Math.max(DESTINATION_EXECUTIONS, 4 * walker.senders.length);
    const isWhole = !graph.space.hasDraws && explorer.exploresWithin(executions, destination);
    if (!isWhole && !explorer.exploresWithin(PAIR_EXECUTIONS, destination, source))
      return undefined;
    const ordering = new Ordering(explorer);
    const routes = new Routes(explorer, ordering);
    ordering.update();
    routes.add();
    return routes.figures();
  }

  private means(): ReturnType<typeof sampleMeans> {
    return (this.sample ??= sampleMeans(this.walker, this.allowed(VISITS_FOR_MEANS)));
  }

  private sampled(name: "meanHops" | "meanInstructions"): number {
    const { value, interval } = this.means()[name];
    this.estimates[name] = interval;
    return value;
  }

  private allowed({ moves, least, most }: Allowance): number {
    return Math.min(Math.max(this.explorersMoves / moves, least), most);
  }

  /** Gives the visitor once it has visited every cell, or nothing if that takes too long. */
  private ifCheap<Visitor extends Flows | LongestRoute>(visitor: Visitor): Visitor | undefined {
    const {
      order,
      graph,
      options: { figureSteps = this.allowed(STEPS) },
    } = this;
    return order && visitsWithin(graph.sets, figureSteps, order, visitor) ? visitor : undefined;
  }
}
