/** Splits and merges: chapter 5's three shapes, their areas, and the run that passes through them. */
import type { Progress } from "../../analysis/index.js";
import { verify } from "../../commands/index.js";
import { type ExperimentInput, prepare, reshapedTopology } from "../../experiments/index.js";
import { InputError, maxBy } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Check, type Findings, byReference, check, claim, inPaper } from "../study.js";
import {
  HOT_SOURCES,
  HOT_TARGETS,
  REFERENCE,
  SHAPE_A,
  STEADY,
  TERMINALS,
  delaySeries,
  near,
  scheduled,
  terminalsOf,
  toB,
  toC,
} from "./setup.js";

const BUDGET = 170;
const SHAPES = [
  { name: "A", reconfigure: [], area: 160, delays: [26.8, 12.7], throughput: 0.75 },
  { name: "B", reconfigure: toB(0), area: 128, delays: [24.2, 5.5], throughput: 0.75 },
  {
    name: "C",
    reconfigure: [...toB(0), ...toC(0)],
    area: 160,
    delays: [5.3, 2.1],
    throughput: 0.8,
  },
];

function* hotSources(lab: Lab): Generator<Progress, Check[]> {
  const experiment = { ...SHAPE_A, ...STEADY, traffic: scheduled([0, HOT_SOURCES]) };
  const result = yield* lab.run("hot-sources", experiment, { details: true });
  const delays = terminalsOf(result).latency.map(Number);
  const worst = maxBy(delays, (b) => Math.abs(b - 5.53));
  // The source gives 4% as the precision of its own simulation.
  return [
    near(
      "Shape A, hot sources: mean delay",
      [5.53, result.meanLatency],
      0.04,
      inPaper("chapter 5"),
    ),
    near(
      "Shape A, hot sources: delay at the furthest of the targets",
      [5.53, worst],
      0.04,
      inPaper("chapter 5"),
    ),
  ];
}

function* hotTargets(lab: Lab): Generator<Progress, Check[]> {
  const checks: Check[] = [];
  const hotDelays: number[] = [];
  for (const { name, reconfigure, area, delays, throughput } of SHAPES) {
    const experiment = { ...SHAPE_A, ...STEADY, reconfigure, traffic: scheduled([0, HOT_TARGETS]) };
    const result = yield* lab.run(`hot-targets-${name.toLowerCase()}`, experiment, {
      details: true,
    });
    const { latency, received } = terminalsOf(result);
    hotDelays.push(latency[0] ?? NaN);
    checks.push(
      check(`Shape ${name}: crosspoints`, {
        expected: area,
        measured: result.reconfiguration?.area ?? NaN,
        origin: byReference("closed form"),
      }),
      ...[0, 15].map((target, at) =>
        near(`Shape ${name}, hot targets: delay at target ${target}`, [
          delays[at],
          latency[target],
        ]),
      ),
      check(`Shape ${name}, hot targets: throughput at target 0`, {
        expected: throughput,
        measured: received[0],
        tolerance: 0.01,
        origin: REFERENCE,
      }),
    );
  }
  const [a, b, c] = hotDelays;
  const name = "Hot targets: the delay at target 0 falls from shape A to B, and from B to C";
  return [...checks, claim(name, a > b && b > c, inPaper("chapter 5"))];
}

function isOverBudget(experiment: ExperimentInput): boolean {
  try {
    prepare({ ...experiment, areaBudget: BUDGET }, {});
    return false;
  } catch (error) {
    if (error instanceof InputError && error.problem.includes("256 crosspoints")) return true;
    throw error;
  }
}

function alphaAreas(): Check[] {
  return [8, 16, 32].flatMap((size) =>
    [size / 2, 2].map((ways) => {
      const { blueprint } = reshapedTopology(`recmin:n=1,k=${size}`, [{ split: 0, ways }]);
      return check(
        `Crosspoints of one ${size}×${size} router after Alpha${ways === 2 ? "−" : "+"}`,
        {
          expected: size ** 2 / 2 + 2 * size,
          measured: blueprint.fabric?.().area ?? NaN,
          origin: inPaper("equation 3.2"),
        },
      );
    }),
  );
}

