import type { Lab } from "../lab.js";
import {
  type Check,
  type Findings,
  type Origin,
  type Study,
  byReference,
  check,
  inPaper,
  printedTo,
} from "../study.js";
import { networkFindings, routerChecks } from "./acceptance.js";
import { allocationChecks } from "./allocation.js";
import { faultChecks, faultFigure } from "./faults.js";
import { latencyFindings } from "./latency.js";

/** The example of Section 3.4.2. */
const [NODES, STAGES, CYCLES_BETWEEN, DILATIONS] = [64, 4, 100, 3];
const MESSAGE_WORDS = 10;
const MISPRINT =
  "Equation 3.1 as printed is 64 times the figure in the text, which 2S/T² does give.";

function* conflictFindings(lab: Lab): Findings {
  const printed = 100 * (NODES / CYCLES_BETWEEN) ** 2 * (2 / NODES) * STAGES;
  const meeting = (100 * 2 * STAGES) / CYCLES_BETWEEN ** 2;
  const differing = 1 - 1 / DILATIONS;
  const { narrowing } = yield* lab.run("narrowing", {
    network: `multibutterfly:d=4,n=${STAGES}`,
    program: "message-dilation",
    queues: "circuit",
    flowControl: "drop",
    matching: "dynamic",
    packetFlits: MESSAGE_WORDS,
    load: MESSAGE_WORDS / CYCLES_BETWEEN,
    warmup: 1000,
    cycles: 40_000,
  });
  const narrowed = narrowing ? (100 * narrowing.narrowed) / narrowing.requests : NaN;
  const percentCheck = (name: string, expected: number, measured: number, origin: Origin): Check =>
    check(`${name} (%)`, { expected, measured, tolerance: printedTo(2), origin, cause: MISPRINT });
  const [text, repaired] = [inPaper("Section 3.4.2"), byReference("the equation as we repair it")];
  yield percentCheck("Two messages meet, by Equation 3.1", 0.08, printed, text);
  yield percentCheck("Their dilations conflict, by Equation 3.2", 0.05, differing * printed, text);
  yield percentCheck("Equation 3.1 as printed", 5.12, printed, byReference("hand calculation"));
  yield percentCheck("Two messages meet, by 2S/T²", 0.08, meeting, repaired);
  yield percentCheck("Their dilations conflict, by 2S/T²", 0.05, differing * meeting, repaired);
  yield {
    title: "Conflicts of dilation, with 64 nodes, 4 stages and a message each 100 cycles",
    columns: ["Source", "Two messages meet, %", "Conflict, %"],
    rows: [
      ["The thesis's text", "0.08", "0.05"],
      ["Equation 3.1 as printed", printed.toFixed(2), (differing * printed).toFixed(2)],
      ["Repaired as 2S/T²", meeting.toFixed(2), (differing * meeting).toFixed(3)],
      ["Simulated: requests narrowed", "", narrowed.toFixed(2)],
    ],
    notes: [
      "2S/T² is our repair of the printed equation. It is a chance for each cycle, so it is not comparable with the last row, which is a share of requests.",
      "The run has dilations 1, 2 and 4 equally often, on a multibutterfly with d = 4.",
    ],
  };
}

export const dilatedRouters: Study = {
  name: "dilated-routers",
  summary: "Allocators for routers with equivalent outputs, and the multibutterflies built of them",
  source: 'Becker, "Fast Arbitration in Dilated Routers"',
  *run(lab) {
    yield* latencyFindings(lab);
    yield* routerChecks(lab);
    yield* networkFindings(lab);
    yield* faultChecks(lab);
    yield* faultFigure(lab);
    yield* allocationChecks(lab);
    yield* conflictFindings(lab);
  },
};
