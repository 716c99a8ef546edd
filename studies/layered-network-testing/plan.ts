/** The production tests of a layered network, and what a fault simulation finds that they detect. */
import { type Progress, completed } from "../../analysis/index.js";
import {
  type Network,
  VERSION,
  checkNetwork,
  checkRoomForGraph,
  topologyFor,
} from "../../experiments/index.js";
import type { Host } from "../../formats/index.js";
import { checked, inField, oneOf, sumBy } from "../../support/index.js";
import { adjacentNets } from "./adjacency.js";
import {
  type LayeredGraph,
  type NetPairs,
  isLayeredGraph,
  netsOfGraph,
  netsOfTopology,
} from "./nets.js";
import {
  CIRCUIT_FAULTS,
  type CircuitFault,
  type PinTest,
  listFaults,
  simulateFaults,
} from "./planner/fault-simulation.js";
import {
  type Configuration as PathSet,
  type LayeredNetwork,
  type NetPair,
  listPartners,
} from "./planner/network.js";
import { COVER_RULES, type CoverRule, coverShorts, uncovered } from "./planner/short-cover.js";
import { coverSwitches } from "./planner/switch-cover.js";
import { codesFor, colourPaths } from "./planner/vectors.js";

export interface TestPlanOptions extends Host {
  /** Pairs of nets, a CSV file of them, or `neighbours`, `layer`, `all` or `none`. It replaces a graph's own. */
  readonly adjacent?: NetPairs | string;
  readonly rule?: CoverRule;
  /** Called between slices of the work. It may throw, to give up. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface TestConfiguration {
  /** What it was added to test. */
  readonly purpose: "switches" | "shorts";
  /** The switches along them are on, and all others off. A code has a bit for each vector. */
  readonly paths: readonly { readonly nets: readonly string[]; readonly code: string }[];
  /** A character for each of the plan's inputs, and for each output. An output with `x` is not read. */
  readonly vectors: readonly { readonly drive: string; readonly expect: string }[];
}

export interface FaultCoverage {
  /** The tests that a healthy network would fail. */
  readonly falseAlarms: number;
  readonly coverage: readonly {
    readonly kind: CircuitFault["kind"];
    readonly faults: number;
    readonly detected: number;
  }[];
  readonly undetected: readonly {
    readonly kind: CircuitFault["kind"];
    readonly nets: readonly string[];
    /** No two separate paths pass through its nets. */
    readonly untestable: boolean;
  }[];
}

export interface TestPlan extends FaultCoverage {
  readonly format: "flitwork-test-plan";
  readonly formatVersion: 1;
  readonly network: string;
  readonly rule: CoverRule;
  /** The name or the file that gave the adjacent pairs, or `listed`. */
  readonly adjacency: string;
  /** The nets of each. */
  readonly layers: readonly (readonly string[])[];
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly switches: number;
  readonly adjacentPairs: number;
  /** The most switches on one side of a net. No plan has fewer configurations. */
  readonly degree: number;
  readonly configurations: readonly TestConfiguration[];
  readonly vectors: number;
  readonly version: string;
}

function listPins(network: LayeredNetwork): Record<"inputs" | "outputs", number[]> {
  return {
    inputs: network.nets.filter((net) => network.isInput(net)),
    outputs: network.nets.filter((net) => network.isOutput(net)),
  };
}

export function writtenTest(
  network: LayeredNetwork,
  paths: PathSet,
  codes: readonly string[],
): Omit<TestConfiguration, "purpose"> {
  const { inputs, outputs } = listPins(network);
  const codeAt = new Map(paths.flatMap((path, at) => path.map((net) => [net, codes[at]] as const)));
  return {
    paths: paths.map((path, at) => ({
      nets: path.map((net) => network.names[net]),
      code: codes[at],
    })),
    vectors: Array.from(codes[0], (_, bit) => ({
      drive: inputs.map((net) => codeAt.get(net)?.[bit] ?? "0").join(""),
      expect: outputs.map((net) => codeAt.get(net)?.[bit] ?? "x").join(""),
    })),
  };
}

