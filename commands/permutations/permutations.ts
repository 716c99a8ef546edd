/** Which permutations cross a network in one pass, by the routes that its firmware gives. */
import {
  type ConflictSet,
  type Pair,
  type PassingCount,
  type Progress,
  RouteFinder,
  assignRoutes,
  completed,
  countPassing,
  factorial,
} from "../../analysis/index.js";
import {
  type ExperimentInput,
  type RunOptions,
  checkExperiment,
  checkRoom,
  idleRouters,
  loadProgram,
  planOutages,
  refuseSilent,
} from "../../experiments/index.js";
import { wilsonInterval } from "../../network/index.js";
import type { SharedBus } from "../../router/index.js";
import { checked, integer } from "../../support/index.js";
import { peerLabel } from "../../topology/index.js";
import {
  type AnalysisResult,
  type ProgressOptions,
  analysisResult,
  checkAllPairs,
  refuseUndecidable,
} from "../common.js";
import { type Permutation, requestedPermutations } from "./permutation-input.js";

export interface PermutationOptions extends RunOptions, ProgressOptions {
  /** Each source's destination, or `null` if it sends nothing. It takes the place of the experiment's traffic. */
  readonly permutation?: readonly (number | null)[];
  /** Whether to count those that pass. By default, only if no one permutation is asked about. */
  readonly count?: boolean;
  /** Count by this many random permutations, even where it could be exact. */
  readonly samples?: number;
}

/** A channel, or with no port a router that is a bus. */
export interface Place {
  readonly router: number;
  readonly port?: number;
  /** Where the port leads, such as `router 9` or `terminal 5`. */
  readonly peer?: string;
}

export interface Conflict {
  /**
   * `crowded`: the packets need more of these places than there are. `no route`: the packet is not delivered even alone.
   * `every choice`: all choices of routes were tried, and this is where one of them fails.
   */
  readonly kind: "crowded" | "no route" | "every choice";
  readonly packets: readonly Pair[];
  readonly places: readonly Place[];
}

export interface PermutationVerdict {
  /** The pattern's name, or `list` or `matrix`. */
  readonly name: string;
  /** `null` if the search for routes gave up. */
  readonly passes: boolean | null;
  readonly conflict?: Conflict;
  /** If it was asked about and passes: routes on which no two packets meet, as the router and port of each step. */
  readonly routes?: readonly (Pair & { readonly path: readonly (readonly [number, number])[] })[];
}

export interface PermutationCount {
  /** `stages` and `enumeration` are exact. */
  readonly method: PassingCount["method"];
  /** The working terminals. There are the factorial of this many permutations. */
  readonly terminals: number;
  /** Exact counts are in decimal digits, since they soon outgrow a number. */
  readonly passing?: string;
  readonly total?: string;
  readonly fraction: number;
  /** Wilson's 95% interval of a sample, widened to allow for the `undecided` either way. */
  readonly interval?: readonly [number, number];
  readonly samples?: number;
  readonly passed?: number;
  readonly undecided?: number;
}

export interface PermutationsResult extends AnalysisResult {
  readonly terminals: number;
  /** The routers that carry one packet at a time. Elsewhere, each channel does. */
  readonly sharedBus: SharedBus;
  /** Some packet has several routes. A permutation then passes if any choice among them does, which a run may not make. */
  readonly hasChoice: boolean;
  /** The verdict, if one permutation was asked about. */
  readonly passes?: boolean | null;
  /** That permutation, or else each traffic pattern that is a fixed permutation here. */
  readonly permutations: readonly PermutationVerdict[];
  readonly count?: PermutationCount;
}

const SEARCH_LIMITS = { rounds: 512, work: 2 ** 23 };
const MOST_SAMPLES = 10 ** 9;

