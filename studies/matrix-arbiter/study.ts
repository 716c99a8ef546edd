import type { Progress } from "../../analysis/index.js";
import type { Lab } from "../lab.js";
import type { Findings, Study, StudyFigure } from "../study.js";
import { INPUTS, exampleFindings, exhaustiveChecks, storageCheck } from "./bits.js";
import { grantFindings, waitingChecks } from "./grants.js";

const WINDOW_CYCLES = 120;

/** One run, in which the policy changes and the order is swapped and reversed. */
function* scheduleFigure(lab: Lab): Generator<Progress, StudyFigure> {
  const arbiterSchedule = "600:mrg; 1200:swap=2,5; 1800:reverse; 2400:selective-lrg,level=2";
  const { windows = [] } = yield* lab.run("schedule", {
    network: `crossbar:k=${INPUTS}`,
    core: "slotted",
    traffic: { pattern: "hot-spot", fraction: 1 },
    load: 1,
    arbiterSchedule,
    warmup: 0,
    cycles: 3000,
    windowCycles: WINDOW_CYCLES,
  });
  return {
    name: "schedule",
    title: "One output, as its arbiter is told to change",
    x: { label: "Cycle" },
    y: { label: "Accepted load (flits/cycle)", range: [0, 1] },
    series: windows[0].sent.map((_, input) => ({
      label: `Input ${input}`,
      kind: "joined runs",
      points: windows.map(({ cycle, sent }) => [cycle + WINDOW_CYCLES / 2, sent[input]]),
    })),
    notes: [`All six always ask. It begins with lrg, and its schedule is ${arbiterSchedule}.`],
  };
}

export const matrixArbiter: Study = {
  name: "matrix-arbiter",
  summary: "One arbiter with eight priority policies, and whom each starves",
  source:
    'Satpathy, Blaauw, Sylvester and Mudge, "Priority Arbitration Control within Interconnect Circuitry" (a patent, US 8,868,817)',
  *run(lab): Generator<Progress, Findings> {
    const examples = exampleFindings();
    const grants = yield* grantFindings(lab);
    return {
      checks: [
        ...exhaustiveChecks(INPUTS),
        storageCheck(),
        ...examples.checks,
        ...grants.checks,
        ...(yield* waitingChecks(lab)),
      ],
      tables: [...examples.tables, ...grants.tables],
      figures: [...(grants.figures ?? []), yield* scheduleFigure(lab)],
    };
  },
};
