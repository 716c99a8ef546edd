/**
 * How far a network's traffic goes and what its switches cost, beside an omega network of 2 × 2 switches. The ratios
 * are those of Choi and Kim, "Cost-effective multistage interconnection network for NUMA model system".
 */
import { type Demand, type Firmware, type Shares, walk } from "../network/index.js";
import { Arena, RandomStreams, sum, sumBy } from "../support/index.js";
import { type Graph, NO_PEER } from "../topology/index.js";
import type { Progress } from "./verifier/parallel.js";

/** The routers on a pair's route, or 0 if it is not delivered. */
export type RouteLength = (source: number, destination: number) => number;

/** The weight of the traffic whose routes have each length. */
export type LengthWeights = Map<number, number>;

export interface DistanceFigures {
  /** The share of packets that crosses each number of routers, shortest first. */
  readonly lengths: readonly { readonly routers: number; readonly share: number }[];
  readonly undeliveredShare: number;
  /** The mean over delivered packets. If there are none, it and its ratios are `null`. */
  readonly meanRouters: number | null;
  /** Inputs times outputs, over all routers. */
  readonly crosspoints: number;
  /** The smallest omega network of 2 × 2 switches that has as many terminals. */
  readonly omega: { readonly stages: number; readonly crosspoints: number };
  /** This network's figure over the omega network's. The cost ratio is the product of the other two. */
  readonly distanceRatio: number | null;
  readonly switchRatio: number;
  readonly costRatio: number | null;
}

/** Measures routes in an empty network, taking the first candidate at each router. */
export function preferredLength(firmware: Firmware): RouteLength {
  return (source, destination) => {
    const { visits, fault } = walk(firmware, source, destination, { choose: () => 0 });
    return fault ? 0 : visits.length;
  };
}

function add(weights: LengthWeights, length: number, weight: number): void {
  weights.set(length, (weights.get(length) ?? 0) + weight);
}

export function* weighAllPairs(
  lengthOf: RouteLength,
  shares: Shares,
  terminals: number,
): Generator<Progress, LengthWeights> {
  const weights: LengthWeights = new Map();
  for (let destination = 0; destination < terminals; destination++) {
    for (let source = 0; source < terminals; source++) {
      const share = shares(source, destination);
      if (share > 0) add(weights, lengthOf(source, destination), share);
    }
    yield { stage: "following routes", done: destination + 1, total: terminals };
  }
  return weights;
}

export function* weighSample(
  lengthOf: RouteLength,
  { pattern, rates }: Demand,
  { terminals, packets, seed }: Readonly<Record<"terminals" | "packets" | "seed", number>>,
): Generator<Progress, LengthWeights> {
  const weights: LengthWeights = new Map();
  const random = new RandomStreams(new Arena(), seed, "destination", 1);
  for (let done = 1; done <= packets; done++) {
    const source = random.below(0, terminals);
    const rate = rates?.[source] ?? 1;
    if (rate > 0) add(weights, lengthOf(source, pattern(source, random.fraction(0))), rate);
    if (done % 256 === 0) yield { stage: "following routes", done, total: packets };
  }
  return weights;
}

export function countCrosspoints(graph: Graph): number {
  const { routers, firstInput, firstOutput, inputPeer, outputPeer } = graph;
  const connected = (peers: Int32Array, first: Int32Array, router: number): number =>
    peers.subarray(first[router], first[router + 1]).filter((peer) => peer !== NO_PEER).length;
  let total = 0;
  for (let router = 0; router < routers; router++)
    total += connected(inputPeer, firstInput, router) * connected(outputPeer, firstOutput, router);
  return total;
}

export function distanceFigures(weights: LengthWeights, graph: Graph): DistanceFigures {
  const total = sum([...weights.values()]);
  const lengths = [...weights]
    .filter(([routers]) => routers > 0)
    .sort(([a], [b]) => a - b)
    .map(([routers, weight]) => ({ routers, share: weight / total }));
  const delivered = sumBy(lengths, ({ share }) => share);
  const meanRouters =
    delivered > 0 ? sumBy(lengths, ({ routers, share }) => routers * share) / delivered : null;
  const stages = Math.max(1, Math.ceil(Math.log2(graph.terminals)));
  const omega = { stages, crosspoints: 2 * stages * 2 ** stages };
  const crosspoints = countCrosspoints(graph);
  const distanceRatio = meanRouters && meanRouters / stages;
  const switchRatio = crosspoints / omega.crosspoints;
  return {
    lengths,
    undeliveredShare: (weights.get(0) ?? 0) / total,
    meanRouters,
    crosspoints,
    omega,
    distanceRatio,
    switchRatio,
    costRatio: distanceRatio && distanceRatio * switchRatio,
  };
}
