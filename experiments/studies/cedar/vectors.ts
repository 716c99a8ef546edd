/** Long vectors: what limits them, what a better order gains, and the model beside the runs. */
import { type Progress, cyclesPerElement } from "../../../analysis/index.js";
import type { StallFigures } from "../../../network/index.js";
import { mean, toDigits } from "../../../support/index.js";
import type { RunResult } from "../../run.js";
import type { Lab } from "../lab.js";
import { type Check, type Findings, type StudySeries, check, claim } from "../study.js";
import {
  type Case,
  type Curve,
  SIZES,
  SYSTEMS,
  curveOf,
  delayOf,
  machineOf,
  prefetch,
  titleOf,
} from "./setup.js";

const AXES = { x: { label: "Vector length (elements)" }, y: { label: "Cycles per element" } };

const forwardStages = ({ stalls }: RunResult): readonly StallFigures[] =>
  stalls?.byStage?.slice(0, stalls.byStage.length / 2) ?? [];

export function* memoryBoundChecks(lab: Lab): Generator<Progress, Check[]> {
  const checks: Check[] = [];
  for (const configuration of ["Normal", "MD10"] as const)
    for (const size of [8, 16] as const) {
      const which: Case = [size, configuration, "SV"];
      const { service } = machineOf(size, configuration);
      const [short, long] = [yield* prefetch(lab, which, 320), yield* prefetch(lab, which, 640)];
      checks.push(
        check(`${titleOf(which)}: cycles for each further element, from L = 320 to 640`, {
          expected: service,
          measured: (delayOf(long) - delayOf(short)) / 320,
          tolerance: 0.03 * service,
          origin: "section 4.3",
        }),
      );
    }
  return checks;
}

/** With the thesis's cycles per element, and the tolerance as a share of that. */
const NETWORK_BOUND: readonly (readonly [Case, number, number])[] = [
  [[8, "Fmem", "SV"], 4.0, 0.15],
  [[16, "Fmem", "SV"], 5.4, 0.15],
  [[64, "Fmem", "SV"], 8.4, 0.25],
  [[64, "Normal", "SV"], 20.1, 0.25],
];

/** `fast` has the runs with fast memories, by size. */
export function* networkBoundFindings(
  lab: Lab,
): Generator<Progress, Findings & { fast: readonly RunResult[] }> {
  const checks: Check[] = [];
  const rows: (string | number)[][] = [];
  const fast: RunResult[] = [];
  for (const [which, expected, share] of NETWORK_BOUND) {
    const [size, configuration] = which;
    const { longest } = SYSTEMS[size];
    const result = yield* prefetch(lab, which);
    const [title, stages] = [titleOf(which), forwardStages(result)];
    checks.push(
      check(`${title}: cycles per element at L = ${longest}`, {
        expected,
        measured: delayOf(result) / longest,
        tolerance: share * expected,
        origin: "chapter 4",
      }),
      claim(
        `${title}: the first forward stage is the slowest`,
        stages.slice(1).every(({ latency }) => latency < stages[0].latency),
        "chapter 4",
      ),
    );
    stages.forEach(({ latency, move, busy, contention, both }, stage) =>
      rows.push([
        title,
        stage + 1,
        ...[latency, move, busy, contention, both].map((figure) => Number(figure.toFixed(2))),
      ]),
    );
    if (configuration !== "Fmem") continue;
    fast.push(result);
    const { busy, both } = stages[stages.length - 1];
    const skewed = yield* prefetch(lab, [size, "Fmem", "WCSA1"]);
    checks.push(
      claim(`${title}: the last forward stage is never BUSY`, busy + both === 0, "section 4.4"),
      check(`${size}×${size} Fmem: cycles per element of A1 at its worst skew, against SV's`, {
        expected: delayOf(result) / longest,
        measured: delayOf(skewed) / longest,
        tolerance: (0.2 * delayOf(result)) / longest,
        origin: "chapter 5, in words",
      }),
    );
  }
  const table = {
    title: "The forward stages, at the longest vector",
    columns: ["Experiment", "Stage", "Latency", "MOVE", "BUSY", "CONT", "BC"],
    rows,
    notes: [
      "Latency is in cycles. The rest are shares of the cycles of words at the fronts of queues.",
    ],
  };
  return { checks, tables: [table], fast };
}

const runsOf = (label: string, points: Curve): StudySeries => ({
  label,
  kind: "joined runs",
  points,
});

