/** Throughput and delay against the depth of output queues, by the paper's model and by simulation. */
import {
  type Estimate,
  type Progress,
  banyanPassage,
  delayWithRepeats,
  routerPassage,
} from "../../../analysis/index.js";
import { model } from "../../model.js";
import type { Lab } from "../lab.js";
import {
  type Check,
  type Findings,
  type Study,
  type StudyFigure,
  type StudySeries,
  type StudyTable,
  check,
} from "../study.js";
import { CASES, type Case, DEPTHS, FAT_TREES, MIN, ROUTER } from "./cases.js";

const QUANTITIES = ["throughput", "delay"] as const;
type Quantity = (typeof QUANTITIES)[number];
type Figures = Readonly<Record<Quantity, number>>;

interface Outcome {
  readonly of: Case;
  /** By depth, from 0 to the deepest. */
  readonly modelled: readonly Figures[];
  /** At each of `DEPTHS`. */
  readonly simulated: readonly Figures[];
}

const figuresOf = ({ droppedFraction, meanLatency }: Estimate): Figures => ({
  throughput: 100 * (1 - droppedFraction),
  delay: meanLatency ?? NaN,
});

const fixed = (value: number, decimals: number): number => Number(value.toFixed(decimals));

function* outcomeOf(lab: Lab, of: Case): Generator<Progress, Outcome> {
  const simulated: Figures[] = [];
  for (const depth of DEPTHS)
    simulated.push(figuresOf(yield* lab.run(`${of.name}-buffer-${depth}`, of.experiment(depth))));
  const modelled = Array.from({ length: Math.max(...DEPTHS) + 1 }, (_, depth) =>
    figuresOf(model(of.experiment(depth), { model: of.model }).models[0].rows[0]),
  );
  return { of, modelled, simulated };
}

/** Of the checks of one column, the one that uses most of its tolerance. */
function worstOf(checks: readonly Check[]): Check {
  const used = ({ measured, expected, tolerance }: Check): number =>
    Math.abs(measured - expected) / tolerance;
  return checks.reduce((worst, each) => (used(each) <= used(worst) ? worst : each));
}

function checksOf({ of, modelled, simulated }: Outcome): Check[] {
  return QUANTITIES.flatMap((quantity) => {
    const published = of[quantity];
    if (!published) return [];
    const name = (how: string, depth: number): string =>
      `${of.label}: ${how} ${quantity}, furthest at buffer ${depth}`;
    const ofModel = DEPTHS.map((depth, at) =>
      check(name("model's", depth), {
        expected: published.model[at],
        measured: modelled[depth][quantity],
        tolerance: quantity === "delay" ? 0.01 : 0.02,
        origin: (published.corrected ?? published).origin,
      }),
    );
    const ofRuns = DEPTHS.map((depth, at) =>
      check(name("simulated", depth), {
        expected: published.simulation[at],
        measured: simulated[at][quantity],
        tolerance: quantity === "delay" ? 0.02 * published.simulation[at] : 0.5,
        origin: published.origin,
      }),
    );
    return [worstOf(ofModel), worstOf(ofRuns)];
  });
}

function notesOn(of: Case): string[] {
  if (of === ROUTER) {
    const even = 100 * routerPassage([0.7 / 3, 0.7 / 3, 0.7 / 3], 0).survival;
    return [
      `The paper gives one load, 0.7. At that on every port, throughput with no buffer would be ${even.toFixed(2)}%.`,
      "Loads of 0.8, 0.9 and 1 on the three ports that feed the output give all of its model's figures, and are used here.",
    ];
  }
  return of.delay?.corrected
    ? [
        "The paper's model's delays are not reproduced. It gives no formula for them, and they are 11% to 26% above its own simulation.",
        "With no buffers they even exceed the 4.231 switches of the mean route. Our model weights each level by the packets that turn there and arrive.",
      ]
    : [];
}

