/** Cells that fold: chapter 6's timeline, and chapter 8's score η and controllers. */
import type { RunResult } from "../../experiments/index.js";
import { type FormChange, computeEta } from "../../network/index.js";
import { grouped, sum, toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Findings, byReference, check, claim, inPaper, printedTo } from "../study.js";
import {
  CELLS,
  P1,
  P2,
  REFERENCE,
  STEADY,
  TERMINALS,
  delayIn,
  delaySeries,
  near,
  scheduled,
  terminalsOf,
} from "./setup.js";

const WINDOW = 1000;
/** Each phase's first cycle, and the reference delays at targets 0 and 11. */
const PHASES = [
  { from: 0, to: 5000, name: "P1, unfolded", delays: [12, 12] },
  { from: 5000, to: 10_000, name: "P2, unfolded", delays: [8, 90] },
  { from: 10_000, to: 15_000, name: "P2, folded", delays: [4.4, 8.5] },
  { from: 15_000, to: 20_000, name: "P1, folded", delays: [15, 31] },
  { from: 20_000, to: 30_000, name: "P1, unfolded again", delays: [13, 13] },
];
/** In one run, a phase is so short that its delay at target 11 varies by an eighth. */
const SEEDS = 5;
const TARGETS = [0, 11];
const CHANGES = [5000, 15_000];
const CHANGING = {
  ...CELLS,
  traffic: scheduled([0, P1], [CHANGES[0], P2], [CHANGES[1], P1]),
  warmup: 0,
  cycles: 30_000,
};
const ETA_WEIGHTS = {
  sent: 0,
  received: 0,
  latency: Array.from({ length: TERMINALS }, (_, target) =>
    target === 4 || target === 5 ? -2 : -1,
  ),
};

export function* cellTimeline(lab: Lab): Findings {
  const reconfigure = [
    { cycle: 10_000, fold: 3 },
    { cycle: 20_000, unfold: 3 },
  ];
  const runs: RunResult[] = [];
  for (let seed = 1; seed <= SEEDS; seed++)
    runs.push(
      yield* lab.run("cell-timeline", { ...CHANGING, reconfigure, windowCycles: 500, seed }),
    );
  const windows = runs.flatMap((run) => run.windows ?? []);
  const measured = PHASES.map(({ from, to }) =>
    TARGETS.map((target) => delayIn(windows, target, from + WINDOW, to)),
  );
  const hot = measured.map(([, delay]) => delay);
  const gain = hot[1] / hot[2];
  for (const [phase, { name, delays }] of PHASES.entries())
    for (const [at, target] of TARGETS.entries())
      yield near(`${name}: delay at target ${target}`, [delays[at], measured[phase][at]], 0.25);
  yield claim(
    `Delay at target 11 rises with each change of traffic and falls with each of mode (${hot.map((delay) => toDigits(delay, 3)).join(", ")})`,
    hot.slice(1).every((delay, at) => delay > hot[at] === (at % 2 === 0)),
    inPaper("Figure 6.7"),
  );
  yield check("The factor by which folding cuts the delay at target 11", {
    expected: 7,
    measured: gain,
    // Two standard errors of a ratio of two such delays, each the mean of five seeds.
    tolerance: printedTo(0) + 1,
    origin: inPaper("the abstract"),
    cause:
      "The cause is not known. The plots behind the source's factor are lost from our copy, and the rates that it lists for P2 do not add up to its totals.",
  });
  yield claim(`That factor is at least 7 (${gain.toFixed(1)})`, gain >= 7, REFERENCE);
  yield {
    name: "cells",
    title: "Delay while a cell folds and unfolds",
    x: {
      label: "Cycle",
      range: [0, 30_000],
      ticks: [0, 5000, 10_000, 15_000, 20_000, 25_000, 30_000],
    },
    y: { label: "Delay (cycles)" },
    series: TARGETS.map((target) => delaySeries(runs[0], target)),
    notes: [
      "After Figures 6.6 and 6.7. Traffic is even (P1), but from cycle 5,000 to 15,000 it favours targets 10 to 12 (P2).",
      "Cell 3 is folded from 10,000 to 20,000. Each point is a window of 500 cycles.",
      `This is the first of ${SEEDS} seeds, whose mean the checks take.`,
    ],
  };
}

