/** The library. Whatever is exported here keeps working in every later release. */
import { bareImage, checkImage, disassemble as disassembleImage } from "./assembler/index.js";
import {
  type AssembleOptions,
  type AssembleResult,
  type Catalogue,
  type SynthOptions,
  type SynthResult,
  build,
  listCatalogue,
  synth as synthForFile,
} from "./commands/index.js";
import type { ExperimentInput, ProgramSpec } from "./experiments/index.js";
import type { Image } from "./isa/index.js";
import { STUDIES } from "./studies/index.js";
import { LIMITS, checked, integer, list as listOf } from "./support/index.js";

export type { Delivery, Suspect } from "./analysis/index.js";
export { AssemblyError, type Diagnostic, formatDiagnostics } from "./assembler/index.js";
export {
  type AssembleOptions,
  type AssembleResult,
  type Description,
  type Diagnosis,
  type DistanceOptions,
  type DistanceResult,
  type ExecuteOptions,
  type ExecuteResult,
  type HandlerOptions,
  type Hop,
  type Loss,
  type ModelOptions,
  type ModelResult,
  type PermutationOptions,
  type PermutationsResult,
  type ReliabilityFigures,
  type ReliabilityOptions,
  type ReliabilityResult,
  type RouteOptions,
  type RouteResult,
  type RoutingHandler,
  type SizeOptions,
  type SizeResult,
  type SourceRouteResult,
  type SynthOptions,
  type SynthResult,
  type TablesOptions,
  type TablesResult,
  type TwinsOptions,
  type TwinsResult,
  type VerifyOptions,
  type VerifyResult,
  createHandler,
  describe,
  diagnose,
  diagnoseLog,
  distance,
  execute,
  model,
  permutations,
  reliability,
  route,
  size,
  sourceRoute,
  tables,
  testPackets,
  twins,
  verify,
} from "./commands/index.js";
export {
  type ControlStore,
  type Fault,
  type LocalProcessor,
  type ProcessorAnswer,
  type ProcessorMessage,
  type TraceStep,
  handlerMachine,
} from "./emulator/index.js";
export {
  type Experiment,
  type ExperimentInput,
  type MachineSpec,
  type ProgramSource,
  type ProgramSpec,
  type Recording,
  type Run,
  type RunOptions,
  type RunResult,
  type SweepOptions,
  type SweepResult,
  type SweepSpec,
  VERSION,
  parseBookSim,
  parseExperiment,
  run,
  startRun,
  sweep,
} from "./experiments/index.js";
export { parseGraph } from "./formats/index.js";
export type { Image, Status } from "./isa/index.js";
export type {
  ArrivalRow,
  ChannelUse,
  Deadlock,
  DepartureRow,
  HopRow,
  MachineFigures,
  NetworkFault,
  RunStatus,
} from "./network/index.js";
export { drawNetwork, drawVerification } from "./reports/index.js";
export { inputControllerMachine } from "./router/index.js";
export {
  type AccessMachine,
  type AccessOccupancy,
  type ArrayTick,
  type LayeredGraph,
  type MultiplyOptions,
  type MultiplyResult,
  type StudyOptions,
  type StudyResult,
  type TestPlan,
  type TestPlanOptions,
  accessOccupancy,
  multiply,
  planTests,
  study,
} from "./studies/index.js";
export { InputError } from "./support/index.js";
export type { GraphLink, GraphRouter, GraphSpec, GraphTerminal } from "./topology/index.js";

/** Mistakes in the source come back as diagnostics, and are not thrown. */
export function assemble(program: ProgramSpec, options: AssembleOptions = {}): AssembleResult {
  return build(program, options);
}

/** Deadlock-free firmware for the experiment's network, with its proof. */
export function synth(experiment: ExperimentInput, options: SynthOptions = {}): SynthResult {
  return synthForFile(experiment, options);
}

export type { Catalogue };

/** The topologies, programs, traffic and studies that come with Flitwork. */
export function list(): Catalogue {
  return listCatalogue(STUDIES);
}

/** Source that assembles to the same words. */
export function disassemble(imageOrWords: Image | readonly number[]): string {
  if (!Array.isArray(imageOrWords)) return disassembleImage(checkImage(imageOrWords));
  const words = listOf(integer(0, 2 ** 32 - 1), 1, LIMITS.wordsPerRouter);
  return disassembleImage(bareImage(checked(words, imageOrWords, ["words"])));
}
