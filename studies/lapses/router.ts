/** The paper's network and router, as an experiment, and its latency as the paper measures it. */
import type { Progress } from "../../analysis/index.js";
import type { ExperimentInput } from "../../experiments/index.js";
import { type Lab, keepsUp } from "../lab.js";
import { permutationMatrix } from "../routes.js";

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

export type PatternName = "uniform" | "transpose" | "bit-reverse" | "shuffle";

/** A node that would send to itself is silent, which takes a matrix. The load is that of the others. */
export function trafficFields(pattern: PatternName, load = 1): ExperimentInput {
  if (pattern === "uniform") return { traffic: "uniform-others", load: load * FULL_LOAD };
  const matrix = permutationMatrix(pattern, NETWORK);
  const senders = matrix.filter((row) => row.includes(1)).length;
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
      const result = yield* this.lab.run(name, { ...experiment, ...trafficFields(pattern, load) });
      cycles =
        keepsUp(result) && result.latency ? result.latency.network - INJECTION_CYCLES : Infinity;
      this.known.set(name, cycles);
    }
    return cycles;
  }
}

export const shown = (cycles: number): string =>
  Number.isFinite(cycles) ? cycles.toFixed(1) : "saturated";
