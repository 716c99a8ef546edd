import type { Study } from "../study.js";
import { DIMENSIONS } from "./machine.js";
import { costChecks, costTable, modelChecks } from "./model.js";
import { PROGRAMS, exampleCheck, proofChecks, retracingCheck, squareCheck } from "./routes.js";
import { idealFindings, machineFindings, machineRuns, unloadedChecks } from "./runs.js";

export const parsys: Study = {
  name: "parsys",
  summary: "How few packets a shared-memory hypercube has in flight, and how it can deadlock",
  source: 'Žagar and Brajak, "Interconnection Network Analysis and Logic Design"',
  *run(lab) {
    yield* modelChecks();
    yield* idealFindings(lab);
    yield exampleCheck();
    for (const program of PROGRAMS) yield retracingCheck(program, DIMENSIONS);
    for (let links = 0; links <= DIMENSIONS; links++) yield* unloadedChecks(lab, links);
    yield* costChecks();
    const runs = yield* machineRuns(lab);
    for (const dimensions of [2, DIMENSIONS]) yield* proofChecks(lab, dimensions);
    yield* squareCheck(lab);
    yield* machineFindings(runs);
    yield costTable();
  },
};
