import { type Progress, SINGLE_BUFFERS } from "../../analysis/index.js";
import { toDecimals, toDigits } from "../../support/index.js";
import { NO_PEER, createTopology, terminalPeer } from "../../topology/index.js";
import type { Lab } from "../lab.js";
import {
  ABOUT_EQUAL,
  type Check,
  type Findings,
  type Study,
  type StudyFigure,
  type StudySeries,
  type StudyTable,
  byReference,
  check,
  inPaper,
} from "../study.js";
import {
  HOT,
  type Outcome,
  STAGES,
  buffersFor,
  identityChecks,
  modelled,
  networkOf,
  outcomeOf,
} from "./model.js";

const METHOD =
  "64 terminals, of which the first is wanted with probability 0.035. After 2,000 cycles of warm-up, a run has 100,000; or at loads of 0.6, 0.8 and 0.9, which no check uses, 20,000.";
const LOADS = Array.from({ length: 10 }, (_, at) => (at + 1) / 10);
const MEASURES = ["hot", "other", "delay"] as const;
const NAMES = { hot: "hot output", other: "mean other output", delay: "delay" };

/** The paper's own results are lost. These are from a separate program: a load, then each measure's model and simulation. */
const REFERENCE = [
  [0.1, [0.2233, 0.223], [0.0977, 0.098], [6.187, 6.19]],
  [0.2, [0.44, 0.445], [0.1926, 0.193], [6.475, 6.48]],
  [0.3, [0.6341, 0.63], [0.2775, 0.276], [6.935, 7.03]],
  [0.4, [0.765, 0.745], [0.3348, 0.326], [7.678, 7.83]],
  [0.5, [0.7948, 0.791], [0.3478, 0.346], [8.512, 8.52]],
  [0.7, [0.7988, 0.817], [0.3496, 0.356], [9.34, 9.34]],
  [1, [0.7993, 0.827], [0.3498, 0.361], [9.842, 9.89]],
] as const;

interface Point {
  readonly load: number;
  readonly model: Outcome;
  readonly run: Outcome;
}

function* pointAt(lab: Lab, n: number, load: number, hot?: number): Generator<Progress, Point> {
  const network = networkOf(n);
  const probabilities = hot ? [hot] : [];
  const traffic = hot ? { pattern: "distribution", probabilities } : "uniform";
  const isReference = hot === HOT && REFERENCE.some((row) => row[0] === load);
  const { details, meanLatency } = yield* lab.run(
    hot ? `hot-${hot}-load-${load}` : `uniform-${2 ** n}`,
    {
      network,
      ...SINGLE_BUFFERS,
      traffic,
      load,
      warmup: 2000,
      cycles: isReference ? 100_000 : 20_000,
    },
    { details: true },
  );
  const throughputs: number[] = [];
  createTopology(network).graph.outputPeer.forEach((peer, output) => {
    if (peer < NO_PEER) throughputs[terminalPeer(peer)] = details?.utilisation[output] ?? NaN;
  });
  const model = modelled(buffersFor(n, probabilities), load);
  return { load, model, run: outcomeOf(throughputs, meanLatency ?? NaN) };
}

const LAST_STAGE =
  "The model's last stage leaves out the case of two blocked packets, which makes a lone switch, or a very hot output, too slow.";
/** The cases at full load, with the measure of each and the cause of the model's error there. */
const SATURATED = [
  ["2 terminals, uniform", "other", LAST_STAGE],
  [
    "64 terminals, uniform",
    "other",
    "The cause is not known. The model takes neighbouring buffers to be independent, which may make a large network too fast.",
  ],
  ["64 terminals, the output that a quarter of packets want", "hot", LAST_STAGE],
] as const;

/** The paper claims that its model is accurate at every size and load. */
function accuracyCheck(name: string, measured: number, cause?: string): Check {
  const origin = inPaper("sections 3 and 4, in words");
  return check(`${name}: model over run`, {
    expected: 1,
    measured,
    tolerance: ABOUT_EQUAL,
    origin,
    cause,
  });
}

function modelCheck(name: string, expected: number, measured: number): Check {
  const origin = byReference("reference calculation");
  return check(`${name}: model`, { expected, measured, tolerance: 0.001, origin });
}

function runCheck(name: string, expected: number, measured: number, reference: string): Check {
  const origin = byReference(reference);
  return check(`${name}: run`, { expected, measured, tolerance: 0.02 * expected, origin });
}

