/** The paper's worked example, and its Theorem 1. */
import { diagnoseLog, testPackets } from "../../commands/diagnose/diagnose.js";
import { type Hop, route } from "../../commands/route/route.js";
import { topologyFor } from "../../experiments/index.js";
import { upTo } from "../../support/index.js";
import type { Graph } from "../../topology/index.js";
import type { Lab } from "../lab.js";
import { countPaths } from "../routes.js";
import { type Check, type Findings, byReference, check, claim, inPaper } from "../study.js";
import { type Jam, allPairs, misdelivered, networkOf, sent, switchAt } from "./bench.js";

const M = 4;
const network = networkOf(M);
const faults: Jam[] = [
  { router: switchAt(M, 1, 1), stuck: "straight" },
  { router: switchAt(M, 2, 2), stuck: "crossed" },
];
const PACKET = { source: 0b0110, destination: 0b0011 };
/** At each stage: the input line, the port asked for, and the output line. */
const STAGES = [
  [0b0110, 0, 0b0110],
  [0b0011, 0, 0b0011],
  [0b0101, 1, 0b0100],
  [0b0100, 1, 0b0101],
];
/** Source, intended and actual, in the straight round and then the crossed. */
const STRAY_PROBES = "2,4,6; 6,6,4; 5,5,1; 7,1,5";

const lineOf = ({ router }: Hop, port: number): number => 2 * (router % 2 ** (M - 1)) + port;
const bits = (line: number): string => line.toString(2).padStart(M, "0");

const pairsWithOnePath = (graph: Graph): number =>
  upTo(graph.terminals)
    .flatMap((source) => countPaths(graph, source))
    .filter((paths) => paths === 1).length;

/** A trace takes a step at each switch of the path. Squaring N adds 1 to log₂ log₂ N, which the paper claims to beat. */
function growthCheck(): Check {
  const steps = (m: number): number => route({ network: networkOf(m) }, 0, 0).path.length;
  return check("Steps of a trace with 16 terminals, over those with 256, against log log N", {
    relation: "at least",
    expected: 2 / 3,
    measured: steps(4) / steps(8),
    origin: inPaper("the conclusion"),
    cause:
      "The paper takes its O(log₁₀ N) to be less than an earlier method's O(log₂ log₂ N), but it grows faster.",
  });
}

export function* example(lab: Lab): Findings {
  const [record] = yield* sent(lab, "worked-example", { m: M, faults }, [PACKET]);
  const { found } = diagnoseLog({ network }, [record]);
  const [meant, taken] = [[], faults].map(
    (each) => route({ network, faults: each }, PACKET.source, PACKET.destination).path,
  );
  const stages = taken.map((hop) => [
    lineOf(hop, hop.inport),
    hop.askedPort ?? hop.port,
    lineOf(hop, hop.port),
  ]);
  const healthy = yield* sent(lab, "all-pairs-healthy", { m: M, faults: [] }, allPairs(M));
  const jammed = yield* sent(lab, "all-pairs-example", { m: M, faults }, allPairs(M));
  const probes = yield* sent(lab, "two-rounds-example", { m: M, faults }, testPackets({ network }));
  const strays = misdelivered(probes).map((each) => [each.source, each.destination, each.arrived]);
  const points = (path: readonly Hop[]): [number, number][] =>
    path.flatMap((hop, stage): [number, number][] => [
      [stage - 0.2, lineOf(hop, hop.inport)],
      [stage + 0.2, lineOf(hop, hop.port)],
    ]);
  yield check("Example: the terminal at which 0110's packet for 0011 arrives (0101)", {
    expected: 0b0101,
    measured: record.arrived ?? -1,
    origin: inPaper("worked example"),
  });
  yield claim(
    "Example: those three addresses give S(1,1) stuck straight and S(2,2) stuck crossed",
    JSON.stringify(found) === JSON.stringify(faults),
    inPaper("worked example"),
  );
  for (const [stage, expected] of STAGES.entries())
    yield claim(
      `Example, stage ${stage}: in on line ${bits(expected[0])}, port ${expected[1]} asked for, out on ${bits(expected[2])}`,
      stages.at(stage)?.join() === expected.join(),
      stage < 2 ? inPaper("worked example") : byReference("the example, continued by hand"),
    );
  yield check("Pairs of 16 terminals that have exactly one path", {
    expected: 256,
    measured: pairsWithOnePath(topologyFor(network, {}).graph),
    origin: inPaper("Theorem 1"),
  });
  yield check("Pairs whose packet arrives, with no fault", {
    expected: 256,
    measured: healthy.filter(({ arrived, destination }) => arrived === destination).length,
    origin: inPaper("Theorem 1"),
  });
  yield growthCheck();
  yield check("Pairs that the example's two jams misdeliver", {
    expected: 28,
    measured: misdelivered(jammed).length,
    origin: byReference("reference simulation"),
  });
  yield claim(
    `The two rounds misdeliver just these (source, intended, actual): ${STRAY_PROBES}`,
    strays.join("; ") === STRAY_PROBES,
    byReference("reference simulation"),
  );
  yield {
    title: "The worked example, stage by stage",
    columns: [
      "Stage",
      "Input line",
      "Switch",
      "Port asked",
      "Port taken",
      "Output line",
      "Diagnosis",
    ],
    rows: taken.map(({ router, port }, stage) => [
      stage,
      bits(stages[stage][0]),
      `S(${router % 2 ** (M - 1)},${stage}), router ${router}`,
      stages[stage][1],
      port,
      bits(stages[stage][2]),
      found.find((jam) => jam.router === router)?.stuck ?? "none",
    ]),
    notes: [
      "The trace follows the digits of the terminal that was reached, as the paper's example does. Its prose follows the tag, which would name S(0,2) for S(2,2).",
    ],
  };
  yield {
    name: "worked-example",
    title: "A packet from 0110 to 0011, turned aside by two jammed switches",
    x: { label: "Stage", range: [-0.5, M - 0.5], ticks: [0, 1, 2, 3] },
    y: {
      label: "Line, into and out of each switch",
      range: [0, 7],
      ticks: [0, 1, 2, 3, 4, 5, 6, 7],
    },
    series: [
      { label: "No fault", kind: "joined runs", points: points(meant) },
      { label: "Jammed", kind: "joined runs", points: points(taken) },
      {
        label: "Paper",
        kind: "published",
        group: "Jammed",
        points: [
          [-0.2, 0b0110],
          [0.2, 0b0110],
          [0.8, 0b0011],
          [1.2, 0b0011],
          [3.2, 0b0101],
        ],
      },
    ],
    notes: ["S(1,1) is stuck straight and S(2,2) crossed. Switch j has lines 2j and 2j + 1."],
  };
}
