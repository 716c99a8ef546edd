import { enumerate, factorial } from "../../analysis/index.js";
import { permutations } from "../../commands/permutations/permutations.js";
import { verify } from "../../commands/verify/verify.js";
import type { ExperimentInput } from "../../experiments/index.js";
import { grouped, upTo } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { routesOn } from "../routes.js";
import {
  type Check,
  type Findings,
  type Origin,
  type Study,
  type StudyFigure,
  type StudyTable,
  byReference,
  check,
  claim,
  exact,
  inPaper,
} from "../study.js";
import { exactCount, publishedCount, ringMatchings, total } from "./formulas.js";

type Size = readonly [f: number, levels: number];

const COUNTS: readonly (readonly [...Size, exact: bigint, published?: bigint])[] = [
  [2, 2, 8n],
  [2, 3, 128n],
  [2, 4, 32_768n],
  [3, 1, 6n, 6n],
  [3, 2, 16_848n, 17_928n],
  [3, 3, 2_100_454_730_275_479_552n, 9_186_971_873_084_582_400n],
  [4, 2, 11_383_898_112n],
];
const RINGS: readonly (readonly [f: number, positions: number, byCrossEdges: number[]])[] = [
  [3, 3, [1, 4, 1]],
  [3, 9, [1, 76, 1]],
  [3, 27, [1, 439_204, 1]],
  [4, 4, [1, 11, 11, 1]],
  [4, 16, [1, 17_155, 17_155, 1]],
];
const REFERENCE = byReference("reference calculation");

const networkOf = ([f, levels]: Size): string => `cc-banyan:k=${f},n=${levels}`;
const named = ([f, levels]: Size): string => `f = ${f}, L = ${levels}`;

function buildExperiment(lab: Lab, size: Size): ExperimentInput {
  return lab.keep(`f${size[0]}-l${size[1]}`, { network: networkOf(size), sharedBus: "all" });
}

/** By the firmware's own routes. */
function passing(lab: Lab, size: Size): bigint {
  return BigInt(permutations(buildExperiment(lab, size)).count?.passing ?? -1);
}

/** A check holds numbers, so a larger count is compared digit for digit, as a claim. */
function sameCount(name: string, expected: bigint, measured: bigint, origin: Origin): Check {
  return expected <= Number.MAX_SAFE_INTEGER
    ? exact(name, Number(expected), Number(measured), origin)
    : claim(`${name}: ${grouped(expected)}`, measured === expected, origin);
}

function* countChecks(lab: Lab): Findings {
  for (const [f, levels, count] of COUNTS)
    yield sameCount(
      `Exact count, ${named([f, levels])}`,
      count,
      passing(lab, [f, levels]),
      REFERENCE,
    );
  for (const [f, levels, , published] of COUNTS)
    if (published !== undefined) {
      const name = `Theorem 6 as we evaluate it, ${named([f, levels])}`;
      yield sameCount(name, published, publishedCount(levels), REFERENCE);
    }
  for (const [f, positions, expected] of RINGS)
    yield claim(
      `Ring of ${positions}, f = ${f}, by cross edges: ${expected.join(", ")}`,
      ringMatchings(f, positions).join() === expected.join(),
      REFERENCE,
    );
}

const THEOREM_MISS =
  "Theorem 6 counts a ring's choices with one cross edge as if they were independent, and on this wiring they are not. The paper's definition of its network is lost from our copy, so it may have meant another wiring.";

function* theoremChecks(lab: Lab): Findings {
  for (const levels of [1, 2, 3])
    yield check(`Permutations that pass, over the count of Theorem 6, ${named([3, levels])}`, {
      expected: 1,
      measured: Number(passing(lab, [3, levels])) / Number(publishedCount(levels)),
      origin: inPaper("Theorem 6"),
      cause: THEOREM_MISS,
    });
  for (const positions of [9, 27])
    yield check(`Ring of ${positions}, f = 3: choices with one cross edge`, {
      expected: 3 ** ((positions - 1) / 2),
      measured: Number(ringMatchings(3, positions)[1]),
      origin: inPaper("equation 4"),
      cause: THEOREM_MISS,
    });
}

function* bruteForceChecks(): Findings {
  for (const [f, levels, count] of [COUNTS[0], COUNTS[1], COUNTS[4]]) {
    const found = enumerate(routesOn(networkOf([f, levels]), "all"));
    yield sameCount(`Brute force, ${named([f, levels])}`, count, found ?? -1n, REFERENCE);
  }
}

function deliveryCheck(lab: Lab): Check {
  const proven = COUNTS.filter(([f, levels]) => {
    const { passed, maxHops, meanHops } = verify(buildExperiment(lab, [f, levels]));
    return passed && maxHops === levels && meanHops === levels;
  });
  return check("Sizes that deliver through L + 1 routers, with no cycle", {
    expected: COUNTS.length,
    measured: proven.length,
    origin: byReference("construction"),
  });
}

