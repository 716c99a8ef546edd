/** The routers, shapes and traffic of the dissertation's experiments, all with 16 terminals. */
import type {
  ExperimentInput,
  ReconfigureSpec,
  RunResult,
  TrafficSpec,
} from "../../experiments/index.js";
import type { TerminalFigures, Window } from "../../network/index.js";
import { sum, upTo } from "../../support/index.js";
import { type Check, type StudySeries, byReference, check } from "../study.js";

export const TERMINALS = 16;
export const REFERENCE = byReference("reference simulation");

export const ROUTERS = {
  queues: "input",
  slotReuse: "next-cycle",
  sourceQueue: "discard",
} as const satisfies ExperimentInput;

export const STEADY = { warmup: 2000, cycles: 100_000 } as const;

export const SHAPE_A = { ...ROUTERS, network: "recmin:n=2,k0=8,k1=2", bufferFlits: 8 } as const;

export const CELLS = {
  ...ROUTERS,
  network: "recmin-cells:n=4",
  bufferFlits: 16,
  arbiter: "round-robin",
} as const satisfies ExperimentInput;

export const toB = (cycle: number): ReconfigureSpec[] =>
  [0, 4].map((split) => ({ cycle, split, ways: 4, depth: 4 }));
export const toC = (cycle: number): ReconfigureSpec[] =>
  [12, 11].map((merge) => ({ cycle, merge }));

type Rates = number[][];

function buildRates(rate: (source: number, target: number) => number): Rates {
  const all = upTo(TERMINALS);
  return all.map((source) => all.map((target) => rate(source, target)));
}

export const HOT_SOURCES = buildRates((source) => (source < 2 ? 0.95 : 0.1) / TERMINALS);
export const HOT_TARGETS = buildRates((_, target) => (target < 2 ? 0.8 : 0.1) / TERMINALS);
export const P1 = buildRates(() => 0.65 / TERMINALS);
export const P2 = buildRates((source, target) => {
  const [favourite, rate] = source < 2 ? [11, 0.3] : source < 4 ? [12, 0.2] : [10, 0.1];
  return source < 8 && target === favourite ? rate : 0.2 / TERMINALS;
});

export function scheduled(...phases: (readonly [cycle: number, rates: Rates])[]): TrafficSpec {
  return { schedule: phases.map(([cycle, rates]) => ({ cycle, rates })) };
}

/** Of a run that was asked for its details. */
export function terminalsOf({ details }: RunResult): TerminalFigures {
  if (!details?.terminals) throw new Error("the run has no details");
  return details.terminals;
}

/** Of the packets that a target received in the windows from one cycle up to another. */
export function delayIn(
  windows: readonly Window[],
  target: number,
  from: number,
  to: number,
): number {
  const some = windows.filter(({ cycle }) => cycle >= from && cycle < to);
  return (
    sum(some.map(({ received, latency }) => received[target] * (latency[target] ?? 0))) /
    sum(some.map(({ received }) => received[target]))
  );
}

export function delaySeries({ windows = [], experiment }: RunResult, target: number): StudySeries {
  const middle = (experiment.windowCycles ?? 0) / 2;
  return {
    label: `Target ${target}`,
    kind: "joined runs",
    points: windows.map(({ cycle, latency }) => [cycle + middle, latency[target] ?? NaN]),
  };
}

/** To within a share of the expected value. */
export function near(
  name: string,
  [expected, measured]: readonly [number, number | null],
  share = 0.15,
  origin = REFERENCE,
): Check {
  const tolerance = share * Math.abs(expected);
  return check(name, { expected, measured: measured, tolerance, origin });
}
