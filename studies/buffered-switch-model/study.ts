/** Throughput and delay against the depth of output queues, by the paper's model and by simulation. */
import {
  type Estimate,
  type Passage,
  type Progress,
  banyanPassage,
  routerPassage,
} from "../../analysis/index.js";
import { model } from "../../commands/model.js";
import { toDecimals } from "../../support/index.js";
import type { Lab } from "../lab.js";
import {
  type Check,
  type Findings,
  type Study,
  type StudyFigure,
  type StudySeries,
  type StudyTable,
  byReference,
  check,
  inPaper,
  printedTo,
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

const pickFigures = ({ droppedFraction, meanLatency }: Estimate): Figures => ({
  throughput: 100 * (1 - droppedFraction),
  delay: meanLatency ?? NaN,
});

function* runCase(lab: Lab, of: Case): Generator<Progress, Outcome> {
  const simulated: Figures[] = [];
  for (const depth of DEPTHS)
    simulated.push(pickFigures(yield* lab.run(`${of.name}-buffer-${depth}`, of.experiment(depth))));
  const modelled = Array.from({ length: Math.max(...DEPTHS) + 1 }, (_, depth) =>
    pickFigures(model(of.experiment(depth), { model: of.model }).models[0].rows[0]),
  );
  return { of, modelled, simulated };
}

/**
 * The sampling error of both simulations, in points of throughput and as a share of delay. The paper gives no length
 * for its runs, but its throughputs vary by 0.2 among buffers that are deep enough to lose nothing more.
 */
const SAMPLING = { throughput: 0.25, delay: 0.01 };
const CAUSES = {
  lastDigit:
    "The cause is not known. Our model differs from the printed figure by at most two in its last digit.",
  formula:
    "The paper gives no formula for the fat tree's delay, and its figures are 11% to 26% above its own simulation.",
  deepQueue:
    "The cause is not known. A deep queue changes slowly, so the paper's run, whose length is not given, may have been too short.",
};

function* checkCase({ of, modelled, simulated }: Outcome): Findings {
  for (const quantity of QUANTITIES) {
    const published = of[quantity];
    if (!published) continue;
    const { model, simulation, printed, decimals } = published;
    const origin = inPaper(
      `${published.origin}${of === ROUTER ? ", at loads that we fitted" : ""}`,
    );
    const isDelay = quantity === "delay";
    for (const [at, depth] of DEPTHS.entries()) {
      const name = (how: string): string => `${of.label}, buffer ${depth}: ${how} ${quantity}`;
      const measured = modelled[depth][quantity];
      yield check(name("model's"), {
        expected: (printed ?? model)[at],
        measured,
        tolerance: printedTo(decimals),
        origin,
        cause: printed ? CAUSES.formula : CAUSES.lastDigit,
      });
      if (printed)
        yield check(name("our own formula's"), {
          expected: model[at],
          measured,
          tolerance: 0.01,
          origin: byReference("closed form"),
        });
      yield check(name("simulated"), {
        expected: simulation[at],
        measured: simulated[at][quantity],
        tolerance: isDelay ? SAMPLING.delay * simulation[at] : SAMPLING.throughput,
        origin,
        cause: isDelay && depth >= 16 ? CAUSES.deepQueue : undefined,
      });
    }
  }
}

/** The mean delay when each loss costs `detectionCycles`. The passage is at the load with the repeats in it. */
export function delayWithRepeats({ survival, delay }: Passage, detectionCycles: number): number {
  return delay + (detectionCycles * (1 - survival)) / survival;
}

function captionCheck(): Check {
  return check(
    `${ROUTER.label}, buffer 0: model's throughput with the caption's load on every port`,
    {
      expected: ROUTER.throughput.model[0],
      measured: 100 * routerPassage([0.7 / 3, 0.7 / 3, 0.7 / 3], 0).survival,
      tolerance: printedTo(2),
      origin: inPaper("Table 4"),
      cause:
        "The caption gives one load, 0.7. Loads of 0.8, 0.9 and 1 on the three ports that feed the output give all of the model's figures, so the other checks use those.",
    },
  );
}

function notesOn(of: Case): string[] {
  if (of === ROUTER) return ["The three ports that feed the output have loads of 0.8, 0.9 and 1."];
  return of.delay?.printed
    ? [
        "With no buffers, the delays of the paper's model exceed the 4.231 switches of the mean route. Our model weights each level by the packets that turn there and arrive.",
      ]
    : [];
}

function tabulateCase({ of, modelled, simulated }: Outcome): StudyTable {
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
      ...quantities.flatMap(([quantity, { model, simulation, printed }]) =>
        [
          modelled[depth][quantity],
          (printed ?? model)[at],
          simulated[at][quantity],
          simulation[at],
        ].map((value) => toDecimals(value, quantity === "delay" ? 3 : 2)),
      ),
    ]),
    notes: notesOn(of),
  };
}

function plotCases(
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

function* run(lab: Lab): Findings {
  const outcomes: Outcome[] = [];
  for (const each of CASES) outcomes.push(yield* runCase(lab, each));
  const figures = (name: string, title: string, cases: readonly Case[]): StudyFigure[] =>
    QUANTITIES.map((quantity) =>
      plotCases(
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
    origin: byReference("equation 34, with Table 1"),
  });
  for (const outcome of outcomes) yield* checkCase(outcome);
  yield captionCheck();
  yield repeats;
  yield* outcomes.map(tabulateCase);
  yield* figures("min", MIN.label, [MIN]);
  yield* figures("fat-tree", "FT(3, 3, 2)", FAT_TREES);
  yield* figures("router", ROUTER.label, [ROUTER]);
}

export const bufferedSwitchModel: Study = {
  name: "buffered-switch-model",
  summary: "How deep output queues should be, in a multistage network, a fat tree and one router",
  source: 'Shin, Nam and Yang, "Performance Evaluation of Networks with Buffered Switches", 2007',
  run,
};