/** Every source sends to every target in turn, as fast as it can, so that each step meets full queues. */
function* underFullLoad(
  lab: Lab,
  name: string,
  experiment: ExperimentInput,
  what: string,
): Generator<Progress, [Check[], (number | undefined)[]]> {
  const packets = Array.from({ length: TERMINALS * 320 }, (_, at) => {
    const [cycle, source] = [Math.floor(at / TERMINALS), at % TERMINALS];
    return { cycle, source, destination: (cycle + (source >> 1)) % TERMINALS };
  });
  const listed = { ...experiment, sourceQueue: "unbounded", traffic: { packets } } as const;
  const { status, packets: counts, reconfiguration } = yield* lab.run(name, listed);
  const areas = reconfiguration?.changes.map(({ area }) => area) ?? [];
  const hasEnded =
    status === "ok" && areas.filter(Boolean).length === experiment.reconfigure?.length;
  const checks = [
    claim(
      `${what}: every shape is proven to deliver all pairs`,
      verify(listed).passed,
      byReference("verifier"),
    ),
    check(`${what}: packets that reach their own targets, under full load`, {
      expected: packets.length,
      measured: hasEnded ? counts.delivered : NaN,
      origin: byReference("all that were sent"),
    }),
  ];
  return [checks, areas];
}

function* steps(lab: Lab): Generator<Progress, Check[]> {
  const [throughShapes] = yield* underFullLoad(
    lab,
    "a-b-c-full-load",
    { ...SHAPE_A, areaBudget: BUDGET, reconfigure: [...toB(60), ...toC(200)] },
    `A to B to C, within ${BUDGET} crosspoints`,
  );
  const reconfigure = [
    { cycle: 50, split: 0, ways: 4, depth: 4 },
    { cycle: 100, split: 7, ways: 2, depth: 2 },
    { cycle: 150, merge: 9 },
    { cycle: 200, merge: 4 },
  ];
  const [andBack, areas] = yield* underFullLoad(
    lab,
    "split-and-merge",
    { ...SHAPE_A, network: "recmin:n=1,k=16", reconfigure },
    "D[4](0,4), D[2](7,2), S(9), S(4)",
  );
  const area = (name: string, expected: number, measured = NaN): Check =>
    check(`Crosspoints of a 16×16 router after ${name}`, {
      expected,
      measured,
      origin: byReference("closed form"),
    });
  return [
    ...alphaAreas(),
    area("D[4](0,4), D[2](7,2)", 128, areas[1]),
    area("those and S(9), S(4)", 256, areas[3]),
    claim(
      `Within ${BUDGET} crosspoints, a way through one 16×16 router is refused`,
      isOverBudget({ ...SHAPE_A, reconfigure: [{ cycle: 1000, merge: 2 }] }),
      inPaper("chapter 5"),
    ),
    ...throughShapes,
    ...andBack,
  ];
}

export function* shapes(lab: Lab): Generator<Progress, Findings> {
  const checks = [...(yield* hotSources(lab)), ...(yield* steps(lab)), ...(yield* hotTargets(lab))];
  const timeline = yield* lab.run("shape-timeline", {
    ...SHAPE_A,
    areaBudget: BUDGET,
    traffic: scheduled([0, HOT_SOURCES], [10_000, HOT_TARGETS]),
    reconfigure: [...toB(20_000), ...toC(30_000)],
    warmup: 0,
    cycles: 40_000,
    windowCycles: 1000,
  });
  const figure = {
    name: "shapes",
    title: "Delay while routers split and merge",
    x: { label: "Cycle", range: [0, 40_000] as const, ticks: [0, 10_000, 20_000, 30_000, 40_000] },
    y: { label: "Delay (cycles)" },
    series: [0, 15].map((target) => delaySeries(timeline, target)),
    notes: [
      "After Figure 5.8. Shape A has two hot sources, and from cycle 10,000 the hot targets 0 and 1.",
      "It is split into shape B at 20,000, and merged into shape C at 30,000. Each point is a window of 1,000 cycles.",
    ],
  };
  return { checks, tables: [], figures: [figure] };
}
