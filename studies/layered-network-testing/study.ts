import { sumBy, toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import {
  type Findings,
  type Study,
  type StudySeries,
  byReference,
  check,
  claim,
  exact,
  inPaper,
} from "../study.js";
import { type Example, example } from "./example.js";
import { netsOfGraph } from "./nets.js";
import {
  type FaultCoverage,
  type TestPlan,
  measureCoverage,
  planTests,
  writtenTest,
} from "./plan.js";
import { listPartners } from "./planner/network.js";
import { COVER_RULES, uncovered } from "./planner/short-cover.js";
import { codesFor, colourPaths } from "./planner/vectors.js";
import { NETWORKS, meanShares } from "./random.js";

const [PAPER, REFERENCE] = [inPaper("the paper's example"), byReference("reference simulation")];
const ALL_FAULTS = inPaper("the paper's claim of 100% coverage");
const COLOURS = [3, 2, 3, 3, 2, 3, 2];
const INNER_LAYERS = [1, 2, 4, 6, 8];
const SHARES = { paper: [0.9, 0.85, 0.82, 0.8, 0.79], strict: [0.9, 0.77, 0.68, 0.64, 0.62] };
const CLAIMED_SHARE = 0.75;

const pairsText = (pairs: readonly (readonly (number | string)[])[]): string =>
  pairs.map((pair) => pair.join("–")).join(", ");
const detected = ({ coverage }: FaultCoverage, start: string): number =>
  sumBy(coverage, (each) => (each.kind.startsWith(start) ? each.detected : 0));

function* planChecks(plan: TestPlan): Findings {
  const first = plan.configurations.filter(({ purpose }) => purpose === "switches");
  const closed = first.flatMap(({ paths }) =>
    paths.flatMap(({ nets }) => nets.slice(1).map((to, at) => `${nets[at]} ${to}`)),
  );
  yield exact("Example: greatest degree", 5, plan.degree, PAPER);
  yield exact("Example: configurations of step 1", 5, first.length, PAPER);
  yield exact("Example: switches that step 1 closes", 75, new Set(closed).size, PAPER);
  yield exact("Example: switches closed twice", 0, closed.length - new Set(closed).size, PAPER);
  yield exact("Strict plan: shorts detected", 30, detected(plan, "short"), REFERENCE);
  yield exact("Strict plan: stuck nets detected", 62, detected(plan, "stuck"), REFERENCE);
  yield exact("Strict plan: open switches detected", 75, detected(plan, "open"), REFERENCE);
  yield exact("Strict plan: false alarms", 0, plan.falseAlarms, REFERENCE);
}

function* publishedChecks(
  { switches, adjacent, configurations }: Example,
  coverage: FaultCoverage,
): Findings {
  const partners = listPartners(netsOfGraph({ switches }), adjacent);
  const colours = configurations.map((paths) => colourPaths(paths, partners));
  const vectors = sumBy(colours, (each) => codesFor(each)[0].length);
  const left = pairsText(uncovered(adjacent, configurations.slice(0, 5), "paper"));
  const missed = pairsText(coverage.undetected.map(({ nets }) => nets));
  for (const [at, each] of colours.entries())
    yield exact(
      `Published configuration ${at + 1}: colours`,
      COLOURS[at],
      new Set(each).size,
      PAPER,
    );
  yield exact("Published configurations: vectors", 18, vectors, PAPER);
  yield exact("Published plan: stuck nets detected", 62, detected(coverage, "stuck"), ALL_FAULTS);
  yield exact("Published plan: open switches detected", 75, detected(coverage, "open"), ALL_FAULTS);
  yield check("Published plan: shorts detected", {
    expected: 30,
    measured: detected(coverage, "short"),
    origin: ALL_FAULTS,
    cause:
      "The shorts that the plan misses join nets that are in use together only on one path, where both carry the same bits.",
  });
  yield claim(
    `Paper rule: the first five leave ${left}`,
    left === "5–11, 5–18, 8–10, 9–24, 15–25",
    REFERENCE,
  );
  yield exact(
    "Paper rule: pairs that all seven leave",
    0,
    uncovered(adjacent, configurations, "paper").length,
    REFERENCE,
  );
  yield claim(
    `Published plan: it misses ${missed}`,
    missed === "0–29, 1–20, 1–28, 7–28, 8–17",
    REFERENCE,
  );
}

function* baselineChecks(lab: Lab): Findings {
  const network = "baseline:n=4";
  lab.keep("baseline", { network });
  const { layers, switches, configurations } = planTests(network);
  const paths = configurations.map((each) => each.paths.length);
  yield exact("16×16 baseline: nets", 80, layers.flat().length, REFERENCE);
  yield exact("16×16 baseline: switches", 128, switches, REFERENCE);
  yield exact("16×16 baseline: configurations", 2, configurations.length, REFERENCE);
  yield exact("16×16 baseline: fewest paths in one", 16, Math.min(...paths), REFERENCE);
}

function* run(lab: Lab): Findings {
  const given = example();
  const { switches, adjacent, configurations, codes } = given;
  const network = netsOfGraph({ switches });
  const tests = configurations.map((paths, at) => writtenTest(network, paths, codes[at]));
  const published = yield* measureCoverage(network, adjacent, tests);
  const [strict, paper] = COVER_RULES.map((rule) => planTests({ switches, adjacent }, { rule }));
  const shares = INNER_LAYERS.map(meanShares);
  const least = Math.min(...shares.map((each) => each.paper));
  const row = (
    name: string,
    all: readonly { vectors: readonly unknown[] }[],
    found: FaultCoverage,
  ): (string | number)[] => [
    name,
    all.length,
    all.flatMap(({ vectors }) => vectors).length,
    ...["stuck", "open", "short"].map((kind) => detected(found, kind)),
  ];
  yield* planChecks(strict);
  yield* publishedChecks(given, published);
  yield* baselineChecks(lab);
  for (const rule of COVER_RULES)
    for (const [at, layers] of INNER_LAYERS.entries())
      yield check(`Share of pairs that step 1 covers: ${rule} rule, inner layers ${layers}`, {
        expected: SHARES[rule][at],
        measured: shares[at][rule],
        tolerance: 0.03,
        origin: REFERENCE,
      });
  yield claim(
    `Paper rule: step 1 covers over 75% (at least ${toDigits(100 * least, 3)}%)`,
    least > CLAIMED_SHARE,
    inPaper("the paper"),
  );
  yield {
    title: "Faults detected in the paper's example",
    columns: [
      "Plan",
      "Configurations",
      "Vectors",
      "Of 62 stuck nets",
      "Of 75 open switches",
      "Of 30 shorts",
    ],
    rows: [
      row("Published", tests, published),
      row("Ours, paper rule", paper.configurations, paper),
      row("Ours, strict rule", strict.configurations, strict),
    ],
    notes: [
      "Each fault is injected alone in a bit-level simulation, which reads the outputs of the paths in use.",
    ],
  };
  yield {
    name: "coverage",
    title: "Pairs of nets that the switches' configurations already cover",
    x: { label: "Inner layers", ticks: INNER_LAYERS },
    y: { label: "Share of all pairs", range: [0.5, 1] },
    series: [
      ...COVER_RULES.map((rule): StudySeries => ({
        label: `By the ${rule} rule`,
        kind: "joined runs",
        points: INNER_LAYERS.map((layers, at) => [layers, shares[at][rule]]),
      })),
      {
        label: "The paper's floor",
        kind: "model",
        points: INNER_LAYERS.map((layers) => [layers, CLAIMED_SHARE]),
      },
    ],
    notes: [
      `Means of ${NETWORKS} random networks with 3 inputs, 3 outputs, 7 nets in each inner layer and 15 switches between layers.`,
    ],
  };
}

export const layeredNetworkTesting: Study = {
  name: "layered-network-testing",
  summary: "Production tests for a switch fabric, in the fewest configurations",
  source: 'Liu, Lombardi, Park and Choi, "Testing Layered Interconnection Networks"',
  run,
};
