export { countAgreement, isUnexpectedMiss } from "./agreement.js";
export { STUDIES, type StudyOptions, type StudyResult, findStudy, study } from "./catalogue.js";
export { agreementCells, checkCells, missLines, tableCells } from "./cells.js";
export type { ArrayTick, MatrixEntry } from "./collinear-matrix-array/array.js";
export { readNumbers } from "./collinear-matrix-array/matrix-file.js";
export {
  MOST_POSITIONS,
  type MultiplyOptions,
  type MultiplyResult,
  multiply,
} from "./collinear-matrix-array/multiply.js";
export { isAdjacencyFile } from "./layered-network-testing/adjacency.js";
export { type LayeredGraph, isLayeredGraph } from "./layered-network-testing/nets.js";
export { planHeading, planTestLines, planVerdict } from "./layered-network-testing/plan-report.js";
export { type TestPlan, type TestPlanOptions, planTests } from "./layered-network-testing/plan.js";
export {
  type AccessMachine,
  type AccessOccupancy,
  accessOccupancy,
} from "./parsys/access-occupancy.js";
export type { StudyTable } from "./study.js";