/** Of the tests as they are written, so that what is simulated is what a tester would be given. */
export function* measureCoverage(
  network: LayeredNetwork,
  adjacent: readonly NetPair[],
  written: readonly Omit<TestConfiguration, "purpose">[],
  untestable: readonly NetPair[] = [],
): Generator<Progress, FaultCoverage> {
  const { names, switches } = network;
  const { inputs, outputs } = listPins(network);
  const numbers = new Map(names.map((name, at) => [name, at]));
  const wordsAt = (pins: readonly number[], rows: readonly string[]): Map<number, number> =>
    new Map(
      pins
        .map((net, at) => [net, parseInt(rows.map((row) => row[at]).join(""), 2)] as const)
        .filter(([, word]) => !Number.isNaN(word)),
    );
  const tests = written.map(({ paths, vectors }): PinTest => ({
    vectors: vectors.length,
    closed: paths
      .map(({ nets }) => nets.map((name) => numbers.get(name) ?? -1))
      .flatMap((nets) => nets.slice(1).map((to, at): NetPair => [nets[at], to])),
    driven: wordsAt(
      inputs,
      vectors.map(({ drive }) => drive),
    ),
    expected: wordsAt(
      outputs,
      vectors.map(({ expect }) => expect),
    ),
  }));
  const circuit = { nets: names.length, switches, adjacent };
  const { missed, falseAlarms } = yield* simulateFaults(circuit, tests);
  const all = listFaults(circuit);
  const hopeless = new Set(untestable.map(String));
  return {
    falseAlarms,
    coverage: CIRCUIT_FAULTS.map((kind) => {
      const [faults, left] = [all, missed].map(
        (some) => some.filter((each) => each.kind === kind).length,
      );
      return { kind, faults, detected: faults - left };
    }),
    undetected: missed.map(({ kind, nets }) => ({
      kind,
      nets: nets.map((net) => names[net]),
      untestable: kind === "short" && hopeless.has(String(nets)),
    })),
  };
}

/** Its name, and its places in the lists of two routers. */
const BYTES_PER_NET = 400;

function buildNets(given: Network | LayeredGraph, host: Host): [string, LayeredNetwork] {
  if (isLayeredGraph(given)) return [given.name ?? "a layered graph", netsOfGraph(given)];
  const topology = topologyFor(checkNetwork(given), host);
  checkRoomForGraph(topology, host, BYTES_PER_NET);
  return [topology.name, inField(["network"], () => netsOfTopology(topology))];
}

export function planTests(given: Network | LayeredGraph, options: TestPlanOptions = {}): TestPlan {
  const finish = <Result>(work: Generator<Progress, Result>): Result =>
    completed(work, options.onProgress);
  const rule = checked(oneOf("rule", COVER_RULES), options.rule ?? "strict", ["rule"]);
  const [name, network] = buildNets(given, options);
  const adjacency =
    options.adjacent ?? (isLayeredGraph(given) ? given.adjacent : undefined) ?? "neighbours";
  const adjacent = inField(["adjacent"], () => adjacentNets(network, adjacency, options));
  const first = finish(coverSwitches(network));
  const more = finish(coverShorts(network, uncovered(adjacent, first, rule), rule));
  const partners = listPartners(network, adjacent);
  const configurations = [...first, ...more.configurations].map((paths, at): TestConfiguration => ({
    purpose: at < first.length ? "switches" : "shorts",
    ...writtenTest(network, paths, codesFor(colourPaths(paths, partners))),
  }));
  const named = (nets: readonly number[]): string[] => nets.map((net) => network.names[net]);
  const { inputs, outputs } = listPins(network);
  return {
    format: "flitwork-test-plan",
    formatVersion: 1,
    network: name,
    rule,
    adjacency: typeof adjacency === "string" ? adjacency : "listed",
    layers: network.layers.map(named),
    inputs: named(inputs),
    outputs: named(outputs),
    switches: network.switches.length,
    adjacentPairs: adjacent.length,
    degree: network.degree,
    configurations,
    vectors: sumBy(configurations, ({ vectors }) => vectors.length),
    ...finish(measureCoverage(network, adjacent, configurations, more.untestable)),
    version: VERSION,
  };
}
