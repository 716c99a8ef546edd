/** The routing tables that could stand in for an experiment's program, and their sizes. */
import { type TableSizes, bytesOfTrialTables, completed, sizeTables } from "../analysis/index.js";
import {
  type ExperimentInput,
  type RunOptions,
  checkInput,
  checkRoom,
  loadProgram,
} from "../experiments/index.js";
import { DEFAULT_MEMORY_BYTES } from "../formats/index.js";
import { checkBytes } from "../network/index.js";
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
  const { memoryBytes = DEFAULT_MEMORY_BYTES } = options;
  const bytes = checkRoom(main, options) + bytesOfTrialTables(main);
  checkBytes(`trying the tables of ${main.topology.name}`, bytes, memoryBytes, "a smaller network");
  const sizes = refuseUndecidable("its decisions cannot all be listed", () =>
    completed(sizeTables(main, settings), options.onProgress),
  );
  return analysisResult(main, {
    routers,
    terminals,
    ...sizes,
  });
}
