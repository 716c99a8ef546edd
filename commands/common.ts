/** What several commands share: their options, their refusals and firmware on an idle network. */
import type { Progress } from "../analysis/index.js";
import type { Diagnostic } from "../assembler/index.js";
import { Undecidable } from "../emulator/index.js";
import {
  type ExperimentInput,
  type Loadable,
  type RunOptions,
  VERSION,
  checkRoom,
  idleRouters,
  planOutages,
  programName,
} from "../experiments/index.js";
import { Firmware, type RouterSettings } from "../network/index.js";
import { Arena, InputError } from "../support/index.js";
import type { Topology } from "../topology/index.js";

/** For a command that may take a long time. */
export interface ProgressOptions {
  /** Called between slices of the work. It may throw, to give up. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The fields that every analysis of a program on a network returns. */
export interface AnalysisResult {
  readonly network: string;
  readonly program: string;
  readonly warnings: readonly Diagnostic[];
  readonly version: string;
}

export function analysisResult<Findings>(
  { topology, embedded, warnings }: Loadable,
  findings: Findings,
): AnalysisResult & Findings {
  const program = programName(embedded);
  return { network: topology.name, program, ...findings, warnings, version: VERSION };
}

/** For an analysis in which any terminal may send to any. */
export function checkAllPairs({ name, blueprint }: Topology, advice: string): void {
  if (blueprint.roles)
    throw new InputError(
      `${name} joins processors to memories, but this sends between any terminals; ${advice}`,
      ["network"],
    );
}

/** Runs an analysis of the firmware. If that is undecidable, the program is refused with `problem` and the reason. */
export function refuseUndecidable<Result>(problem: string, analyse: () => Result): Result {
  try {
    return analyse();
  } catch (error) {
    if (!(error instanceof Undecidable)) throw error;
    throw new InputError(`${problem}: ${error.message}`, ["program"]);
  }
}

/** A program, loaded on a network that has no buffers and no traffic. */
export interface IdleFirmware {
  readonly arena: Arena;
  readonly firmware: Firmware;
  readonly settings: RouterSettings;
}

export function idleFirmware(
  input: ExperimentInput,
  main: Loadable,
  options: RunOptions,
  { keepsFew = false } = {},
): IdleFirmware {
  const { topology, image } = main;
  checkRoom(main, options);
  const settings = {
    ...idleRouters(input, main),
    processor: options.processor,
    outages: planOutages(input.faults, topology, true),
  };
  const arena = new Arena();
  const firmware = new Firmware(arena, image, topology, { ...settings, keepsFew });
  return { arena, firmware, settings };
}
