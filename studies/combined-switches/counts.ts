/** The paper's path counts and optimum, which need no simulation. */
import { evaluateSplit } from "../../analysis/index.js";
import { route } from "../../commands/route/route.js";
import { type TwinClass, type TwinsResult, twins } from "../../commands/twins.js";
import { upTo } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Check, type Findings, byReference, check, claim, exact, inPaper } from "../study.js";

export const OTHERS = "uniform-others";
const SIZES = [
  [4, 2],
  [4, 3],
  [6, 2],
  [8, 2],
  [8, 3],
] as const;
/** For k and a stage of three: the minimum, the splits that reach it, and the costs of `crossed` and `up-down`. */
const INSTANCES = [
  [4, 0, 128, 3, 368, 480],
  [4, 1, 128, 3, 320, 384],
  [4, 2, 0, 1, 0, 0],
  [8, 0, 2048, 35, 6080, 8064],
  [8, 1, 2048, 35, 5632, 7168],
] as const;
const EXAMPLES = [
  ["1.7", [0, 1, 2, 3, 8, 9, 10, 11], 2048],
  ["1.7", [0, 2, 3, 4, 8, 10, 11, 12], 2048],
  ["1.5", [0, 1, 2, 3, 8, 9, 12, 13], 4064],
] as const;
const REFERENCE = byReference("reference calculation");

export function analysed(lab: Lab, k: number, n: number, configuration = "best"): TwinsResult {
  const network = `fat-tree:k=${k},n=${n}`;
  const experiment = { network, traffic: OTHERS, twins: configuration };
  return twins(lab.keep(`ports-${k}-${n}-${configuration}`, experiment));
}

/** The paper counts stages from the terminals, and the network numbers its switches from the top. */
const atStage = ({ classes }: TwinsResult, stage: number): TwinClass =>
  classes[classes.length - 1 - stage];

/** Table 1, for a pair of ports. */
function tabled(k: number, n: number, stage: number, from: number, to: number): number {
  if (from < k && to < k) return from === to ? 0 : k ** stage;
  if (stage === n - 1) return 0;
  if (from < k) return k ** (n - 1) - k ** stage;
  return to === from - k ? k ** n - k ** (stage + 1) : 0;
}

export function* sizeChecks(lab: Lab, k: number, n: number): Findings {
  const result = analysed(lab, k, n);
  const size = `k = ${k}, n = ${n}`;
  let wrong = 0;
  for (const { switches, paths } of result.classes)
    for (const router of switches) {
      const stage = n - 1 - Math.floor(router / k ** (n - 1));
      wrong += paths.flatMap((row, from) =>
        row.filter((count, to) => count !== tabled(k, n, stage, from, to)),
      ).length;
    }
  const lower = result.classes.slice(1);
  const [minimum, origin] = [k ** (n + 1) / 2, inPaper("Propositions 1.29 and 1.30")];
  // If each of these reaches the minimum, and the solver finds no more than these, they are the only ones.
  const paired = Array.from({ length: 2 ** (k - 1) }, (_, half) =>
    upTo(k).filter((port) => ((2 * half + 1) >> port) & 1),
  )
    .filter((down) => down.length === k / 2)
    .map((down) => [...down, ...down.map((port) => port + k)]);
  yield check(`${size}: pairs of ports, in all switches, whose count of paths differs`, {
    expected: 0,
    measured: wrong,
    origin: inPaper("Table 1"),
  });
  for (const [at, { best }] of lower.entries())
    yield check(`${size}: fewest crossings at stage ${n - 2 - at}`, {
      expected: minimum,
      measured: best.crossings,
      origin,
    });
  yield claim(
    `${size}: the best splits are just the ${paired.length} that keep each port l with l + k`,
    lower.every(
      ({ paths, best }) =>
        best.equals === paired.length &&
        paired.every((alpha) => evaluateSplit(paths, alpha).crossings === minimum),
    ),
    origin,
  );
  yield exact(`${size}: fewest crossings at the top`, 0, result.classes[0].best.crossings, origin);
}

export function reachabilityCheck(lab: Lab): Check {
  const experiment = lab.keep("reachability", { network: "fat-tree:k=2,n=3" });
  const terminals = upTo(8);
  /** Switch 01 of the middle stage, which starts at 4. */
  const watched = 5;
  const carried = [0, 1, 2, 3].map(() => new Set<number>());
  for (const destination of terminals)
    for (const source of terminals)
      for (const { router, port } of route(experiment, source, destination).path)
        if (router === watched) carried[port].add(destination);
  const found = carried.map((destinations) => [...destinations].join(" and ")).join(", ");
  return claim(
    `k = 2, n = 3: ports 0 to 3 of switch ⟨1, 01⟩ carry only 1, 3, 5, 7; found ${found}`,
    found === "1, 3, 5, 7",
    inPaper("Examples 1.3 and 1.4"),
  );
}

export function* countFindings(lab: Lab): Findings {
  const byRadix = new Map(
    [4, 8].map((k) => [k, ["crossed", "up-down"].map((name) => analysed(lab, k, 3, name))]),
  );
  const stagesOf = (k: number, stage: number): TwinClass[] =>
    (byRadix.get(k) ?? []).map((result) => atStage(result, stage));
  const columns = ["Fewest crossings", "Splits with as few", "crossed", "up-down"];
  const instances = INSTANCES.map(([k, stage, ...expected]) => {
    const both = stagesOf(k, stage);
    const [{ best, paths }] = both;
    const measured = [best.crossings, best.equals, ...both.map(({ given }) => given?.crossings)];
    const counts = [paths[0][k], paths[0][1], paths[k][0]].join(" / ");
    return { k, stage, expected, counts, measured: measured.map((figure) => figure ?? NaN) };
  });
  for (const [k, n] of SIZES) yield* sizeChecks(lab, k, n);
  for (const { k, stage, expected, measured } of instances)
    for (const [at, column] of columns.entries())
      yield check(`k = ${k}, n = 3, stage ${stage}: ${column.toLowerCase()}`, {
        expected: expected[at],
        measured: measured[at],
        origin: REFERENCE,
      });
  for (const [example, alpha, expected] of EXAMPLES)
    yield check(`k = 8, n = 3, stage 0: crossings with ports ${alpha.join(",")} on one chip`, {
      expected,
      measured: evaluateSplit(stagesOf(8, 0)[0].paths, alpha).crossings,
      origin: example === "1.7" ? inPaper("Example 1.7, with Proposition 1.29") : REFERENCE,
    });
  yield reachabilityCheck(lab);
  yield check("k = 5, n = 2: fewest crossings, where the closed form would give 62.5", {
    expected: 84,
    measured: atStage(analysed(lab, 5, 2), 0).best.crossings,
    origin: REFERENCE,
  });
  yield {
    title: "Paths that cross between the chips of one switch, in a tree of three stages",
    columns: ["k", "Stage", "Paths up / turning / down", ...columns],
    rows: instances.map(({ k, stage, counts, measured }) => [k, stage, counts, ...measured]),
    notes: [
      "Each ordered pair of different terminals is one path. Paths are given for one pair of ports, and stage 0 has the terminals.",
      "A switch has 35 splits at k = 4, and 6,435 at k = 8.",
    ],
  };
}
