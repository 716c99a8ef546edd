/** Traffic made of flows, on a network: who sends each, where to, how often, and how urgently. */
import {
  type Demand,
  type Flow,
  type Labels,
  type Shares,
  type Urgency,
  weightedChoice,
} from "../../../network/index.js";
import { type FieldPath, blaming, checkLimit, inField, sum, upTo } from "../../../support/index.js";
import type { Topology } from "../../../topology/index.js";
import type { PlaceContext } from "../kind.js";
import { type Pair, checkTerminal, listPairs } from "../pairs.js";
import { patternDemand } from "../synthetic/schedule.js";
import { checkLabels, parseUrgency } from "../urgency.js";
import { type FlowSpec, isOpen } from "./schema.js";

const MOST_STREAMS = 2 ** 21;

interface PlacedFlow {
  readonly spec: FlowSpec;
  readonly sources: readonly number[];
  readonly demand: Demand;
  readonly flits: number;
  /** Flits per cycle from each source, before any scaling. */
  readonly load: number;
  readonly isScaled: boolean;
}

function toOne(terminal: number): Demand {
  return {
    pattern: () => terminal,
    shares: () => (_, destination) => Number(destination === terminal),
  };
}

export class FlowSet {
  readonly labels: Labels;
  readonly urgencies: Urgency[] = [];
  /** Per terminal, of the flows that an experiment's load scales, as they are written. */
  readonly writtenLoad: number;
  /** The flows have no loads of their own, so they need the experiment's. */
  readonly isOpen: boolean;
  readonly longest: number;
  private readonly flows: PlacedFlow[];
  private readonly topology: Topology;

  constructor(specs: readonly FlowSpec[], { topology, host, seed, packetFlits }: PlaceContext) {
    this.topology = topology;
    const all = upTo(topology.terminals);
    const fieldOf = (...path: FieldPath): FieldPath => ["traffic", "flows", ...path];
    const streams = specs.map(({ source, sources = all }) =>
      source === undefined ? sources.length : 1,
    );
    inField(["traffic", "flows"], () => checkLimit(sum(streams), MOST_STREAMS, "sources of flows"));
    this.flows = specs.map((spec, at) => {
      const { source, destination, pattern = "uniform", flits = packetFlits, load, period } = spec;
      for (const name of ["source", "destination"] as const)
        if (spec[name] !== undefined) checkTerminal(spec[name], topology, fieldOf(at, name));
      spec.sources?.forEach((each, place) =>
        checkTerminal(each, topology, fieldOf(at, "sources", place)),
      );
      const inPattern = (): FieldPath => fieldOf(at, "pattern");
      return {
        spec,
        sources: source === undefined ? (spec.sources ?? all) : [source],
        demand:
          destination === undefined
            ? blaming(inPattern, () => patternDemand(pattern, topology, seed, host))
            : toOne(destination),
        flits,
        load: period ? flits / period : (load ?? 1),
        isScaled: load !== undefined || isOpen(spec),
      };
    });
    const labels = this.flows.map(({ spec, sources }, flow) => {
      const [urgency, priorities] = parseUrgency(spec, sources, topology, fieldOf(flow));
      this.urgencies.push(urgency);
      return { flow, name: spec.name ?? String(flow), sources: sources.length, priorities };
    });
    this.labels = checkLabels({ flows: labels, hasFlows: true });
    this.writtenLoad = this.meanLoad(this.flows.map(({ load, isScaled }) => (isScaled ? load : 0)));
    this.isOpen = specs.some(isOpen);
    this.longest = Math.max(...this.flows.map(({ flits }) => flits));
  }

  /** The mean length of a packet. */
  get meanFlits(): number {
    const loads = this.lastingLoads();
    return (
      this.meanLoad(loads) / this.meanLoad(loads.map((load, at) => load / this.flows[at].flits))
    );
  }

