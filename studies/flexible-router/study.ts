import { execute } from "../../commands/exec/execute.js";
import { type Findings, type Study, byReference, check, exact, inPaper } from "../study.js";
import { priceFindings } from "./price.js";
import {
  GENERAL,
  type Surveyed,
  costTable,
  frequencyTable,
  instructionTable,
  keepsToTable2,
  surveyPrograms,
} from "./programs.js";

function* networkChecks(surveyed: readonly Surveyed[]): Findings {
  const count = (holds: (network: Surveyed) => boolean): number => surveyed.filter(holds).length;
  yield check("Networks on which every packet is delivered", {
    expected: 40,
    measured: count(({ proof }) => proof.undelivered === 0),
    origin: inPaper("Table 2"),
  });
  yield check("Networks routed by the general instructions alone", {
    expected: 40,
    measured: count(({ executed }) =>
      [...executed].every((mnemonic) => GENERAL.includes(mnemonic)),
    ),
    origin: inPaper("Tables 1 and 2"),
  });
  yield check("Networks whose program needs only the instructions that Table 2 lists for it", {
    expected: 40,
    measured: count(keepsToTable2),
    origin: inPaper("Table 2"),
    cause:
      "The paper's programs are in a report that we have not seen. Ours are written afresh, with other forms of address, and the first table gives the reason for each difference.",
  });
  yield check("Networks proven free of deadlock", {
    expected: 37,
    measured: count(({ proof }) => proof.deadlockFree === true),
    origin: byReference("all but the three that Table 2 lists again with virtual channels"),
  });
}

function* exampleChecks(): Findings {
  const cube = (tag: number): number => execute("figure-8", { set: { R1: tag } }).port ?? NaN;
  // The node labelled 4 sends these destinations, from 0 on, to these channels.
  const intervals = [3, 3, 2, 2, 5, 1, 1, 4, 4, 4, 4, 4];
  yield exact("3-cube: channel for the tag 1010", 3, cube(0b1010), inPaper("Figure 8"));
  yield exact("3-cube: channel for the tag 0", 4, cube(0), inPaper("Figure 8"));
  yield check("Interval labelling: destinations on the right channel", {
    expected: intervals.length,
    measured: intervals.filter(
      (port, R1) => execute("figure-11", { set: { R1, R2: 4 } }).port === port,
    ).length,
    origin: inPaper("Example 3"),
  });
}

export const flexibleRouter: Study = {
  name: "flexible-router",
  summary: "One small instruction set routes forty networks, and what that costs",
  source: 'Park, Vassiliadis and Delgado-Frias, "Flexible oblivious router architecture"',
  *run() {
    const surveyed = yield* surveyPrograms();
    yield* networkChecks(surveyed);
    yield* exampleChecks();
    yield* [instructionTable(surveyed), frequencyTable(surveyed), costTable(surveyed)];
    yield* priceFindings();
  },
};
