/** The thesis's systems, configurations and scenarios, as experiments. */
import type { Progress } from "../../analysis/index.js";
import type { ExperimentInput, RunResult } from "../../experiments/index.js";
import type { Lab } from "../lab.js";
import type { PrefetchMachine } from "./prefetch-delay.js";

/** By their processors. */
export const SYSTEMS = {
  8: { k: 2, n: 3, longest: 80 },
  16: { k: 4, n: 2, longest: 100 },
  64: { k: 8, n: 2, longest: 200 },
} as const;
export type Size = keyof typeof SYSTEMS;
export const SIZES = [8, 16, 64] as const;

/** A fast memory has no service time. */
const CONFIGURATIONS = {
  Normal: { service: 5, bufferFlits: 2 },
  MD2: { service: 2, bufferFlits: 2 },
  MD10: { service: 10, bufferFlits: 2 },
  SE3I: { service: 5, bufferFlits: 3 },
  SE8I: { service: 5, bufferFlits: 8 },
  Fmem: { service: 0, bufferFlits: 2 },
  SE8IFmem: { service: 0, bufferFlits: 8 },
} as const;
export type Configuration = keyof typeof CONFIGURATIONS;

const BUFFERED = 2;
/** The thesis's diagrams of this pipeline are lost, so these are reconstructed from its delay formula and its trace. */
const MEMORY_PIPELINE = {
  interval: 4,
  accessDelay: 3,
  slotDelay: 3,
  memoryQueue: BUFFERED + 1,
  replyQueue: 2,
} as const;

interface Script {
  readonly accesses: number;
  readonly address: string;
  readonly issue?: string;
}

const ROTATED = "(processor + slot) % accesses";

const SCENARIOS = {
  SV: (accesses) => ({ accesses, address: "slot" }),
  ID: (accesses) => ({ accesses, address: "processor + slot" }),
  A1: (accesses) => ({ accesses, address: ROTATED }),
  A2: (length, size) => ({
    accesses: size * Math.ceil(length / size),
    address: `${ROTATED} < ${length} ? ${ROTATED} : -1`,
  }),
  WCSA1: (accesses) => ({ accesses, address: ROTATED, issue: "processor + slot" }),
  Slow: (accesses, size) => ({ accesses, address: "slot", issue: `${SYSTEMS[size].k} * slot` }),
} as const satisfies Record<string, (length: number, size: Size) => Script>;

/** As the thesis names an experiment. */
export type Case = readonly [Size, Configuration, keyof typeof SCENARIOS];

export const titleOf = ([size, configuration, scenario]: Case): string =>
  `${size}×${size} ${configuration} ${scenario}`;

export const nameOf = (which: Case, length: number): string =>
  [...which, length].join("-").toLowerCase();

const networkOf = (size: Size): string => `cedar:k=${SYSTEMS[size].k},n=${SYSTEMS[size].n}`;

export function buildMachine(size: Size, configuration: Configuration): PrefetchMachine {
  const { service } = CONFIGURATIONS[configuration];
  return { processors: size, stages: SYSTEMS[size].n, service, buffered: BUFFERED };
}

export function buildExperiment(
  [size, configuration, scenario]: Case,
  length: number,
): ExperimentInput {
  const { service, bufferFlits } = CONFIGURATIONS[configuration];
  const memory = { service, ...(service > 0 && MEMORY_PIPELINE) };
  return {
    network: networkOf(size),
    queues: "latch",
    arbiter: "snapshot",
    bufferFlits,
    stalls: true,
    traffic: {
      machine: { ...SCENARIOS[scenario](length, size), readFlits: 1, readReplyFlits: 2, ...memory },
    },
  };
}

export function prefetch(
  lab: Lab,
  which: Case,
  length: number = SYSTEMS[which[0]].longest,
): Generator<Progress, RunResult> {
  return lab.run(nameOf(which, length), buildExperiment(which, length));
}

/** The cycle in which the last reply arrived. */
export const delayOf = ({ machine }: RunResult): number => machine?.completionCycle ?? NaN;

export type Curve = readonly (readonly [length: number, cyclesPerElement: number])[];

/** At each length from `first` to the system's longest. Only the longest is kept as a file. */
export function* measureCurve(lab: Lab, which: Case, first = 1): Generator<Progress, Curve> {
  const { longest } = SYSTEMS[which[0]];
  const points: [number, number][] = [];
  for (let length = longest; length >= first; length--) {
    const result = yield* lab.run(nameOf(which, longest), buildExperiment(which, length));
    points.unshift([length, delayOf(result) / length]);
  }
  return points;
}
