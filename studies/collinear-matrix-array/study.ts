import { Arena, RandomStreams } from "../../support/index.js";
import {
  type Check,
  type Findings,
  type Study,
  byReference,
  check,
  claim,
  exact,
  inPaper,
} from "../study.js";
import { type MultiplyOptions, type MultiplyResult, multiply } from "./multiply.js";
import { tapsOf } from "./schedule.js";

const SIZES = [4, 9, 16, 25, 36, 49, 64];
const TABULATED = 25;
const FAULTY = [
  { n: 4, faulty: [3, 7], last: 26 },
  { n: 9, faulty: [1, 5, 6, 20], last: 98 },
  { n: 16, faulty: [2, 9, 30], last: 234 },
];
const [PAPER, REFERENCE, DIRECT] = [
  inPaper("the paper"),
  byReference("reference simulation"),
  byReference("direct calculation"),
];

function randomProduct(n: number, options?: MultiplyOptions): MultiplyResult {
  const random = new RandomStreams(new Arena(), n, "setup", 1);
  const row = (): number[] => Array.from({ length: n }, () => random.below(0, 199) - 99);
  return multiply(Array.from({ length: n }, row), Array.from({ length: n }, row), options);
}

const publishedLast = (n: number): number => 4 * n * Math.sqrt(n) - n - 3 * Math.sqrt(n);
const ticksOf = (run: MultiplyResult): number => run.lastProductTick - run.firstTick + 1;

function* soundness(name: string, run: MultiplyResult): Findings {
  yield exact(`${name}: wrong entries`, 0, run.wrongEntries, DIRECT);
  yield exact(`${name}: values that meet in a bus slot`, 0, run.collisions, REFERENCE);
}

function* healthyChecks(run: MultiplyResult): Findings {
  const n = run.size;
  yield exact(`n = ${n}: elements`, n * Math.sqrt(n), run.workingElements, PAPER);
  yield exact(`n = ${n}: first insertion`, 1 - n, run.firstTick, PAPER);
  yield exact(`n = ${n}: last product`, publishedLast(n), run.lastProductTick, PAPER);
  yield exact(`n = ${n}: multiplications`, n ** 3, run.multiplications, byReference("closed form"));
  yield* soundness(`n = ${n}`, run);
  yield claim(
    `n = ${n}: T = ${ticksOf(run)} ticks, and T² ≥ n³/9`,
    ticksOf(run) ** 2 >= n ** 3 / 9,
    PAPER,
  );
}

function tapCheck(kind: "a" | "b", expected: string): Check {
  const elements = [1, 2, 3, 4, 5, 6, 7, 8];
  const served = [0, 1]
    .map((bus) => `{${elements.filter((each) => tapsOf(each - 1, 2)[kind] === bus).join()}}`)
    .join(" and ");
  return claim(
    `n = 4: the ${kind.toUpperCase()} buses serve ${served}`,
    served === expected,
    PAPER,
  );
}

function* run(): Findings {
  const healthy: MultiplyResult[] = [];
  for (const n of SIZES) {
    yield { stage: "multiplying", done: healthy.length, total: SIZES.length };
    healthy.push(randomProduct(n));
  }
  const damaged = FAULTY.map((each) => ({
    ...each,
    ours: randomProduct(each.n, { faulty: each.faulty }),
  }));
  const extraTicks = damaged.map(
    ({ n, ours }) => ours.lastProductTick - randomProduct(n).lastProductTick,
  );
  const { wrongEntries } = randomProduct(4, { faulty: [3, 7], retiming: false });
  for (const each of healthy.filter(({ size }) => size <= TABULATED)) yield* healthyChecks(each);
  yield tapCheck("a", "{1,2,3,4} and {5,6,7,8}");
  yield tapCheck("b", "{1,2,5,6} and {3,4,7,8}");
  for (const [at, { n, faulty, last, ours }] of damaged.entries()) {
    const name = `n = ${n}, faults at ${faulty.join(", ")}`;
    yield check(`${name}: extra ticks`, {
      expected: faulty.length,
      measured: extraTicks[at],
      origin: inPaper("the abstract"),
      cause:
        "The abstract has one tick for each bypassed element. The B buses take two at every position, so the others must too, as in the paper's own example of retiming.",
    });
    yield exact(
      `${name}: extra ticks for each`,
      2,
      extraTicks[at] / faulty.length,
      inPaper("section IV"),
    );
    yield exact(`${name}: last product`, last, ours.lastProductTick, REFERENCE);
    yield* soundness(name, ours);
  }
  yield claim(
    `n = 4, faults at 3, 7, no retiming: ${wrongEntries} of 16 entries are wrong`,
    wrongEntries > 0,
    REFERENCE,
  );
  yield {
    title: "The cost of a fault",
    columns: ["n", "Bypassed", "Extra ticks", "By the abstract"],
    rows: damaged.map(({ n, faulty }, at) => [n, faulty.length, extraTicks[at], faulty.length]),
    notes: [
      'The abstract\'s "n² scalar products" should read n³. Reading out the product has no published schedule, and is not timed.',
    ],
  };
  yield {
    name: "ticks",
    title: "Time to multiply two n×n matrices",
    x: { label: "n", isLogarithmic: true, ticks: SIZES },
    y: { label: "Ticks", isLogarithmic: true },
    series: [
      {
        label: "The paper's schedule",
        kind: "model",
        group: "array",
        points: SIZES.map((n) => [n, publishedLast(n) + n]),
      },
      {
        label: "Simulated",
        kind: "runs",
        group: "array",
        points: healthy.map((each) => [each.size, ticksOf(each)]),
      },
      {
        label: "Lower bound, n√n / 3",
        kind: "model",
        points: SIZES.map((n) => [n, (n * Math.sqrt(n)) / 3]),
      },
    ],
    notes: ["From the first insertion to the last product, on n√n elements with no faults."],
  };
}

export const collinearMatrixArray: Study = {
  name: "collinear-matrix-array",
  summary: "A line of processors that multiplies matrices round its faulty elements",
  source: 'Varman and Ramakrishnan, "Optimal Matrix Multiplication on Fault-Tolerant VLSI Arrays"',
  run,
};
