/** Who is granted one output of a crossbar, when some of its inputs never stop asking. */
import type { Progress } from "../../analysis/index.js";
import type { ExperimentInput } from "../../experiments/index.js";
import { CORES } from "../../network/index.js";
import type { MatrixPolicy } from "../../router/index.js";
import { upTo } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Findings, byReference, claim, exact } from "../study.js";
import { INPUTS } from "./bits.js";

const GRANTS = 600;
const ORIGIN = byReference("worked by hand");

interface Case {
  readonly policy: MatrixPolicy;
  readonly reference?: string;
  /** Grants to each input when all ask, and when the first two do. */
  readonly all: readonly number[];
  readonly two: readonly number[];
  /** Of the grants when all ask, over and over. */
  readonly order?: readonly number[];
}

const EVEN = [100, 100, 100, 100, 100, 100];
// prettier-ignore
const CASES: readonly Case[] = [
  { policy: "lrg", all: EVEN, two: [300, 300], order: [0, 1, 2, 3, 4, 5] },
  { policy: "mrg", all: [600, 0, 0, 0, 0, 0], two: [600, 0] },
  { policy: "incrementing", all: EVEN, two: [500, 100], order: [0, 1, 2, 3, 4, 5] },
  { policy: "decrementing", all: EVEN, two: [500, 100], order: [0, 5, 4, 3, 2, 1] },
  { policy: "reversal", all: [300, 0, 0, 0, 0, 300], two: [300, 300] },
  { policy: "selective-lrg", reference: "level=2", all: [150, 150, 150, 150, 0, 0], two: [300, 300] },
  { policy: "selective-mrg", reference: "level=2", all: [600, 0, 0, 0, 0, 0], two: [600, 0] },
];

/** Each of the `askers` makes a packet for terminal 0 in every cycle. With one virtual channel, a grant is a packet's. */
function crossbar(core: (typeof CORES)[number], askers: readonly number[]): ExperimentInput {
  const row = (source: number): number[] =>
    upTo(INPUTS).map((destination) => Number(destination === 0 && askers.includes(source)));
  return {
    network: `crossbar:k=${INPUTS}`,
    core,
    arbiter: "matrix",
    traffic: { matrix: upTo(INPUTS).map(row) },
    load: askers.length / INPUTS,
    packetFlits: 1,
    vcs: 1,
    routingDelay: 0,
    fairness: true,
    warmup: 0,
    cycles: 2.5 * GRANTS,
  };
}

/** The inputs that have the first grants. */
function* winners(
  lab: Lab,
  name: string,
  experiment: ExperimentInput,
): Generator<Progress, number[]> {
  const inputs: number[] = [];
  yield* lab.run(name, experiment, { hops: { write: ({ input }) => inputs.push(input) } });
  return inputs.slice(0, GRANTS);
}

const countsOf = (inputs: readonly number[], askers: number): number[] =>
  upTo(askers).map((asker) => inputs.filter((input) => input === asker).length);

/** The most grants in a row that any asker loses. */
function longestWait(inputs: readonly number[], askers: readonly number[]): number {
  const waits = askers.flatMap((asker) => {
    const won = [
      -1,
      ...inputs.flatMap((input, at) => (input === asker ? [at] : [])),
      inputs.length,
    ];
    return won.slice(1).map((at, before) => at - won[before] - 1);
  });
  return Math.max(...waits);
}

export function* grantFindings(lab: Lab): Findings {
  const rows: (string | number)[][] = [];
  /** Policies that give the same counts share a line. */
  const lines = new Map<string, { policies: Set<string>; counts: number[] }>();
  for (const core of CORES)
    for (const { policy, reference, all, two, order } of CASES) {
      const title = `${policy}, ${core}`;
      const runs: number[][] = [];
      for (const expected of [all, two]) {
        const askers = expected.length;
        const inputs = yield* winners(lab, `${core}-${policy}-${askers}-inputs`, {
          ...crossbar(core, upTo(askers)),
          arbiterPolicy: policy,
          ...(reference && { arbiterReference: reference }),
        });
        runs.push(inputs);
        const holds = countsOf(inputs, askers).join() === expected.join();
        yield claim(`${title}: ${askers} inputs get ${expected.join(" ")}`, holds, ORIGIN);
      }
      if (order) {
        const holds = upTo(GRANTS).every((at) => runs[0][at] === order[at % INPUTS]);
        yield claim(`${title}: grants go round ${order.join(" ")}`, holds, ORIGIN);
      }
      const counts = countsOf(runs[0], INPUTS);
      const [six, pair] = [counts.join(" "), countsOf(runs[1], 2).join(" ")];
      rows.push([policy, core, six, longestWait(runs[0], upTo(INPUTS)), pair]);
      lines.set(six, {
        policies: (lines.get(six)?.policies ?? new Set<string>()).add(policy),
        counts,
      });
    }
  yield {
    title: `The first ${GRANTS} grants of one output of a crossbar, by input from 0`,
    columns: ["Policy", "Core", "All six ask", "Most lost in a row", "Inputs 0 and 1 ask"],
    rows,
    notes: [
      "The patent has no measurements. The selective policies have their reference at level 2.",
      "Incrementing and decrementing rotate whoever has won, so they are unfair when only some inputs ask. Mrg, reversal and the selective policies starve some.",
    ],
  };
  yield {
    name: "grants",
    title: "Who gets an output that six inputs want",
    x: { label: "Input", ticks: upTo(INPUTS), range: [-0.25, INPUTS - 0.75] },
    y: { label: `Grants, of ${GRANTS}` },
    series: [...lines.values()].map(({ policies, counts }) => ({
      label: [...policies].join(", "),
      kind: "joined runs",
      points: [...counts.entries()],
    })),
    notes: ["From runs on both cores. The selective policies have their reference at level 2."],
  };
}

/** Over every set of inputs that might ask. */
export function* waitingChecks(lab: Lab): Findings {
  for (const core of CORES)
    for (const { policy } of CASES.filter(({ order }) => order)) {
      let measured = 0;
      for (let set = 1; set < 2 ** INPUTS; set++) {
        const askers = upTo(INPUTS).filter((input) => (set >> input) & 1);
        const experiment = { ...crossbar(core, askers), arbiterPolicy: policy, cycles: 100 };
        const inputs = yield* winners(lab, `${core}-${policy}-waiting`, experiment);
        measured = Math.max(measured, longestWait(inputs, askers));
      }
      const name = `${policy}, ${core}: most grants that a standing request loses`;
      yield exact(name, INPUTS - 1, measured, byReference("closed form, n − 1"));
    }
}