export function permutations(
  experiment: ExperimentInput,
  options: PermutationOptions = {},
): PermutationsResult {
  const input = checkExperiment(experiment);
  const { samples } = options;
  if (samples !== undefined) checked(integer(1, MOST_SAMPLES), samples, ["samples"]);
  const main = loadProgram(input, options);
  const { topology, image } = main;
  checkAllPairs(topology, "ask about one way by itself, as with the network omega");
  checkRoom(main, options);
  const settings = idleRouters(input, main);
  const sharedBus =
    input.sharedBus ?? (topology.definition.hasExclusiveRouters ? "all" : settings.sharedBus);
  const { requested, isOne } = requestedPermutations(input, topology, settings.seed, options);
  refuseSilent(input.faults, "permutations");
  const finder = new RouteFinder(image, topology, {
    ...settings,
    sharedBus,
    processor: options.processor,
    outages: planOutages(input.faults, topology, true),
  });
  const { verdicts, tally } = refuseUndecidable("its routes cannot be listed", () => ({
    verdicts: requested.map((each) =>
      completed(checkPermutation(finder, each, isOne), options.onProgress),
    ),
    tally:
      (options.count ?? (!isOne || samples !== undefined)) &&
      completed(countPassing(finder, settings.seed, samples), options.onProgress),
  }));
  return analysisResult(main, {
    terminals: topology.terminals,
    sharedBus,
    hasChoice: finder.hasChoice,
    ...(isOne && { passes: verdicts[0].passes }),
    permutations: verdicts,
    ...(tally && { count: describeCount(tally, finder.terminals.length) }),
  });
}

function* checkPermutation(
  finder: RouteFinder,
  { name, pairs }: Permutation,
  givesRoutes: boolean,
): Generator<Progress, PermutationVerdict> {
  const packets = [];
  for (const { source, destination } of pairs) {
    packets.push(finder.between(source, destination));
    yield { stage: `routing ${name}`, done: packets.length, total: pairs.length };
  }
  const passing = assignRoutes(finder, packets, SEARCH_LIMITS);
  if (passing.kind === "undecided") return { name, passes: null };
  if (passing.kind !== "passes")
    return { name, passes: false, conflict: describeConflict(finder, passing.kind, passing) };
  if (!givesRoutes) return { name, passes: true };
  const { outputRouter, firstOutput } = finder.topology.graph;
  const routes = passing.paths.map((path, at) => ({
    ...pairs[at],
    path: path.map(
      ({ output }) => [outputRouter[output], output - firstOutput[outputRouter[output]]] as const,
    ),
  }));
  return { name, passes: true, routes };
}

function describeConflict(
  { topology: { graph }, isBus }: RouteFinder,
  kind: Conflict["kind"],
  { packets, places }: ConflictSet,
): Conflict {
  const describePlace = (output: number): Place => {
    const router = graph.outputRouter[output];
    const peer = peerLabel(graph.outputPeer[output], graph.inputRouter);
    return isBus[router] ? { router } : { router, port: output - graph.firstOutput[router], peer };
  };
  return {
    kind,
    packets: packets
      .map(({ source, destination }) => ({ source, destination }))
      .sort((a, b) => a.source - b.source),
    places: places.toSorted((a, b) => a - b).map(describePlace),
  };
}

function describeCount(tally: PassingCount, terminals: number): PermutationCount {
  if (tally.method === "sampling") {
    const { passed, undecided, samples } = tally;
    const [[least], [, most]] = [passed, passed + undecided].map((count) =>
      wilsonInterval(count, samples),
    );
    return { ...tally, terminals, fraction: passed / samples, interval: [least, most] };
  }
  const [passing, total] = [tally.passing, factorial(terminals)].map(String);
  const leading = (digits: string): number => Number(`0.${digits.slice(0, 20)}`);
  const fraction =
    total.length < 300
      ? Number(passing) / Number(total)
      : (leading(passing) / leading(total)) * 10 ** (passing.length - total.length);
  return { method: tally.method, terminals, passing, total, fraction };
}
