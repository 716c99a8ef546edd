/** The routing tables that could stand in for an experiment's program, and their sizes. */
import { type TableSizes, completed, sizeTables } from "../analysis/index.js";
import type { Diagnostic } from "../assembler/index.js";
import {
  type ExperimentInput,
  type RunOptions,
  VERSION,
  checkExperiment,
  checkProcessor,
  loadProgram,
  programName,
} from "../experiments/index.js";
import { type ProgressOptions, idleFirmware, refuseUndecidable } from "./common.js";

export interface TablesOptions extends RunOptions, ProgressOptions {}

export interface TablesResult extends TableSizes {
  readonly network: string;
  readonly program: string;
  readonly routers: number;
  readonly terminals: number;
  readonly warnings: readonly Diagnostic[];
  readonly version: string;
}

export function tables(experiment: ExperimentInput, options: TablesOptions = {}): TablesResult {
  const input = checkExperiment(experiment);
  checkProcessor(options.processor);
  const main = loadProgram(input, options);
  const { topology, image, warnings } = main;
  const { settings } = idleFirmware(input, main, options);
  const sizes = refuseUndecidable("its decisions cannot all be listed", () =>
    completed(sizeTables(image, topology, settings), options.onProgress),
  );
  return {
    network: topology.name,
    program: programName(main.embedded),
    routers: topology.routers,
    terminals: topology.terminals,
    ...sizes,
    warnings,
    version: VERSION,
  };
}