function* referenceChecks(points: readonly Point[]): Findings {
  for (const [load, ...cells] of REFERENCE) {
    const { model, run } = points[LOADS.indexOf(load)];
    for (const [at, measure] of MEASURES.entries()) {
      const name = `Load ${load}, ${NAMES[measure]}`;
      const [calculated, simulated] = cells[at];
      yield modelCheck(name, calculated, model[measure]);
      yield runCheck(name, simulated, run[measure], "reference simulation");
      yield accuracyCheck(name, model[measure] / run[measure]);
    }
  }
}

function* saturationChecks([lone, large]: readonly Point[]): Findings {
  for (const [terminals, { model, run }, calculated, simulated, reference] of [
    [2, lone, 2 / 3, 0.75, "closed form"],
    [64, large, 0.4262, 0.388, "reference simulation"],
  ] as const) {
    const name = `Uniform and saturated, ${terminals} terminals`;
    yield modelCheck(name, calculated, model.other);
    yield runCheck(name, simulated, run.other, reference);
  }
}

function tables(points: readonly Point[], saturated: readonly Point[]): StudyTable[] {
  const both = ({ model, run }: Point, measure: keyof Outcome): number[] =>
    [model, run].map((outcome) => toDecimals(outcome[measure], measure === "delay" ? 3 : 4));
  return [
    {
      title: "The model and the runs, under a hot spot",
      columns: ["Load", "Hot: model", "run", "Other: model", "run", "Delay: model", "run"],
      rows: points.map((point) => [point.load, ...MEASURES.flatMap((each) => both(point, each))]),
      notes: [METHOD, "Outputs are in packets per cycle, and delays in cycles."],
    },
    {
      title: "Where the model is off: packets per cycle at full load",
      columns: ["Case", "Model", "Run", "Error, %"],
      rows: SATURATED.map(([name, measure], at) => [
        name,
        ...both(saturated[at], measure),
        toDigits(100 * (saturated[at].model[measure] / saturated[at].run[measure] - 1), 2),
      ]),
      notes: [],
    },
  ];
}

function figures(points: readonly Point[]): StudyFigure[] {
  const buffers = buffersFor(STAGES, [HOT]);
  const curve = Array.from(
    { length: 51 },
    (_, at) => [at / 50, modelled(buffers, at / 50)] as const,
  );
  const series = (measure: keyof Outcome): StudySeries[] => [
    {
      label: `Model: ${NAMES[measure]}`,
      kind: "model",
      group: measure,
      points: curve.map(([load, outcome]) => [load, outcome[measure]]),
    },
    {
      label: `Runs: ${NAMES[measure]}`,
      kind: "runs",
      group: measure,
      points: points.map(({ load, run }) => [load, run[measure]]),
    },
  ];
  const shared = {
    x: { label: "Offered load (packets/terminal/cycle)", range: [0, 1] as const },
    notes: [METHOD],
  };
  return [
    {
      ...shared,
      name: "throughput",
      title: "Throughput of a banyan's outputs under a hot spot",
      y: { label: "Throughput (packets/cycle)", range: [0, 1] },
      series: [...series("hot"), ...series("other")],
    },
    {
      ...shared,
      name: "delay",
      title: "Delay of a banyan under a hot spot",
      y: { label: "Mean delay (cycles)", range: [5, 11] },
      series: series("delay"),
    },
  ];
}

export const nonuniformBanyan: Study = {
  name: "nonuniform-banyan-model",
  summary: "A Markov model predicts each output of a buffered banyan under a hot spot",
  source:
    'Mun, "Performance evaluation of multistage interconnection networks under nonuniform traffic pattern"',
  *run(lab): Findings {
    const points: Point[] = [];
    for (const load of LOADS) points.push(yield* pointAt(lab, STAGES, load, HOT));
    const saturated = [
      yield* pointAt(lab, 1, 1),
      yield* pointAt(lab, STAGES, 1),
      yield* pointAt(lab, STAGES, 1, 0.25),
    ];
    yield* referenceChecks(points);
    yield* identityChecks(LOADS);
    yield* saturationChecks(saturated);
    for (const [at, [name, measure, cause]] of SATURATED.entries()) {
      const { model, run } = saturated[at];
      yield accuracyCheck(`Full load, ${name}`, model[measure] / run[measure], cause);
    }
    yield* tables(points, saturated);
    yield* figures(points);
  },
};
