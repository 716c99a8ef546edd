/** The price of programmability: firmware timing beside wired logic that takes one cycle. */
import type { Progress } from "../../analysis/index.js";
import { verify } from "../../commands/index.js";
import { type ExperimentInput, run } from "../../experiments/index.js";
import { counted, grouped, mean, toDigits } from "../../support/index.js";
import {
  ABOUT_EQUAL,
  type Check,
  type Findings,
  type StudyTable,
  check,
  inPaper,
} from "../study.js";
import { findSaturation } from "./saturation.js";

/** From each family, with short programs and long ones. */
const NETWORKS = [
  "mesh",
  "torus",
  "hypercube",
  "ccc-vc",
  "fat-tree",
  "hypertree",
  "omega",
  "crossbar",
];

const IPCS = [1, 2, 4];
const TIMINGS: readonly ExperimentInput[] = [{ routingDelay: 1 }, ...IPCS.map((ipc) => ({ ipc }))];
const STEPS = 6;
const LIGHT = { load: 0.01, warmup: 500, cycles: 8000 };
const HEAVY = { warmup: 1000, cycles: 2000 };

export function* priceFindings(): Generator<Progress, Findings> {
  const latencies = NETWORKS.map((): number[] => []);
  const saturations = NETWORKS.map((): number[] => []);
  const total = NETWORKS.length * TIMINGS.length * STEPS;
  let done = 0;
  for (const [at, network] of NETWORKS.entries()) {
    for (const timing of TIMINGS) {
      const latency = run({ network, ...timing, ...LIGHT }).meanLatency ?? NaN;
      const ceiling = verify({ network, ...timing }).throughput?.bound ?? 1;
      const search = findSaturation(
        { network, ...timing, ...HEAVY },
        { latencyLimit: latency + 2 * (latencies[at].at(0) ?? latency), ceiling, steps: STEPS },
      );
      let step = search.next();
      for (; !step.done; step = search.next()) yield { stage: "simulating", done: ++done, total };
      latencies[at].push(latency);
      saturations[at].push(step.value);
    }
  }
  const tables = [
    table("Latency at a light load, in cycles", latencies, [
      `Uniform 4-flit packets, at a load of ${LIGHT.load}.`,
    ]),
    table("Saturation, in flits per terminal per cycle", saturations, [
      `The load at which waiting adds twice the wired latency of the table above.`,
      `It is found by ${STEPS} halvings with windows of ${grouped(HEAVY.cycles)} cycles, and so is good to a few percent.`,
    ]),
  ];
  const checks = [...ratioChecks("Latency", latencies), ...ratioChecks("Saturation", saturations)];
  return { checks, tables };
}

/** The paper expects a programmable router to do as well as a custom one, and gives no speed for its handler. */
function ratioChecks(what: string, figures: readonly (readonly number[])[]): Check[] {
  return IPCS.map((ipc, at) =>
    check(`${what} over wired logic's, at ${counted(ipc, "instruction")} per cycle`, {
      expected: 1,
      measured: Math.exp(mean(figures.map((row) => Math.log(row[at + 1] / row[0])))),
      tolerance: ABOUT_EQUAL,
      origin: inPaper("the abstract"),
      cause:
        "A program takes several instructions at each router, where our wired logic takes one cycle. The paper gives no timing for either.",
    }),
  );
}

/** Each row of `figures` has that of wired logic first. */
function table(
  title: string,
  figures: readonly (readonly number[])[],
  method: readonly string[],
): StudyTable {
  return {
    title,
    columns: ["Network", "Wired", ...IPCS.map((ipc) => `Firmware, ${ipc} per cycle`)],
    rows: NETWORKS.map((network, at) => [
      network,
      ...figures[at].map((figure) => toDigits(figure, 3)),
    ]),
    notes: [...method, "The checks take the geometric mean of firmware over wired logic."],
  };
}
