/** The routing tables that could stand in for an experiment's program, and their sizes. */
import { type Progress, type TableSizes, completed, sizeTables } from "../analysis/index.js";
import type { Diagnostic } from "../assembler/index.js";
import { Undecidable } from "../emulator/index.js";
import {
  type ExperimentInput,
  type RunOptions,
  VERSION,
  checkExperiment,
  checkProcessor,
  networkAndProgram,
  programName,
} from "../experiments/index.js";
import { InputError } from "../support/index.js";
import { idleFirmware } from "./route/route.js";

export interface TablesOptions extends RunOptions {
  /** Called between slices of the work. It may throw, to give up. */
  readonly onProgress?: (progress: Progress) => void;
}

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
  const main = networkAndProgram(input, options);
  const { topology, image, warnings } = main;
  const { settings } = idleFirmware(input, main, options);
  try {
    return {
      network: topology.name,
      program: programName(main.embedded),
      routers: topology.routers,
      terminals: topology.terminals,
      ...completed(sizeTables(image, topology, settings), options.onProgress),
      warnings,
      version: VERSION,
    };
  } catch (error) {
    if (!(error instanceof Undecidable)) throw error;
    throw new InputError(`its decisions cannot all be listed: ${error.message}`, ["program"]);
  }
}
