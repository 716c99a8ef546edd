import { rzetaModel } from "../../analysis/index.js";
import type { Study } from "../study.js";
import { comparisonFindings } from "./comparison.js";
import { exampleChecks, theoremChecks, wiringChecks } from "./structure.js";
import { throughputFindings } from "./throughput.js";
import { toleranceChecks } from "./tolerance.js";

export const rzeta: Study = {
  name: "rzeta",
  summary: "A fault-tolerant multistage network, with its reliability and cost",
  source: rzetaModel.source,
  *run(lab) {
    yield* throughputFindings(lab);
    yield* wiringChecks();
    yield* exampleChecks();
    yield* theoremChecks();
    yield* toleranceChecks(lab);
    yield* comparisonFindings(lab);
  },
};