/** s → a × s + b, for each a that has no factor in common with the number of terminals. Here f is prime. */
function affineMaps([f, levels]: Size): number[][] {
  const all = upTo(f ** levels);
  return all
    .filter((a) => a % f !== 0)
    .flatMap((a) => all.map((b) => all.map((source) => (a * source + b) % all.length)));
}

function* affineChecks(lab: Lab): Findings {
  const sizes: Size[] = [
    [2, 3],
    [2, 4],
    [3, 2],
    [3, 3],
  ];
  for (const size of sizes) {
    const maps = affineMaps(size);
    let measured = 0;
    for (const [done, permutation] of maps.entries()) {
      if (permutations(buildExperiment(lab, size), { permutation }).passes) measured++;
      yield { stage: `testing maps on ${networkOf(size)}`, done, total: maps.length };
    }
    const name = `Maps a × s + b that pass, ${named(size)}`;
    yield exact(name, maps.length, measured, REFERENCE);
  }
}

/** The simulator's routers pass one flit a cycle, so a conflict makes a packet late. */
function* simulatedChecks(lab: Lab): Findings {
  for (const [traffic, passes] of [
    ["bit-complement", true],
    ["bit-reverse", false],
  ] as const) {
    const experiment = { ...buildExperiment(lab, [2, 3]), traffic };
    const { acceptedLoad } = yield* lab.run(traffic, {
      ...experiment,
      core: "slotted",
      load: 1,
      warmup: 1000,
      cycles: 10_000,
    });
    yield claim(
      `${traffic} ${passes ? "passes" : "is blocked"}, ${named([2, 3])}`,
      permutations(experiment).passes === passes,
      REFERENCE,
    );
    yield claim(
      `${traffic} is simulated at ${passes ? "" : "below "}full load: ${acceptedLoad.toFixed(2)}`,
      (acceptedLoad === 1) === passes,
      byReference("the analysis"),
    );
  }
}

function countTable(): StudyTable {
  return {
    title: "Permutations that pass",
    columns: ["f", "L", "Terminals", "Exact", "Published formula"],
    rows: COUNTS.map(([f, levels]) => [
      f,
      levels,
      f ** levels,
      grouped(exactCount(f, levels)),
      f === 3 ? grouped(publishedCount(levels)) : f === 2 ? "lost" : "none given",
    ]),
    notes: [
      "A permutation passes when no two of its routes share a router. The exact count is the product of the rings' permanents.",
    ],
  };
}

function ringTable(): StudyTable {
  return {
    title: "One-to-one choices on a ring",
    columns: ["f", "Positions", "By cross edges, from 0", "In all"],
    rows: RINGS.map(([f, positions]) => {
      const counts = ringMatchings(f, positions);
      return [f, positions, counts.map(grouped).join("; "), grouped(total(counts))];
    }),
    notes: ["A cross edge is read as one that wraps round the ring."],
  };
}

function countFigure(lab: Lab): StudyFigure {
  const bits = (count: bigint): number => {
    const digits = count.toString(2);
    return (
      digits.length - 1 + Math.log2(parseInt(digits.slice(0, 40).padEnd(40, "0"), 2) / 2 ** 39)
    );
  };
  const points = (f: number, count: (levels: number) => bigint): [number, number][] =>
    [1, 2, 3, 4, 5, 6, 7, 8]
      .filter((levels) => f ** levels <= 256)
      .map((levels) => [f ** levels, bits(count(levels)) / f ** levels]);
  return {
    name: "permutations",
    title: "Permutations that cross a CC-banyan in one pass",
    x: { label: "Terminals", isLogarithmic: true, ticks: [2, 4, 8, 16, 32, 64, 128, 256] },
    y: { label: "log₂ of the count, per terminal (bits)" },
    series: [
      { label: "All permutations", kind: "model", points: points(2, (n) => factorial(2 ** n)) },
      ...[2, 3, 4].flatMap((f) => [
        {
          label: `f = ${f}, exact formula`,
          kind: "model" as const,
          group: `f = ${f}`,
          points: points(f, (levels) => exactCount(f, levels)),
        },
        {
          label: `f = ${f}, firmware's routes`,
          kind: "runs" as const,
          group: `f = ${f}`,
          points: points(f, (levels) => passing(lab, [f, levels])),
        },
      ]),
      {
        label: "f = 3, Theorem 6",
        kind: "published",
        group: "f = 3",
        points: points(3, publishedCount),
      },
    ],
    notes: ["The page that survives has no figure. This one plots its theorem."],
  };
}

export const ccBanyan: Study = {
  name: "cc-banyan",
  summary: "How many permutations cross a banyan that is wired by cyclic shifts",
  source: 'Cherkassky and Malek, "Partitioning and Permuting Properties of CC-Banyan Networks"',
  *run(lab) {
    yield* theoremChecks(lab);
    yield* countChecks(lab);
    yield deliveryCheck(lab);
    yield* bruteForceChecks();
    yield* affineChecks(lab);
    yield* simulatedChecks(lab);
    yield countTable();
    yield ringTable();
    yield countFigure(lab);
  },
};
