import type { Lab } from "../lab.js";
import type { Findings, Study } from "../study.js";
import { INPUTS, exampleFindings, exhaustiveChecks, storageCheck } from "./bits.js";
import { grantFindings, waitingChecks } from "./grants.js";

const WINDOW_CYCLES = 120;

/** One run, in which the policy changes and the order is swapped and reversed. */
function* scheduleFigure(lab: Lab): Findings {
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
  yield {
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
  *run(lab) {
    yield* exhaustiveChecks(INPUTS);
    yield storageCheck();
    yield* exampleFindings();
    yield* grantFindings(lab);
    yield* waitingChecks(lab);
    yield* scheduleFigure(lab);
  },
};
