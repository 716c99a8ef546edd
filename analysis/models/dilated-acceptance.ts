/**
 * The share of requests that dilated routers with no queues accept, under uniform traffic. It is the binomial
 * argument of Becker's thesis, applied stage by stage.
 */
import { sumBy } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import type { Model } from "./model.js";
import { hasOwnProgram, nothingFailed, plainSwitches, unmet } from "./requirements.js";

/** The chance of each number of packets, from 0. */
type Chances = readonly number[];

function convolve(a: Chances, b: Chances): number[] {
  const sum = Array<number>(a.length + b.length - 1).fill(0);
  a.forEach((one, i) => b.forEach((other, j) => (sum[i + j] += one * other)));
  return sum;
}

/** How many packets from `inputs` independent bundles leave in one of `directions`, which has room for `most`. */
function passed(bundle: Chances, inputs: number, directions: number, most: number): Chances {
  const share = 1 / directions;
  let wanting = [0];
  for (const chance of bundle.toReversed()) {
    wanting = convolve(wanting, [1 - share, share]);
    wanting[0] += chance;
  }
  let all = [1];
  for (let input = 0; input < inputs; input++) {
    all = convolve(all, wanting);
    for (const chance of all.splice(most + 1)) all[most] += chance;
  }
  return all;
}

const expectedCount = (chances: Chances): number =>
  sumBy(chances, (chance, packets) => chance * packets);

/** The share that one router accepts when each input asks for a random direction: r × E[min(X, d)] / I. */
export function routerAcceptance(inputs: number, directions: number, dilation: number): number {
  return (directions * expectedCount(passed([0, 1], inputs, directions, dilation))) / inputs;
}

/** A direction's d channels stay together, and the k bundles into a router come from different terminals. */
function butterflyLoad(k: number, d: number, n: number, load: number): number {
  let bundle: Chances = [1 - load, load];
  for (let stage = 1; stage < n; stage++) bundle = passed(bundle, k, k, d);
  return d * expectedCount(passed(bundle, k, k * d, 1));
}

/** Each input is taken to be busy independently of the others. */
function multibutterflyLoad(k: number, d: number, n: number, load: number): number {
  let busy = load / d;
  for (let stage = 1; stage < n; stage++)
    busy = expectedCount(passed([1 - busy, busy], k * d, k, d)) / d;
  return d * expectedCount(passed([1 - busy, busy], k * d, k * d, 1));
}

const LOADS = new Map([
  ["dilated-butterfly", butterflyLoad],
  ["multibutterfly", multibutterflyLoad],
]);

/** The load that is accepted, in packets per terminal per cycle; not a number for another kind of network. */
export function dilatedLoad({ id, params: { k, d, n } }: Topology, load: number): number {
  return LOADS.get(id)?.(k, d, n, load) ?? NaN;
}

export const dilatedAcceptance: Model = {
  name: "dilated-acceptance",
  summary: "Requests accepted by stages of dilated routers with no queues",
  source: 'Becker, "Fast Arbitration in Dilated Routers"',
  assumptions: [
    "Each terminal sends a one-flit packet in a cycle with the chance of the load, to a uniform destination.",
    "A direction passes d of the packets that want it, and the rest are dropped and not sent again.",
    "It is exact for the dilated butterfly. In a multibutterfly it takes a router's inputs to be independent, which those of the last stages are not quite.",
  ],
  fit(subject) {
    const { topology, settings, traffic } = subject;
    if (!LOADS.has(topology.id)) return "it needs a dilated-butterfly or a multibutterfly";
    const { queues, flowControl, matching, selection } = settings;
    const hasChoice = topology.id === "multibutterfly" && topology.params.d !== 1;
    const picksAtRandom =
      selection === "random" || (matching !== "rounds" && matching !== "general");
    const needs = unmet(
      [queues === "none" || queues === "circuit", "--queues none or circuit"],
      [flowControl !== "retry", "--flow-control drop"],
      ...plainSwitches(subject),
      [traffic.pattern === "uniform", "uniform traffic"],
      [hasOwnProgram(subject), "the network's own program"],
      nothingFailed(subject),
      [!hasChoice || picksAtRandom, "outputs taken at random, as with --matching parallel"],
    );
    if (needs) return needs;
    const { n } = topology.params;
    const meanLatency = n * Number(settings.routingDelay) + (n - 1) * settings.linkLatency + 1;
    return (load) => {
      const acceptedLoad = dilatedLoad(topology, load);
      const droppedFraction = load > 0 ? Math.max(0, 1 - acceptedLoad / load) : 0;
      return { acceptedLoad, meanLatency, droppedFraction };
    };
  },
};
