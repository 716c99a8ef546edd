/** The routing tables that could stand in for an experiment's program, and their sizes. */
import { type TableSizes, completed, sizeTables } from "../analysis/index.js";
import {
  type ExperimentInput,
  type RunOptions,
  checkInput,
  loadProgram,
} from "../experiments/index.js";
import {
  type AnalysisResult,
  type ProgressOptions,
  analysisResult,
  idleFirmware,
  refuseUndecidable,
} from "./common.js";

export interface TablesOptions extends RunOptions, ProgressOptions {}

export interface TablesResult extends TableSizes, AnalysisResult {
  readonly routers: number;
  readonly terminals: number;
}

export function tables(experiment: ExperimentInput, options: TablesOptions = {}): TablesResult {
  const input = checkInput(experiment, options);
  const main = loadProgram(input, options);
  const { routers, terminals } = main.topology;
  const { settings } = idleFirmware(input, main, options);
  const sizes = refuseUndecidable("its decisions cannot all be listed", () =>
    completed(sizeTables(main, settings), options.onProgress),
  );
  return analysisResult(main, {
    routers,
    terminals,
    ...sizes,
  });
}
