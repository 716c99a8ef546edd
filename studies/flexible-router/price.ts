/** The price of programmability: firmware timing beside wired logic that takes one cycle. */
import { verify } from "../../commands/verify/verify.js";
import {
  type ExperimentInput,
  SaturationSearch,
  run,
  summariseLoad,
} from "../../experiments/index.js";
import { counted, grouped, mean, toDigits } from "../../support/index.js";
import { ABOUT_EQUAL, type Findings, type StudyTable, check, inPaper } from "../study.js";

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
const LIGHT = { load: 0.01, warmup: 500, cycles: 8000 };
const HEAVY = { warmup: 1000, cycles: 2000 };

/** By the search that `sweep` makes, from the verifier's bound on the load. */
export function saturationLoad(experiment: ExperimentInput): number {
  const search = new SaturationSearch({ ceiling: verify(experiment).throughput?.bound ?? 1 });
  for (const { loads } of search.rounds())
    for (const load of loads)
      search.record(load, summariseLoad([run({ ...experiment, ...HEAVY, load })]));
  return search.estimate;
}

export function* priceFindings(): Findings {
  const [latencies, saturations]: number[][][] = [[], []];
  for (const [done, network] of NETWORKS.entries()) {
    yield { stage: "simulating", done, total: NETWORKS.length };
    const experiments = TIMINGS.map((timing) => ({ network, ...timing }));
    latencies.push(experiments.map((each) => run({ ...each, ...LIGHT }).meanLatency ?? NaN));
    saturations.push(experiments.map(saturationLoad));
  }
  yield table("Latency at a light load, in cycles", latencies, [
    `Uniform 4-flit packets, at a load of ${LIGHT.load}.`,
  ]);
  yield table("Saturation, in flits per terminal per cycle", saturations, [
    `It is found by the search that a sweep makes, but with windows of ${grouped(HEAVY.cycles)} cycles, and so is good to a few percent.`,
  ]);
  yield* ratioChecks("Latency", latencies);
  yield* ratioChecks("Saturation", saturations);
}

/** The paper expects a programmable router to do as well as a custom one, and gives no speed for its handler. */
function* ratioChecks(what: string, figures: readonly (readonly number[])[]): Findings {
  for (const [at, ipc] of IPCS.entries())
    yield check(`${what} over wired logic's, at ${counted(ipc, "instruction")} per cycle`, {
      expected: 1,
      measured: Math.exp(mean(figures.map((row) => Math.log(row[at + 1] / row[0])))),
      tolerance: ABOUT_EQUAL,
      origin: inPaper("the abstract"),
      cause:
        "A program takes several instructions at each router, where our wired logic takes one cycle. The paper gives no timing for either.",
    });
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
