import type { Check, Study } from "../study.js";
import { DIMENSIONS } from "./machine.js";
import { costChecks, costTable, modelChecks } from "./model.js";
import { PROGRAMS, exampleCheck, proofChecks, retracingCheck, squareCheck } from "./routes.js";
import { idealFindings, machineFindings, unloadedChecks } from "./runs.js";

export const parsys: Study = {
  name: "parsys",
  summary: "How few packets a shared-memory hypercube has in flight, and how it can deadlock",
  source: 'Žagar and Brajak, "Interconnection Network Analysis and Logic Design"',
  *run(lab) {
    const ideal = yield* idealFindings(lab);
    const unloaded: Check[] = [];
    for (let links = 0; links <= DIMENSIONS; links++)
      unloaded.push(...(yield* unloadedChecks(lab, links)));
    const machine = yield* machineFindings(lab);
    return {
      checks: [
        ...modelChecks(),
        ...ideal.checks,
        exampleCheck(),
        ...PROGRAMS.map((program) => retracingCheck(program, DIMENSIONS)),
        ...unloaded,
        ...costChecks(),
        ...[2, DIMENSIONS].flatMap((dimensions) => proofChecks(lab, dimensions)),
        yield* squareCheck(lab),
        ...machine.checks,
      ],
      tables: [...machine.tables, costTable()],
      figures: [ideal, machine].flatMap(({ figures = [] }) => figures),
    };
  },
};