export function* etaRanking(lab: Lab): Findings {
  const scores: number[] = [];
  for (let folded = 0; folded < 16; folded++) {
    const network = `${CELLS.network},folded=${folded}`;
    const experiment = { ...CELLS, ...STEADY, network, traffic: scheduled([0, P2]) };
    const result = yield* lab.run(`p2-configuration-${folded}`, experiment, { details: true });
    scores.push(computeEta(terminalsOf(result), ETA_WEIGHTS));
  }
  const [even, odd] = [0, 1].map((parity) => scores.filter((_, at) => at % 2 === parity));
  const [bestEven, worstOdd] = [Math.max(...even), Math.min(...odd)];
  // Inside the upper block of cell 3, this link takes sources 0 to 7 to targets 10 and 11.
  const offered = sum(P2.slice(0, 8).map((rates) => rates[10] + rates[11]));
  yield claim(
    `Under P2 every odd configuration has a better η than any even one (${worstOdd.toFixed(0)} against ${bestEven.toFixed(0)})`,
    worstOdd > bestEven,
    inPaper("chapter 8"),
  );
  yield near("The worst η of an odd configuration", [-89, worstOdd]);
  yield claim(
    `The best η of an even one is −300 or worse, within 15% (${bestEven.toFixed(0)})`,
    bestEven <= -255,
    REFERENCE,
  );
  yield check("Packets per cycle offered to one link of cell 3, unfolded", {
    expected: 1.125,
    measured: offered,
    tolerance: 1e-9,
    origin: byReference("hand calculation"),
  });
  yield {
    title: "The score η of each configuration under P2",
    columns: ["Cell 3 unfolded", "η", "Cell 3 folded", "η"],
    rows: even.map((score, at) => [2 * at, Math.round(score), 2 * at + 1, Math.round(odd[at])]),
    notes: [
      "η is here minus the sum of the targets' delays, with targets 4 and 5 counted twice.",
      "The cells' numbers are ours. A footnote of the source calls this cell 0, and its chapter 6 calls it 3.",
    ],
  };
}

export function* controllers(lab: Lab): Findings {
  const steady = { ...CELLS, traffic: scheduled([0, P2]), warmup: 0, cycles: 40_000 };
  const reports = [
    yield* lab.run("controller-eta", { ...steady, controller: "eta", etaWeights: ETA_WEIGHTS }),
    yield* lab.run("controller-queues", { ...steady, controller: "queues" }),
    yield* lab.run("controller-patterns", { ...CHANGING, controller: "patterns" }),
  ].map(({ reconfiguration }) => reconfiguration?.changes ?? []);
  const [eta, queues, patterns] = reports;
  const trialsOf = (changes: readonly FormChange[]): number =>
    changes.filter(({ by }) => by === "trial").length;
  const finalOf = (changes: readonly FormChange[]): number => changes.at(-1)?.configuration ?? 0;
  const waits = patterns.map(({ startCycle }, at) => startCycle - CHANGES[at]);
  yield claim(
    `Under P2 the η search ends on an odd configuration (${finalOf(eta)})`,
    finalOf(eta) % 2 === 1,
    inPaper("chapter 8"),
  );
  yield claim(
    `Under P2 minimal queues ends on an odd configuration (${finalOf(queues)}) within 8 trials (${trialsOf(queues)})`,
    finalOf(queues) % 2 === 1 && trialsOf(queues) <= 8,
    REFERENCE,
  );
  yield claim(
    `Under P1, P2, P1 pattern identification goes to 1 and back to 0 (${patterns.map(({ configuration }) => configuration).join(", ")}), each within three windows (${waits.map(grouped).join(" and ")} cycles)`,
    patterns.map(({ configuration }) => configuration).join() === "1,0" &&
      waits.every((wait) => wait > 0 && wait <= 3 * WINDOW),
    REFERENCE,
  );
  yield {
    title: "The controllers, from configuration 0",
    columns: ["Controller", "Traffic", "Trials", "Last change, cycle", "Configuration"],
    rows: reports.map((changes, at) => [
      ["eta", "queues", "patterns"][at],
      at < 2 ? "P2" : "P1, P2, P1",
      trialsOf(changes),
      changes.at(-1)?.startCycle ?? "none",
      finalOf(changes),
    ]),
    notes: [
      "The source also has six workloads, on which minimal queues finds five optima and pattern identification six.",
      "It does not say what they are, so they cannot be run.",
    ],
  };
}
