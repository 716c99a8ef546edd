/** The paper's two analyses, which need no run: how many packets are in flight, and what each design costs. */
import {
  type Findings,
  type StudyTable,
  byReference,
  check,
  claim,
  exact,
  inPaper,
} from "../study.js";
import { type AccessMachine, accessOccupancy } from "./access-occupancy.js";
import { cubeCosts } from "./cube-costs.js";
import { CLOCK_NS, DIMENSIONS, MACHINE, NODES } from "./machine.js";

const REFERENCE: readonly (readonly [ns: number, mean: number, sums: number, peak: number])[] = [
  [25, 1.811, 2.174, 9.28],
  [100, 6.857, 7.2, 9.28],
  [120, 8.113, 8.451, 9.28],
  [125, 8.421, 8.758, 15.056],
  [200, 12.8, 13.12, 17.503],
  [245, 15.223, 15.534, 17.503],
  [250, 15.484, 15.794, 22.716],
  [300, 18, 18.3, 24.78],
];
const COLUMNS = [
  "Mean, closed form",
  "Mean, paper's sums, staggered",
  "Peak, paper's sums, aligned",
];
const SETTLING_CYCLES = 4000;

/** Delays of the network, each with the mean packets in flight by the closed form. */
export const MEANS = REFERENCE.map(([ns, mean]) => [ns, mean] as const);
/** Each that is a whole number of cycles, over the same range. */
export const ALL_DELAYS_NS = Array.from({ length: 60 }, (_, at) => (at + 1) * CLOCK_NS);

export function modelled(delayNs: number, changes: Partial<AccessMachine> = {}): AccessMachine {
  return {
    processors: NODES,
    processorCycles: MACHINE.cycle,
    networkCycles: delayNs / CLOCK_NS,
    memoryCycles: MACHINE.service,
    readChance: MACHINE.read,
    writeChance: MACHINE.write,
    start: "aligned",
    ...changes,
  };
}

function figuresAt(delayNs: number): number[] {
  const { mean, peak } = accessOccupancy(modelled(delayNs));
  const { byCycle } = accessOccupancy(modelled(delayNs, { start: "staggered" }), SETTLING_CYCLES);
  return [mean, byCycle[SETTLING_CYCLES], peak];
}

function* shapeChecks(): Findings {
  const aligned = ALL_DELAYS_NS.map((ns) => accessOccupancy(modelled(ns)));
  const rise = (at: number): number => aligned[at].peak - aligned[at - 1].peak;
  const steps = [...aligned.keys()].slice(1);
  const jumps = steps.toSorted((a, b) => rise(b) - rise(a)).slice(0, 2);
  const jumpsNs = jumps.map((at) => ALL_DELAYS_NS[at]).sort((a, b) => a - b);
  const origin = inPaper("the paper's text");
  yield claim(
    "The mean grows with the network's delay",
    steps.every((at) => aligned[at].mean > aligned[at - 1].mean),
    origin,
  );
  yield claim(
    `The peak jumps most at multiples of the processor's cycle: ${jumpsNs.join(" and ")} ns`,
    jumpsNs.every((ns) => ns % (MACHINE.cycle * CLOCK_NS) === 0),
    origin,
  );
  yield claim(
    "The peak is higher when processors are aligned",
    ALL_DELAYS_NS.every(
      (ns, at) => aligned[at].peak > accessOccupancy(modelled(ns, { start: "staggered" })).peak,
    ),
    origin,
  );
  yield claim(
    "The peak is below N × ⌈Tn / Tcpu⌉",
    aligned.every(({ peak, bound }) => peak < bound),
    origin,
  );
}

export function* modelChecks(): Findings {
  for (const [ns, ...expected] of REFERENCE)
    for (const [at, measured] of figuresAt(ns).entries())
      yield check(`${COLUMNS[at]}, Tn = ${ns} ns`, {
        expected: expected[at],
        measured,
        tolerance: 0.01,
        origin: byReference("reference calculation"),
      });
  yield* shapeChecks();
}

const PARTS = [
  [1, 384, 1152],
  [3, 128, 640],
  [6, 64, 512],
];

export function* costChecks(): Findings {
  const costs = cubeCosts(DIMENSIONS);
  const origin = inPaper("the paper's count");
  for (const [covered, arbiters, registers] of PARTS) {
    const cost = costs.find(({ dimensionsPerArbiter }) => dimensionsPerArbiter === covered);
    yield exact(`Arbiters, g = ${covered}`, arbiters, cost?.arbiters, origin);
    yield exact(`Registers, g = ${covered}`, registers, cost?.registers, origin);
  }
  yield exact("One-way buses", 384, costs[0].oneWayBuses, origin);
  yield exact("Further arbiters, if buses were two-way", 192, costs[0].twoWayArbiters, origin);
}

export function costTable(): StudyTable {
  return {
    title: "Parts of a 64-processor machine",
    columns: ["Dimensions for each arbiter, g", "Arbiters", "Registers"],
    rows: cubeCosts(DIMENSIONS).map((cost) => [
      cost.dimensionsPerArbiter,
      cost.arbiters,
      cost.registers,
    ]),
    notes: [
      "PARSYS has g = 6. A class for replies adds a register at the end of each of its 384 buses.",
    ],
  };
}
