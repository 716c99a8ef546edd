/** An urgent packet among floods of others: priority inversion, and the worst delay as the network grows. */
import type { Progress } from "../../analysis/index.js";
import type { ExperimentInput } from "../../experiments/index.js";
import type { FlowFigures } from "../../network/index.js";
import { Arena, RandomStreams, grouped } from "../../support/index.js";
import type { Lab } from "../lab.js";
import {
  type Findings,
  type StudyFigure,
  type StudySeries,
  byReference,
  check,
  claim,
} from "../study.js";
import { MODES, type Mode, PACKET_FLITS, REFERENCE, codaNetwork } from "./setup.js";

const URGENT = 99;
const STAGES = [1, 2, 3, 4];
/** Longer than any probe takes with forwarding, and odd, so that probes meet the flood in every phase. */
const PROBE_GAP = 101;
const modes = Object.keys(MODES) as Mode[];

/** The delay in an empty network, and a term of the paper's order, (log N)². The constants are ours. */
const envelope = (stages: number): number => 4 * stages + 3 + 4 * stages * (stages + 1);

function* runProbe(
  lab: Lab,
  name: string,
  experiment: ExperimentInput,
): Generator<Progress, FlowFigures> {
  const { flows = [] } = yield* lab.run(name, experiment);
  return flows[flows.length - 1];
}

/** Terminal 16 shares its first router with terminal 0, whose packets lose to those of terminal 1 at the last. */
export function inversionIn(mode: Mode): ExperimentInput {
  const flood = { destination: 0, period: PACKET_FLITS };
  const flows = [
    { name: "low", source: 0, priority: 1, ...flood },
    { name: "medium", source: 1, priority: 2, ...flood },
    { name: "probe", source: 16, destination: 0, priority: URGENT, start: 1000, count: 1 },
  ];
  return { ...codaNetwork(mode), traffic: { flows }, warmup: 0, cycles: 6000 };
}

export function* inversion(lab: Lab): Findings {
  const delays: number[] = [];
  for (const mode of modes)
    delays.push(
      (yield* runProbe(lab, `inversion-${mode}`, inversionIn(mode))).worstLatency ?? Infinity,
    );
  const [forwarding, priorityOnly, roundRobin] = delays;
  yield claim(
    `Inversion: with forwarding the probe takes ${forwarding} cycles, at most 40`,
    forwarding <= 40,
    byReference("reference simulation (27)"),
  );
  yield claim(
    `Inversion: with round-robin it takes ${roundRobin}, over 100`,
    roundRobin > 100 && roundRobin < Infinity,
    byReference("reference simulation (139)"),
  );
  yield claim(
    "Inversion: with priority only, it has not arrived 5,000 cycles later",
    priorityOnly > 5000,
    REFERENCE,
  );
}

function floodIn(mode: Mode, stages: number): ExperimentInput {
  const terminals = 4 ** stages;
  const sources = [...new RandomStreams(new Arena(), 1, "setup", 1).permutation(0, terminals)];
  const flows = [
    { name: "flood", destination: 0, period: PACKET_FLITS, priority: "1 + src % 4" },
    {
      name: "probe",
      sources,
      destination: 0,
      priority: URGENT,
      start: 1000,
      stagger: PROBE_GAP,
      period: terminals * PROBE_GAP,
    },
  ];
  return {
    ...codaNetwork(mode, stages),
    traffic: { flows },
    warmup: 1000,
    cycles: mode === "priority-only" ? 4000 : 20_000,
  };
}

function worstDelayFigure(probes: Record<Mode, FlowFigures[]>): StudyFigure {
  const runs = (["round-robin", "forwarding"] as const).map((mode): StudySeries => ({
    label: mode,
    kind: "joined runs",
    group: mode,
    points: probes[mode].flatMap(({ worstLatency, unfinished }, at) =>
      worstLatency === null || unfinished ? [] : [[4 ** STAGES[at], worstLatency] as const],
    ),
  }));
  const bound: StudySeries = {
    label: "4S + 3 + 4S(S + 1), for S stages",
    kind: "model",
    points: STAGES.map((stages) => [4 ** stages, envelope(stages)]),
  };
  return {
    name: "worst-delay",
    title: "The worst delay of an urgent packet, while all terminals flood its destination",
    x: { label: "Terminals", isLogarithmic: true, ticks: STAGES.map((stages) => 4 ** stages) },
    y: { label: "Worst delay (cycles)", isLogarithmic: true, range: [10, 30_000] },
    series: [...runs, bound],
    notes: [
      "Priority queues and arbiters without forwarding cannot be drawn: most of their probes do not arrive.",
    ],
  };
}

export function* worstDelay(lab: Lab): Findings {
  const probes: Record<Mode, FlowFigures[]> = {
    forwarding: [],
    "priority-only": [],
    "round-robin": [],
  };
  for (const mode of modes)
    for (const stages of STAGES)
      probes[mode].push(
        yield* runProbe(lab, `flood-${mode}-${4 ** stages}`, floodIn(mode, stages)),
      );
  const worst = (mode: Mode, stages: number): number => {
    const { worstLatency, unfinished, dropped } = probes[mode][STAGES.indexOf(stages)];
    return unfinished || dropped ? Infinity : (worstLatency ?? Infinity);
  };
  const cell = ({ worstLatency, delivered, dropped, unfinished = 0 }: FlowFigures): string =>
    unfinished + dropped > 0
      ? `${unfinished + dropped} of ${unfinished + dropped + delivered} do not arrive`
      : grouped(worstLatency ?? NaN);
  const [small, large] = [2, 3].map((stages) => worst("round-robin", stages));
  for (const [at, reference] of [24, 37, 50].entries()) {
    const stages = at + 2;
    const delay = worst("forwarding", stages);
    yield claim(
      `Worst delay with forwarding, ${4 ** stages} terminals: ${delay} cycles, at most ${envelope(stages)}`,
      delay <= envelope(stages),
      byReference(`our constants for the paper's O((log N)²); reference simulation (${reference})`),
    );
  }
  yield check(
    `Growth of round-robin's worst delay from 16 to 64 terminals (${grouped(small)} to ${grouped(large)})`,
    {
      expected: 4,
      measured: large / small,
      tolerance: 1,
      origin: byReference("reference simulation (1,214 to 4,942), for the paper's O(N)"),
    },
  );
  yield {
    title: "The worst delay of a probe, in cycles",
    columns: ["Terminals", ...modes],
    rows: STAGES.map((stages, at) => [4 ** stages, ...modes.map((mode) => cell(probes[mode][at]))]),
    notes: [
      `Every terminal floods terminal 0, with priority 1 + src % 4. An urgent probe is sent every ${PROBE_GAP} cycles, from the terminals in a random order. The window is 20,000 cycles, or 4,000 for priority only, and the run then waits as long again.`,
    ],
  };
  yield worstDelayFigure(probes);
}
