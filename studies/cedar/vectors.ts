/** Long vectors: what limits them, what a better order gains, and the model beside the runs. */
import type { RunResult } from "../../experiments/index.js";
import type { StallFigures } from "../../network/index.js";
import { mean, toDecimals } from "../../support/index.js";
import type { Lab } from "../lab.js";
import {
  type Check,
  type Findings,
  type StudySeries,
  byReference,
  check,
  claim,
  inPaper,
  printedTo,
} from "../study.js";
import { cyclesPerElement } from "./prefetch-delay.js";
import {
  type Case,
  type Curve,
  SYSTEMS,
  measureCurve,
  delayOf,
  buildMachine,
  prefetch,
  titleOf,
} from "./setup.js";

const AXES = { x: { label: "Vector length (elements)" }, y: { label: "Cycles per element" } };

const forwardStages = ({ stalls }: RunResult): readonly StallFigures[] =>
  stalls?.byStage?.slice(0, stalls.byStage.length / 2) ?? [];

const BUSY_TIMING =
  "The cause is not known. The thesis's diagrams of the switch are lost from our copy, so our timing of BUSY is a reconstruction.";

/** Lengths so far apart that the sawtooth of the delay hardly changes the slope between them. */
const [SHORT, LONG] = [320, 3520];

export function* memoryBoundChecks(lab: Lab): Findings {
  for (const configuration of ["Normal", "MD10"] as const)
    for (const size of [8, 16] as const) {
      const which: Case = [size, configuration, "SV"];
      const { service } = buildMachine(size, configuration);
      const [short, long] = [yield* prefetch(lab, which, SHORT), yield* prefetch(lab, which, LONG)];
      yield check(
        `${titleOf(which)}: cycles for each further element, from L = ${SHORT} to ${LONG}`,
        {
          expected: service,
          measured: (delayOf(long) - delayOf(short)) / (LONG - SHORT),
          tolerance: printedTo(1),
          origin: inPaper("section 4.3"),
          cause: size === 16 ? BUSY_TIMING : undefined,
        },
      );
    }
}

interface NetworkBound {
  readonly which: Case;
  /** Cycles per element: the thesis's, and the reference simulation's. */
  readonly cycles: readonly [thesis: number, reference: number];
  /** The thesis's shares of BUSY, by forward stage, but for the last. */
  readonly busy?: readonly number[];
  /** The reference simulation's cycles per element for A1 at its worst skew. */
  readonly skewed?: number;
}

const NETWORK_BOUND: readonly NetworkBound[] = [
  { which: [8, "Fmem", "SV"], cycles: [4.0, 4.0], busy: [0.18, 0.08], skewed: 4.21 },
  { which: [16, "Fmem", "SV"], cycles: [5.4, 4.77], busy: [0.12], skewed: 4.21 },
  { which: [64, "Fmem", "SV"], cycles: [8.4, 6.79], busy: [0.12], skewed: 5.79 },
  { which: [64, "Normal", "SV"], cycles: [20.1, 15.7] },
];

export function* networkBoundFindings(lab: Lab): Findings {
  const rows: (string | number)[][] = [];
  const skewRatios: number[] = [];
  const [thesis, reference] = [inPaper("chapter 4"), byReference("reference simulation")];
  const printed = (name: string, expected: number, measured: number, decimals: number): Check =>
    check(name, {
      expected,
      measured,
      tolerance: printedTo(decimals),
      origin: thesis,
      cause: BUSY_TIMING,
    });
  for (const { which, cycles, busy = [], skewed } of NETWORK_BOUND) {
    const [size] = which;
    const { longest } = SYSTEMS[size];
    const result = yield* prefetch(lab, which);
    const [title, stages] = [titleOf(which), forwardStages(result)];
    const measured = delayOf(result) / longest;
    yield printed(`${title}: cycles per element at L = ${longest}`, cycles[0], measured, 1);
    yield check(`${title}: the same, against a plain simulation`, {
      expected: cycles[1],
      measured,
      tolerance: printedTo(cycles[1] < 10 ? 2 : 1),
      origin: reference,
    });
    yield claim(
      `${title}: the first forward stage is the slowest`,
      stages.slice(1).every(({ latency }) => latency < stages[0].latency),
      thesis,
    );
    for (const [at, share] of busy.entries())
      yield printed(`${title}: share of BUSY at stage ${at + 1}`, share, stages[at].busy, 2);
    stages.forEach(({ latency, move, busy, contention, both }, stage) =>
      rows.push([
        title,
        stage + 1,
        ...[latency, move, busy, contention, both].map((figure) => toDecimals(figure, 2)),
      ]),
    );
    if (skewed === undefined) {
      yield printed(`${title}: share of CONT at stage 1`, 0.2, stages[0].contention, 2);
      continue;
    }
    const last = stages[stages.length - 1];
    const late = delayOf(yield* prefetch(lab, [size, "Fmem", "WCSA1"])) / longest;
    skewRatios.push(late / measured);
    yield claim(
      `${title}: the last forward stage is never BUSY`,
      last.busy + last.both === 0,
      thesis,
    );
    yield check(`${size}×${size} Fmem: cycles per element of A1 at its worst skew`, {
      expected: skewed,
      measured: late,
      tolerance: printedTo(2),
      origin: reference,
    });
  }
  yield check(
    "Skew can make A1 as slow as SV: the greatest ratio of their delays, of three sizes",
    {
      relation: "at least",
      expected: 1,
      measured: Math.max(...skewRatios),
      origin: inPaper("chapters 1 and 6"),
    },
  );
  yield {
    title: "The forward stages, at the longest vector",
    columns: ["Experiment", "Stage", "Latency", "MOVE", "BUSY", "CONT", "BC"],
    rows,
    notes: [
      "Latency is in cycles. The rest are shares of the cycles of words at the fronts of queues.",
    ],
  };
}

