import type { Study, StudyTable } from "../study.js";
import { creditChecks } from "./credits.js";
import { equivalenceChecks } from "./equivalence.js";
import { meshShares, shareFindings } from "./shares.js";
import { timingFindings } from "./timing.js";

const SYNTHESIS: StudyTable = {
  title: "The paper's hardware costs, which are not tested",
  columns: ["Change", "Area", "Time"],
  rows: [
    ["DTable with a fixed weight, over the Advanced Switching table", "+10%", ""],
    ["With 3-bit weights", "+35%", ""],
    ["With 11-bit weights", "+80%", ""],
    ["Atomic SCFQ-CA, from an MTU of 2 to 64", "+70%", "+37%"],
  ],
  notes: [
    "They come from synthesis for an FPGA, which a simulation of cycles cannot stand in for. The tables have 128 entries, read 16 at once, for 8 virtual channels and an MTU of 32.",
  ],
};

export const egressSchedulers: Study = {
  name: "egress-schedulers",
  summary: "Five ways to divide a link among classes: their shares, order and decision time",
  source:
    'Martínez, Alfaro, Sánchez and Claver, "Hardware implementation study of several new egress link scheduling algorithms"',
  *run(lab) {
    yield* timingFindings(lab);
    yield* shareFindings(lab, 20_000);
    yield* equivalenceChecks(lab, 2000);
    yield* creditChecks(lab);
    yield* meshShares(lab);
    yield SYNTHESIS;
  },
};