export function* orderFindings(lab: Lab): Generator<Progress, Findings> {
  const [same, first, second] = [
    yield* curveOf(lab, [16, "Fmem", "SV"], 17),
    yield* curveOf(lab, [16, "Fmem", "A1"], 17),
    yield* curveOf(lab, [16, "Fmem", "A2"], 17),
  ];
  const gains = first.map(([, cycles], at) => cycles - second[at][1]);
  const checks = [
    check("16×16 Fmem: cycles per element that A2 saves over A1, from L = 17 to 100", {
      expected: 0.5,
      measured: mean(gains),
      tolerance: 0.25,
      origin: "Figure 5.8",
    }),
    claim(
      "16×16 Fmem: A2 is never slower than A1",
      Math.min(...gains) >= 0,
      "reference simulation",
    ),
  ];
  const figure = {
    name: "access-orders",
    title: "Three orders of access, on 16×16 with fast memories",
    ...AXES,
    series: [
      runsOf("SV: all in one order", same),
      runsOf("A1: rotated", first),
      runsOf("A2: rotated and padded", second),
    ],
    notes: ["After Figure 5.8. A reply is two words, so 2 cycles per element is the least."],
  };
  return { checks, tables: [], figures: [figure] };
}

/** `error` is the model's, as a root mean square. */
export function* modelFindings(lab: Lab): Generator<Progress, Findings & { error: number }> {
  const series: StudySeries[] = [];
  const excesses: Curve[] = [];
  for (const configuration of ["Normal", "MD10"] as const) {
    const runs = yield* curveOf(lab, [8, configuration, "SV"]);
    const machine = machineOf(8, configuration);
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
  return {
    error: Math.sqrt(mean(excess.map(([, cycles]) => cycles ** 2))),
    checks: [
      claim(
        `${title} peaks at L = 10, 18 and 26`,
        [10, 18, 26].every((at) => isExtreme(at, 1)),
        "Figure 4.15",
      ),
      claim(
        `${title} dips at L = 8 and 16`,
        [8, 16].every((at) => isExtreme(at, -1)),
        "Figure 4.15",
      ),
    ],
    tables: [],
    figures: [
      {
        name: "inverse-bandwidth",
        title: "Eight processors read one vector",
        x: AXES.x,
        y: { ...AXES.y, isLogarithmic: true, range: [4, 100], ticks: [5, 10, 20, 50, 100] },
        series,
        notes: ["After Figures 4.6 and 4.14. Long vectors go at the pace of the memory."],
      },
      {
        name: "model-error",
        title: "The runs less the model, on 8×8 with 5-cycle memory",
        x: AXES.x,
        y: { ...AXES.y, range: [-1.5, 1.5] },
        series: [runsOf("Excess", excess.slice(4))],
        notes: ["After Figure 4.15, from L = 5."],
      },
    ],
  };
}

export function* unreproduced(
  lab: Lab,
  fast: readonly RunResult[],
  error: number,
): Generator<Progress, Findings> {
  const deep = yield* prefetch(lab, [16, "SE8IFmem", "SV"]);
  const [usual, slow] = [
    yield* prefetch(lab, [16, "Fmem", "SV"], 40),
    yield* prefetch(lab, [16, "Fmem", "Slow"], 40),
  ].map((result) => forwardStages(result)[0].latency);
  const busy = fast.map((result) => forwardStages(result).map(({ busy }) => busy.toFixed(2)));
  const printed = ["0.18, 0.08, 0", "0.12, 0", "0.12, 0"];
  const table = {
    title: "What does not reproduce",
    columns: ["Figure", "Thesis", "Flitwork"],
    rows: [
      [
        "16×16 Fmem SV: delay with queues of 8, over that with 2",
        "about 2",
        (delayOf(deep) / delayOf(fast[1])).toFixed(2),
      ],
      ["8×8 Normal SV: RMS error of the model, L = 1 to 80", "0.105", `${toDigits(error, 2)}`],
      ...SIZES.map((size, at) => [
        `${size}×${size} Fmem SV: BUSY share by forward stage`,
        printed[at],
        busy[at].join(", "),
      ]),
      [
        "16×16 Fmem SV, L = 40: first stage's latency at a quarter of the issue rate, over that at the full",
        "0.86",
        (slow / usual).toFixed(2),
      ],
    ],
    notes: [
      "The thesis's diagrams of the switch are lost from our copy, so the timing of BUSY is a reconstruction, and may be the cause.",
      "It gives no range of L for the model's error. Most of ours is from L below 5.",
    ],
  };
  return { checks: [], tables: [table] };
}
