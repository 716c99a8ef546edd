/** What a traffic pattern asks of each channel and handler, at an offered load of 1. */
import type { RoutingTiming, Shares } from "../../../network/index.js";
import { type SharedBus, busiestBus } from "../../../router/index.js";
import { groupBy, largestOf, maximum, mean, withoutNoise } from "../../../support/index.js";
import { type Graph, NO_PEER } from "../../../topology/index.js";
import { reserveRows } from "../states/columns.js";
import type { Explorer } from "../states/explorer.js";
import type { Ordering } from "../states/ordering.js";
import { NO_STATE } from "../states/state-graph.js";

export interface Load {
  readonly router: number;
  /** A channel's output port, or a handler's input port. */
  readonly port: number;
  /** Cycles of work in each cycle, at an offered load of 1. */
  readonly load: number;
}

export interface Throughput {
  /** In flits per terminal per cycle. A ceiling, unless the routes are adaptive and so need not split evenly. */
  readonly bound: number;
  readonly channelBound: number;
  /** What the terminals' own links allow. It is a ceiling whatever the routes. */
  readonly terminalBound: number;
  /** `null` at a fixed routing delay. */
  readonly handlerBound: number | null;
  readonly busiestChannel: Load;
  readonly busiestHandler: Load | null;
  /** Present where routers are buses. */
  readonly busBound?: number;
  readonly busiestBus?: Omit<Load, "port">;
}

/** Flits at each output; and at each input, cycles for each packet, and flits from its terminal. */
export type LoadTotals = Readonly<Record<"flits" | "cycles" | "injected", Float64Array>>;

export function emptyTotals({ inputPeer, outputPeer }: Graph): LoadTotals {
  const [flits, cycles, injected] = [outputPeer, inputPeer, inputPeer].map(
    ({ length }) => new Float64Array(length),
  );
  return { flits, cycles, injected };
}

export class Loads {
  private readonly table = { flow: new Float64Array(0) };
  /** A block of destinations is summed by itself, so that the totals are rounded alike whoever explores it. */
  private readonly block: LoadTotals;
  /** Channels are loaded by flits, and handlers by packets. Where those differ, each pass sums the other's figures here. */
  private unused: LoadTotals | undefined;

  constructor(
    private readonly explorer: Explorer,
    private readonly ordering: Ordering,
    private readonly shares: Shares,
    private readonly totals = emptyTotals(explorer.graph),
    private readonly packetShares?: Shares,
  ) {
    this.block = emptyTotals(explorer.graph);
  }

  add(): void {
    const { shares, packetShares, block } = this;
    if (!packetShares) return this.spread(shares, block);
    const unused = (this.unused ??= emptyTotals(this.explorer.graph));
    this.spread(packetShares, { ...unused, cycles: block.cycles });
    this.spread(shares, { ...block, cycles: unused.cycles });
  }

  /** Follows these shares along the routes to the explorer's destination. */
  private spread(shares: Shares, { flits, cycles, injected }: LoadTotals): void {
    const { explorer } = this;
    const { starts, startCount, stateCount, states, edges, destination } = explorer;
    reserveRows(this.table, stateCount);
    const flow = this.table.flow.fill(0, 0, stateCount);
    const { order } = this.ordering.table;
    const { firstEdge, depth, meanCycles } = states;
    const { target, output, weight } = edges;
    for (let start = 0; start < startCount; start++) {
      if (starts.state[start] !== NO_STATE)
        flow[starts.state[start]] +=
          starts.weight[start] * shares(starts.source[start], destination);
    }
    for (let at = stateCount - 1; at >= 0; at--) {
      const state = order[at];
      const input = explorer.inputOf(state);
      cycles[input] += flow[state] * meanCycles[state];
      if (depth[state] === 0) injected[input] += flow[state];
      for (let edge = firstEdge[state], end = firstEdge[state + 1]; edge < end; edge++) {
        const share = flow[state] * weight[edge];
        flits[output[edge]] += share;
        if (target[edge] !== NO_STATE) flow[target[edge]] += share;
      }
    }
  }

  /** The traffic that passes through a state of the destination that was added last. */
  flowAt(state: number): number {
    return this.table.flow[state];
  }

  part(): LoadTotals {
    return this.block;
  }

  merge(part: LoadTotals): void {
    for (const name of ["flits", "cycles", "injected"] as const) {
      const [sums, terms] = [this.totals[name], part[name]];
      for (let at = 0; at < sums.length; at++) sums[at] += terms[at];
    }
  }

  endBlock(): void {
    this.merge(this.block);
    for (const sums of Object.values(this.block)) sums.fill(0);
  }

  throughput(options: ThroughputOptions): Throughput {
    return throughputOf(this.explorer.graph, this.totals, options);
  }
}

export interface ThroughputOptions extends Pick<RoutingTiming, "routingDelay"> {
  readonly packetFlits: number;
  readonly sharedBus: SharedBus;
}

export function throughputOf(
  graph: Graph,
  { flits, cycles, injected }: LoadTotals,
  { routingDelay, packetFlits, sharedBus }: ThroughputOptions,
): Throughput {
  const busiestChannel = busiestPort(flits, graph.outputRouter, graph.firstOutput, 1);
  const busiestHandler =
    routingDelay !== "firmware"
      ? null
      : busiestPort(cycles, graph.inputRouter, graph.firstInput, packetFlits);
  // A terminal's own link carries one flit a cycle.
  const channelBound = 1 / Math.max(withoutNoise(maximum(injected, 1)), busiestChannel.load);
  const handlerBound = busiestHandler && 1 / busiestHandler.load;
  const bus = busiestBus(graph, sharedBus, flits);
  const busLoad = withoutNoise(bus?.flits ?? 0);
  const sent = busiestTerminal(injected, graph.inputPeer);
  const received = busiestTerminal(flits, graph.outputPeer);
  return {
    bound: Math.min(channelBound, handlerBound ?? 1, 1 / busLoad),
    channelBound,
    terminalBound: 1 / Math.max(sent, received),
    handlerBound,
    busiestChannel,
    busiestHandler,
    ...(bus &&
      busLoad > 0 && {
        busBound: 1 / busLoad,
        busiestBus: { router: bus.router, load: busLoad },
      }),
  };
}

/** Loads that differ only by rounding are a tie, which the first port wins. */
function busiestPort(
  loads: Float64Array,
  routers: Int32Array,
  firsts: Int32Array,
  scale: number,
): Load {
  const at = loads.reduce((best, load, port) => (load > loads[best] * (1 + 1e-9) ? port : best), 0);
  const router = routers[at];
  return { router, port: at - firsts[router], load: withoutNoise(loads[at] / scale) };
}

/** The most that any terminal asks of each of its links, if it uses them evenly. */
function busiestTerminal(flits: Float64Array, peers: Int32Array): number {
  const ports = [...peers.keys()].filter((port) => peers[port] < NO_PEER);
  const terminals = [...groupBy(ports, (port) => peers[port]).values()];
  return withoutNoise(largestOf(terminals, (links) => mean(links.map((port) => flits[port]))));
}