function tableOf({ of, modelled, simulated }: Outcome): StudyTable {
  const quantities = QUANTITIES.flatMap((quantity) =>
    of[quantity] ? [[quantity, of[quantity]] as const] : [],
  );
  return {
    title: `${of.label}: packets delivered, in percent${of.delay ? ", and their delay, in cycles" : ""}`,
    columns: [
      "Buffer",
      ...quantities.flatMap(([quantity]) => [
        `${quantity === "delay" ? "Delay" : "Delivered"}: model`,
        "paper's",
        "simulated",
        "paper's",
      ]),
    ],
    rows: DEPTHS.map((depth, at) => [
      depth,
      ...quantities.flatMap(([quantity, { model, simulation, corrected }]) =>
        [
          modelled[depth][quantity],
          (corrected?.printed ?? model)[at],
          simulated[at][quantity],
          simulation[at],
        ].map((value) => fixed(value, quantity === "delay" ? 3 : 2)),
      ),
    ]),
    notes: notesOn(of),
  };
}

function figureOf(
  name: string,
  title: string,
  quantity: Quantity,
  outcomes: readonly Outcome[],
): StudyFigure {
  const series = outcomes.flatMap(({ of, modelled, simulated }): StudySeries[] => {
    const group = of.label;
    const label = (what: string): string =>
      outcomes.length > 1 ? `${group}: ${what.toLowerCase()}` : what;
    const atDepths = (values: readonly number[]): [number, number][] =>
      values.map((value, at) => [DEPTHS[at], value]);
    const published = of[quantity];
    if (!published) return [];
    return [
      {
        label: label("Model"),
        group,
        kind: "model",
        points: modelled.map((each, depth) => [depth, each[quantity]]),
      },
      {
        label: label("The paper's simulation"),
        group,
        kind: "published",
        points: atDepths(published.simulation),
      },
      {
        label: label("Our simulation"),
        group,
        kind: "runs",
        points: atDepths(simulated.map((each) => each[quantity])),
      },
    ];
  });
  return {
    name: `${name}-${quantity}`,
    title: `${title}: ${quantity} against buffer size`,
    x: { label: "Buffer at each output (packets)", range: [0, 33], ticks: [0, 4, 8, 16, 24, 32] },
    y:
      quantity === "delay"
        ? { label: "Delay of delivered packets (cycles)" }
        : { label: "Packets delivered (%)", range: [30, 102] },
    series,
    notes: ["Where the two simulations agree, our marker hides the paper's."],
  };
}

function* run(lab: Lab): Generator<Progress, Findings> {
  const outcomes: Outcome[] = [];
  for (const each of CASES) outcomes.push(yield* outcomeOf(lab, each));
  const figures = (name: string, title: string, cases: readonly Case[]): StudyFigure[] =>
    QUANTITIES.map((quantity) =>
      figureOf(
        name,
        title,
        quantity,
        outcomes.filter(({ of }) => cases.includes(of)),
      ),
    );
  const [depth, stages] = [4, 2];
  const repeats = check(`${MIN.label}: delay with retransmission, at buffer ${depth}`, {
    expected: 7.13,
    measured: delayWithRepeats(banyanPassage(8, stages, depth, 1), depth * stages + 1),
    tolerance: 0.01,
    origin: "equation 34, with Table 1",
  });
  return {
    checks: [...outcomes.flatMap(checksOf), repeats],
    tables: outcomes.map(tableOf),
    figures: [
      ...figures("min", MIN.label, [MIN]),
      ...figures("fat-tree", "FT(3, 3, 2)", FAT_TREES),
      ...figures("router", ROUTER.label, [ROUTER]),
    ],
  };
}

export const bufferedSwitchModel: Study = {
  name: "buffered-switch-model",
  summary: "How deep output queues should be, in a multistage network, a fat tree and one router",
  source: 'Shin, Nam and Yang, "Performance Evaluation of Networks with Buffered Switches", 2007',
  run,
};
