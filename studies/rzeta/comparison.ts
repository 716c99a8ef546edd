/** What RZETA's reliability costs, beside other multistage networks. The paper has no such figures. */
import type { Measure } from "../../analysis/index.js";
import { type ReliabilityResult, reliability } from "../../commands/reliability/reliability.js";
import { toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import type { Findings, StudyTable } from "../study.js";
import { INNER_PARTS } from "./tolerance.js";
import { rzetaOf } from "./zeta.js";

/** Each has 16 terminals. */
const NETWORKS = [
  { label: "RZETA", network: rzetaOf(4) },
  { label: "Modified Zeta", network: rzetaOf(4, 0) },
  { label: "Omega", network: "omega:k=2,n=4" },
  { label: "Extra-stage cube", network: "extra-stage-cube:n=4" },
  { label: "Benes", network: "benes:n=4" },
  { label: "Gamma", network: "gamma:n=4" },
];
const PROBABILITIES = [0.01, 0.02, 0.05, 0.1, 0.15, 0.2];
const TABULATED = 0.05;
const SAMPLES = 2000;

const shown = (measure: Measure | null | undefined): number => toDigits(measure?.value ?? NaN, 3);

function tabulate(results: readonly ReliabilityResult[]): StudyTable[] {
  const [{ graph }] = results;
  const spread = (measure: Measure | null): string =>
    `${measure?.interval?.map((end) => toDigits(end, 3)).join(" to ")}`;
  return [
    {
      title: "Cost, with 16 terminals",
      columns: ["Network", "Switches", "Links", "Crosspoints", "Parts that can fail"],
      rows: results.map(({ hardware, parts }, at) => [
        NETWORKS[at].label,
        hardware.switches,
        hardware.links,
        hardware.crosspoints,
        parts.links + parts.routers,
      ]),
      notes: ["Links and inner switches can fail; switches that hold a terminal cannot."],
    },
    {
      title: `Reliability, with each part failed with probability ${TABULATED}`,
      columns: [
        "Network",
        "Served: graph",
        "some choice",
        "every choice",
        "Time to failure: graph",
        "some choice",
        "every choice",
      ],
      rows: results.map(({ graph, firmware }, at) => {
        const views = [graph, firmware?.someChoice, firmware?.everyChoice];
        return [
          NETWORKS[at].label,
          ...views.map((view) => shown(view?.pairsServed)),
          ...views.map((view) => shown(view?.meanTimeToFailure)),
        ];
      }),
      notes: [
        "The fraction of pairs that are served, and the mean time until one is not, in lifetimes of a part.",
        `Each is from 2,000 samples; the 95% intervals of RZETA's graph are ${spread(graph.pairsServed)} and ${spread(graph.meanTimeToFailure)}.`,
        "The bundled programs of the other networks take one path, and so gain nothing from their spare ones.",
      ],
    },
  ];
}

export function* comparisonFindings(lab: Lab): Findings {
  const results: ReliabilityResult[][] = [];
  for (const { network } of NETWORKS) {
    const name = network.includes("alternates=0") ? "modified-zeta" : network.split(":")[0];
    const experiment = lab.keep(`reliability-${name}-16`, { network });
    results.push(
      PROBABILITIES.map((probability) =>
        reliability(experiment, { ...INNER_PARTS, probability, samples: SAMPLES }),
      ),
    );
    yield { stage: "comparing reliability", done: results.length, total: NETWORKS.length };
  }
  const points = (
    curve: readonly ReliabilityResult[],
    served: (result: ReliabilityResult) => Measure | undefined,
  ): [number, number][] =>
    curve.map((result, at) => [PROBABILITIES[at], served(result)?.value ?? NaN]);
  yield* tabulate(results.map((curve) => curve[PROBABILITIES.indexOf(TABULATED)]));
  yield {
    name: "reliability",
    title: "Pairs that still have a path, with 16 terminals",
    x: { label: "Probability that a link or an inner switch has failed", range: [0, 0.21] },
    y: { label: "Fraction of pairs", range: [0, 1] },
    series: results.map((curve, at) => ({
      label: NETWORKS[at].label,
      kind: "joined runs",
      points: points(curve, ({ graph }) => graph.pairsServed),
    })),
    notes: ["Any path counts, whatever the firmware. Each point is from 2,000 samples."],
  };
}