  /** The cycle in which the last source starts, or the last flow that has a count and a constant rate ends. */
  get lastCycle(): number {
    const lasts = this.scaledTo(undefined).map(
      ({ sources, start, stagger, count, period, isRandom }) =>
        start +
        (sources.length - 1) * stagger +
        (isRandom || count * period === Infinity ? 0 : (count - 1) * period),
    );
    return Math.ceil(Math.max(...lasts));
  }

  /** `load` is the mean for each terminal, of all the flows that can be scaled. */
  scaledTo(load: number | undefined): Flow[] {
    const scale = load === undefined ? 1 : load / this.writtenLoad;
    return this.flows.map(({ spec, sources, demand, flits, load: own, isScaled }) => ({
      sources,
      pattern: demand.pattern,
      flits,
      period: spec.period ?? flits / (isScaled ? own * scale : own),
      isRandom: spec.arrivals ? spec.arrivals === "random" : isScaled,
      start: spec.start ?? 0,
      stagger: spec.stagger ?? 0,
      count: spec.count ?? Infinity,
    }));
  }

  /** What the flows offer as they are written, per terminal, from one cycle up to another. */
  offeredLoad(from: number, to: number): number {
    const flits = this.scaledTo(undefined).flatMap(
      ({ sources, flits, period, isRandom, start, stagger, count }) =>
        sources.map((_, at) => {
          const before = (cycle: number): number => {
            const packets = Math.max(0, cycle - start - at * stagger) / period;
            return Math.min(count, isRandom ? packets : Math.ceil(packets));
          };
          return flits * (before(to) - before(from));
        }),
    );
    return sum(flits) / (this.topology.terminals * (to - from));
  }

  /** The demand of all the flows together, weighted by their flits; and the part of a pair's flits that each flow has. */
  demand(): Demand & { readonly parts: () => (source: number, destination: number) => number[] } {
    const { flows, topology } = this;
    const loads = this.lastingLoads();
    const mean = this.meanLoad(loads);
    const sent = Array.from({ length: topology.terminals }, (): number[] => []);
    flows.forEach(({ sources }, flow) => sources.forEach((source) => sent[source].push(flow)));
    const weights = sent.map((each) => each.map((flow) => loads[flow] / mean));
    const rates = weights.map(sum);
    const parts = () => {
      const shares = flows.map(({ demand }) => demand.shares());
      return (source: number, destination: number): number[] => {
        const each = flows.map(() => 0);
        sent[source].forEach(
          (flow, at) => (each[flow] = weights[source][at] * shares[flow](source, destination)),
        );
        return each;
      };
    };
    return {
      pattern(source, fraction) {
        if (rates[source] === 0) return source;
        const at = weightedChoice(weights[source])(fraction);
        const rest =
          (fraction * rates[source] - sum(weights[source].slice(0, at))) / weights[source][at];
        return flows[sent[source][at]].demand.pattern(
          source,
          Math.min(Math.max(rest, 0), 1 - 1e-12),
        );
      },
      shares() {
        const partsOf = parts();
        return (source, destination) => sum(partsOf(source, destination));
      },
      rates,
      parts,
    };
  }

  /** The source and destination of each flow's packets, whether or not it ends. */
  *pairs(): Generator<Pair> {
    for (const { sources, demand } of this.flows)
      yield* listPairs(demand, sources, this.topology.terminals);
  }

  /** Given the demand's `parts`: each pair's share of the packets. Nothing if that is its share of the flits. */
  packetShares(parts: (source: number, destination: number) => number[]): Shares | undefined {
    const { flows, meanFlits } = this;
    if (flows.every(({ flits }) => flits === flows[0].flits)) return undefined;
    return (source, destination) =>
      meanFlits * sum(parts(source, destination).map((part, flow) => part / flows[flow].flits));
  }

  /** Flows that end count for nothing, unless there is no other load. */
  private lastingLoads(): number[] {
    const loads = this.flows.map(({ spec, load }) => (spec.count === undefined ? load : 0));
    return sum(loads) > 0 ? loads : loads.map(() => 1);
  }

  private meanLoad(loads: readonly number[]): number {
    const total = sum(loads.map((load, at) => load * this.flows[at].sources.length));
    return total / this.topology.terminals;
  }
}
