/** The paper's network and router, as an experiment, and its latency as the paper measures it. */
import type { Progress } from "../../analysis/index.js";
import type { ExperimentInput } from "../../experiments/index.js";
import { upTo } from "../../support/index.js";
import { type Lab, keepsUp } from "../lab.js";

export const NETWORK = "mesh:k=16";
const NODES = 256;
/** The paper's load of 1: what the bisection allows uniform traffic, in flits per node per cycle. */
export const FULL_LOAD = 0.25;
/** A terminal's link takes these before the first router, where the paper starts the clock. */
const INJECTION_CYCLES = 2;

/** Five cycles a hop, or four with look-ahead. Each input also has the 20 flits of the paper's output buffer. */
const ROUTER = {
  network: NETWORK,
  program: "mesh-economical",
  routingDelay: 1,
  lookAhead: true,
  vcs: 4,
  bufferFlits: 40,
  inputSpeedup: 4,
  selection: "first",
  packetFlits: 20,
  warmup: 2000,
  cycles: 10_000,
} as const satisfies ExperimentInput;

export const METHOD = `A load of 1 is ${FULL_LOAD} flits per node per cycle. Latency is in cycles, from entering the first router.`;

const PERMUTATIONS = {
  transpose: (node: number) => (node >> 4) | ((node & 15) << 4),
  "bit-reverse": (node: number) =>
    [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => 2 * sum + ((node >> bit) & 1), 0),
  shuffle: (node: number) => ((node << 1) | (node >> 7)) & (NODES - 1),
};

export type PatternName = "uniform" | keyof typeof PERMUTATIONS;

/** A node that would send to itself is silent, which takes a matrix. The load is that of the others. */
export function trafficOf(pattern: PatternName, load = 1): ExperimentInput {
  if (pattern === "uniform") return { traffic: "uniform-others", load: load * FULL_LOAD };
  const nodes = upTo(NODES);
  const targets = nodes.map(PERMUTATIONS[pattern]);
  const matrix = targets.map((target, node) =>
    nodes.map((each) => Number(each === target && each !== node)),
  );
  const senders = targets.filter((target, node) => target !== node).length;
  return { traffic: { matrix }, load: (load * FULL_LOAD * senders) / NODES };
}

/** Makes each run once, however many findings need it. */
export class Latencies {
  private readonly known = new Map<string, number>();

  constructor(private readonly lab: Lab) {}

  /** Infinite past saturation. */
  *of(
    pattern: PatternName,
    load: number,
    changes: Pick<ExperimentInput, "lookAhead" | "selection" | "packetFlits"> & {
      program?: string;
    } = {},
  ): Generator<Progress, number> {
    const experiment = { ...ROUTER, ...changes };
    const { program, lookAhead, selection, packetFlits } = experiment;
    const name = [
      `${pattern}-${load}-${program}`,
      ...(lookAhead ? [] : ["no-look-ahead"]),
      ...(selection === ROUTER.selection ? [] : [selection]),
      ...(packetFlits === ROUTER.packetFlits ? [] : [`${packetFlits}-flits`]),
    ].join("-");
    let cycles = this.known.get(name);
    if (cycles === undefined) {
      const result = yield* this.lab.run(name, { ...experiment, ...trafficOf(pattern, load) });
      cycles =
        keepsUp(result) && result.latency ? result.latency.network - INJECTION_CYCLES : Infinity;
      this.known.set(name, cycles);
    }
    return cycles;
  }
}

export const shown = (cycles: number): string =>
  Number.isFinite(cycles) ? cycles.toFixed(1) : "saturated";
