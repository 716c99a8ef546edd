/** Traffic in which no terminal sends twice or receives twice. */
import type { Pair } from "../../analysis/index.js";
import {
  type ExperimentInput,
  type TrafficSpec,
  asPattern,
  buildDemand,
  checkTerminal,
  packetList,
  requirePattern,
} from "../../experiments/index.js";
import type { Host } from "../../formats/index.js";
import { PATTERNS, createPattern, findPattern } from "../../network/index.js";
import {
  type FieldPath,
  InputError,
  counted,
  quote,
  unlessRefused,
  upTo,
} from "../../support/index.js";
import type { Topology } from "../../topology/index.js";

export interface Permutation {
  readonly name: string;
  readonly pairs: readonly Pair[];
}

/** The list, or else the experiment's traffic unless that is uniform, or else the patterns that suit the network. */
export function requestedPermutations(
  { traffic = "uniform" }: ExperimentInput,
  topology: Topology,
  seed: number,
  options: Host & { readonly permutation?: unknown },
): { requested: Permutation[]; isOne: boolean } {
  if (options.permutation !== undefined)
    return { requested: [fromList(options.permutation, topology)], isOne: true };
  if (asPattern(traffic)?.pattern === "uniform")
    return { requested: standardPermutations(topology), isOne: false };
  const permutation = fromTraffic(traffic, topology, seed, options);
  checkPairs(permutation.pairs, topology, ["traffic"]);
  return { requested: [permutation], isOne: true };
}

function listPairs({ terminals }: Topology, destinationOf: (source: number) => number): Pair[] {
  return upTo(terminals).map((source) => ({ source, destination: destinationOf(source) }));
}

function standardPermutations(topology: Topology): Permutation[] {
  const patterns = PATTERNS.filter(
    ({ isRandom, options }) => !isRandom && !options?.includes("seed"),
  );
  const fromPattern = (name: string): Permutation => {
    const pattern = createPattern({ pattern: name }, topology, 0);
    const pairs = listPairs(topology, (source) => pattern(source, 0));
    checkPairs(pairs, topology, []);
    return { name, pairs };
  };
  return [
    { name: "identity", pairs: listPairs(topology, (source) => source) },
    ...patterns.flatMap(({ name }) => unlessRefused(() => fromPattern(name)) ?? []),
  ];
}

function fromList(list: unknown, topology: Topology): Permutation {
  const { terminals, name } = topology;
  if (!Array.isArray(list) || list.length !== terminals)
    throw new InputError(
      `found ${Array.isArray(list) ? counted(list.length, "destination") : quote(list)}, but ${name} has ${counted(terminals, "terminal")}; list a destination for each`,
      ["permutation"],
    );
  const pairs = (list as (number | null)[]).flatMap((destination, source) =>
    destination === null ? [] : [{ source, destination }],
  );
  checkPairs(pairs, topology, ["permutation"]);
  return { name: "list", pairs };
}

function fromTraffic(
  traffic: TrafficSpec,
  topology: Topology,
  seed: number,
  host: Host,
): Permutation {
  const packets = packetList(traffic);
  if (packets) {
    const pairs = packets.map(({ source, destination }) => ({ source, destination }));
    return { name: "list", pairs };
  }
  const [demand, { pattern = "uniform", matrix }] = buildDemand(
    requirePattern(traffic),
    topology,
    seed,
    host,
  );
  if (typeof matrix === "object") {
    const pairs = matrix.flatMap((weights, source) =>
      weights.flatMap((weight, destination) => (weight > 0 ? [{ source, destination }] : [])),
    );
    return { name: "matrix", pairs };
  }
  if (findPattern(pattern).isRandom)
    throw new InputError(
      `${pattern} traffic draws each destination at random, so it is not a permutation; use a pattern such as bit-reverse or random-permutation, or a list`,
      ["traffic"],
    );
  return { name: pattern, pairs: listPairs(topology, (source) => demand.pattern(source, 0)) };
}

function checkPairs(pairs: readonly Pair[], topology: Topology, field: FieldPath): void {
  const [sent, received] = [new Map<number, number>(), new Map<number, number>()];
  for (const { source, destination } of pairs) {
    for (const terminal of [source, destination]) checkTerminal(terminal, topology, field);
    const problem = sent.has(source)
      ? `terminal ${source} sends to both ${sent.get(source)} and ${destination}`
      : received.has(destination) &&
        `terminals ${received.get(destination)} and ${source} both send to ${destination}`;
    if (problem) throw new InputError(`${problem}, so this is not a permutation`, field);
    sent.set(source, destination);
    received.set(destination, source);
  }
}
