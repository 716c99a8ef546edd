/** A program that is ready to be loaded on its network, and whether there is memory for that. */
import type { Assembly, Diagnostic } from "../../../assembler/index.js";
import type { LocalProcessor } from "../../../emulator/index.js";
import { DEFAULT_MEMORY_BYTES, type Host } from "../../../formats/index.js";
import type { Image } from "../../../isa/index.js";
import {
  type RouterSettings,
  checkFootprint,
  checkGraphFootprint,
} from "../../../network/index.js";
import { InputError, LIMITS, checked, inField, integer } from "../../../support/index.js";
import type { Topology } from "../../../topology/index.js";
import {
  type ExperimentInput,
  type ProgramSpec,
  checkExperiment,
} from "../../schema/experiment.js";

export interface Loadable {
  readonly topology: Topology;
  readonly image: Image;
  /** The program as a result embeds it, with no reference to a file. */
  readonly embedded: ProgramSpec;
  readonly numbers: Assembly["numbers"];
  readonly warnings: readonly Diagnostic[];
}

export interface RunOptions extends Host {
  /** Answers `MSG`, in place of the program's `.processor` routine. */
  readonly processor?: LocalProcessor;
}

export function checkProcessor(processor: LocalProcessor | undefined): void {
  if (!processor) return;
  checked(integer(0, LIMITS.delayCycles), processor.delayCycles, ["processor", "delayCycles"]);
  if (typeof processor.answer !== "function")
    throw new InputError("it must be a function", ["processor", "answer"]);
}

/** Checks an experiment's fields, and the options that it is to be run with. */
export function checkInput(experiment: unknown, options: RunOptions): ExperimentInput {
  const input = checkExperiment(experiment);
  checkProcessor(options.processor);
  return input;
}

/** Refuses a network that will not fit in memory with its firmware, and with the buffers of any `router`. Gives the bytes that it needs. */
export function checkRoom(
  { topology, image }: Loadable,
  { memoryBytes = DEFAULT_MEMORY_BYTES }: Host,
  router?: RouterSettings,
): number {
  return inField(["network"], () => checkFootprint(topology, image, router, memoryBytes));
}

/** Refuses a network whose graph will not fit, with `bytesPerPort` more for the work that is to be done on it. */
export function checkRoomForGraph(
  topology: Topology,
  { memoryBytes = DEFAULT_MEMORY_BYTES }: Host,
  bytesPerPort = 0,
): void {
  inField(["network"], () => checkGraphFootprint(topology, memoryBytes, bytesPerPort));
}

/** The virtual-channel classes that the routers need for all of these programs. */
export const mostClasses = (programs: readonly Loadable[]): number =>
  Math.max(...programs.map(({ image }) => image.classes));
