/** Splits and merges: chapter 5's three shapes, their areas, and the run that passes through them. */
import type { Progress } from "../../analysis/index.js";
import { verify } from "../../commands/verify/verify.js";
import { type ExperimentInput, prepare, reshapedTopology } from "../../experiments/index.js";
import { InputError, maxBy } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Check, type Findings, byReference, check, claim, exact, inPaper } from "../study.js";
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

function* hotSources(lab: Lab): Findings {
  const experiment = { ...SHAPE_A, ...STEADY, traffic: scheduled([0, HOT_SOURCES]) };
  const result = yield* lab.run("hot-sources", experiment, { details: true });
  const delays = terminalsOf(result).latency.map(Number);
  const worst = maxBy(delays, (b) => Math.abs(b - 5.53));
  // The source gives 4% as the precision of its own simulation.
  const terms = [0.04, inPaper("chapter 5")] as const;
  yield near("Shape A, hot sources: mean delay", [5.53, result.meanLatency], ...terms);
  yield near("Shape A, hot sources: delay at the furthest of the targets", [5.53, worst], ...terms);
}

function* hotTargets(lab: Lab): Findings {
  const hotDelays: number[] = [];
  for (const { name, reconfigure, area, delays, throughput } of SHAPES) {
    const experiment = { ...SHAPE_A, ...STEADY, reconfigure, traffic: scheduled([0, HOT_TARGETS]) };
    const result = yield* lab.run(`hot-targets-${name.toLowerCase()}`, experiment, {
      details: true,
    });
    const { latency, received } = terminalsOf(result);
    hotDelays.push(latency[0] ?? NaN);
    yield check(`Shape ${name}: crosspoints`, {
      expected: area,
      measured: result.reconfiguration?.area,
      origin: byReference("closed form"),
    });
    for (const [at, target] of [0, 15].entries())
      yield near(`Shape ${name}, hot targets: delay at target ${target}`, [
        delays[at],
        latency[target],
      ]);
    yield check(`Shape ${name}, hot targets: throughput at target 0`, {
      expected: throughput,
      measured: received[0],
      tolerance: 0.01,
      origin: REFERENCE,
    });
  }
  const [a, b, c] = hotDelays;
  const name = "Hot targets: the delay at target 0 falls from shape A to B, and from B to C";
  yield claim(name, a > b && b > c, inPaper("chapter 5"));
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

function* alphaAreas(): Findings {
  for (const size of [8, 16, 32])
    for (const ways of [size / 2, 2]) {
      const { blueprint } = reshapedTopology(`recmin:n=1,k=${size}`, [{ split: 0, ways }]);
      yield check(
        `Crosspoints of one ${size}×${size} router after Alpha${ways === 2 ? "−" : "+"}`,
        {
          expected: size ** 2 / 2 + 2 * size,
          measured: blueprint.fabric?.().area,
          origin: inPaper("equation 3.2"),
        },
      );
    }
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

function* steps(lab: Lab): Findings {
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
  yield* alphaAreas();
  const [after, origin] = ["Crosspoints of a 16×16 router after", byReference("closed form")];
  yield exact(`${after} D[4](0,4), D[2](7,2)`, 128, areas[1], origin);
  yield exact(`${after} those and S(9), S(4)`, 256, areas[3], origin);
  yield claim(
    `Within ${BUDGET} crosspoints, a way through one 16×16 router is refused`,
    isOverBudget({ ...SHAPE_A, reconfigure: [{ cycle: 1000, merge: 2 }] }),
    inPaper("chapter 5"),
  );
  yield* throughShapes;
  yield* andBack;
}

export function* shapes(lab: Lab): Findings {
  yield* hotSources(lab);
  yield* steps(lab);
  yield* hotTargets(lab);
  const timeline = yield* lab.run("shape-timeline", {
    ...SHAPE_A,
    areaBudget: BUDGET,
    traffic: scheduled([0, HOT_SOURCES], [10_000, HOT_TARGETS]),
    reconfigure: [...toB(20_000), ...toC(30_000)],
    warmup: 0,
    cycles: 40_000,
    windowCycles: 1000,
  });
  yield {
    name: "shapes",
    title: "Delay while routers split and merge",
    x: { label: "Cycle", range: [0, 40_000], ticks: [0, 10_000, 20_000, 30_000, 40_000] },
    y: { label: "Delay (cycles)" },
    series: [0, 15].map((target) => delaySeries(timeline, target)),
    notes: [
      "After Figure 5.8. Shape A has two hot sources, and from cycle 10,000 the hot targets 0 and 1.",
      "It is split into shape B at 20,000, and merged into shape C at 30,000. Each point is a window of 1,000 cycles.",
    ],
  };
}