const toSeries = (label: string, points: Curve): StudySeries => ({
  label,
  kind: "joined runs",
  points,
});

export function* orderFindings(lab: Lab): Findings {
  const [same, first, second] = [
    yield* measureCurve(lab, [16, "Fmem", "SV"], 17),
    yield* measureCurve(lab, [16, "Fmem", "A1"], 17),
    yield* measureCurve(lab, [16, "Fmem", "A2"], 17),
  ];
  const gains = first.map(([, cycles], at) => cycles - second[at][1]);
  yield check("16×16 Fmem: cycles per element that A2 saves over A1, from L = 17 to 100", {
    expected: 0.5,
    measured: mean(gains),
    tolerance: printedTo(1),
    origin: inPaper("section 5.2.2"),
    cause:
      "The cause is not known. The thesis reads its figure from a plot, and does not say at which lengths.",
  });
  yield check("16×16 Fmem: the same, against a plain simulation", {
    expected: 0.38,
    measured: mean(gains),
    tolerance: printedTo(2),
    origin: byReference("reference simulation"),
  });
  yield claim(
    "16×16 Fmem: A2 is never slower than A1",
    Math.min(...gains) >= 0,
    byReference("reference simulation"),
  );
  yield {
    name: "access-orders",
    title: "Three orders of access, on 16×16 with fast memories",
    ...AXES,
    series: [
      toSeries("SV: all in one order", same),
      toSeries("A1: rotated", first),
      toSeries("A2: rotated and padded", second),
    ],
    notes: ["After Figure 5.8. A reply is two words, so 2 cycles per element is the least."],
  };
}

export function* modelFindings(lab: Lab): Findings {
  const series: StudySeries[] = [];
  const excesses: Curve[] = [];
  for (const configuration of ["Normal", "MD10"] as const) {
    const runs = yield* measureCurve(lab, [8, configuration, "SV"]);
    const machine = buildMachine(8, configuration);
    const model: Curve = runs.map(([length]) => [length, cyclesPerElement(machine, length)]);
    const group = `${machine.service}-cycle memory`;
    series.push(
      { label: `${group}, runs`, kind: "runs", group, points: runs },
      { label: `${group}, model`, kind: "model", group, points: model },
    );
    excesses.push(runs.map(([length, cycles], at) => [length, cycles - model[at][1]]));
  }
  const [excess] = excesses;
  const isExtreme = (length: number, sign: number): boolean =>
    [length - 2, length].every((at) => sign * (excess[length - 1][1] - excess[at][1]) > 0);
  const title = "8×8 Normal SV: the excess over the model";
  yield check("8×8 Normal SV: RMS error of the model, from L = 1 to 80", {
    expected: 0.105,
    measured: Math.sqrt(mean(excess.map(([, cycles]) => cycles ** 2))),
    tolerance: printedTo(3),
    origin: inPaper("section 4.3"),
    cause:
      "The cause is not known. The thesis gives no range of L for its error, and most of ours is from L below 5.",
  });
  yield claim(
    `${title} peaks at L = 10, 18 and 26`,
    [10, 18, 26].every((at) => isExtreme(at, 1)),
    inPaper("Figure 4.15"),
  );
  yield claim(
    `${title} dips at L = 8 and 16`,
    [8, 16].every((at) => isExtreme(at, -1)),
    inPaper("Figure 4.15"),
  );
  yield {
    name: "inverse-bandwidth",
    title: "Eight processors read one vector",
    x: AXES.x,
    y: { ...AXES.y, isLogarithmic: true, range: [4, 100], ticks: [5, 10, 20, 50, 100] },
    series,
    notes: ["After Figures 4.6 and 4.14. Long vectors go at the pace of the memory."],
  };
  yield {
    name: "model-error",
    title: "The runs less the model, on 8×8 with 5-cycle memory",
    x: AXES.x,
    y: { ...AXES.y, range: [-1.5, 1.5] },
    series: [toSeries("Excess", excess.slice(4))],
    notes: ["After Figure 4.15, from L = 5."],
  };
}

/** The two remedies that the thesis tries, on 16×16 with fast memories. */
export function* tuningChecks(lab: Lab): Findings {
  const shallow = yield* prefetch(lab, [16, "Fmem", "SV"]);
  const deep = yield* prefetch(lab, [16, "SE8IFmem", "SV"]);
  const [usual, slow] = [
    yield* prefetch(lab, [16, "Fmem", "SV"], 40),
    yield* prefetch(lab, [16, "Fmem", "Slow"], 40),
  ].map((result) => forwardStages(result)[0].latency);
  const common = { origin: inPaper("section 4.4"), cause: BUSY_TIMING };
  yield check("16×16 Fmem SV: delay with queues of 8, over that with 2", {
    expected: 2,
    measured: delayOf(deep) / delayOf(shallow),
    tolerance: printedTo(0),
    ...common,
  });
  yield check(
    "16×16 Fmem SV, L = 40: first stage's latency at a quarter of the issue rate, over the usual",
    {
      expected: 0.86,
      measured: slow / usual,
      tolerance: printedTo(2),
      ...common,
    },
  );
}
