export { type AssembleOptions, type AssembleResult, build } from "./asm/assemble.js";
export { romSet } from "./asm/rom-set.js";
export { idleFirmware } from "./common.js";
export { type Description, describe } from "./describe/describe.js";
export { type Diagnosis, diagnose, diagnoseLog, testPackets } from "./diagnose/diagnose.js";
export { testPacketExperiment } from "./diagnose/send-test-packets.js";
export { type DistanceOptions, type DistanceResult, distance } from "./distance.js";
export {
  type ExecuteOptions,
  type ExecuteResult,
  type RoutingHandler,
  createHandler,
  execute,
} from "./exec/execute.js";
export { type HandlerOptions, LoneHandler } from "./exec/lone-handler.js";
export { type Catalogue, listCatalogue } from "./list.js";
export { type ModelEstimates, type ModelOptions, type ModelResult, model } from "./model.js";
export { starterProgram } from "./new.js";
export {
  type Conflict,
  type PermutationCount,
  type PermutationOptions,
  type PermutationVerdict,
  type PermutationsResult,
  type Place,
  permutations,
} from "./permutations/permutations.js";
export { RELIABILITY_OPTIONS, type ReliabilityOptions } from "./reliability/options.js";
export {
  type ReliabilityFigures,
  type ReliabilityResult,
  reliability,
} from "./reliability/reliability.js";
export { type Hop, type RouteOptions, type RouteResult, route } from "./route/route.js";
export { LATENCY_FIGURES } from "./size/clock.js";
export type { Needs } from "./size/handler-requirements.js";
export type { Rerouted } from "./size/rerouting.js";
export { type RouterSize, type SizeOptions, type SizeResult, size } from "./size/size.js";
export { type SourceRouteResult, sourceRoute } from "./source-route.js";
export { type SynthOptions, type SynthResult, synth } from "./synth.js";
export { type TablesOptions, type TablesResult, tables } from "./tables.js";
export { type TwinClass, type TwinsOptions, type TwinsResult, twins } from "./twins.js";
export { type VerifyJob, verifyHelper } from "./verify/jobs.js";
export type { Loss } from "./verify/losses.js";
export { type VerifyResult, verdictOf } from "./verify/verify-result.js";
export { type VerifyOptions, verify, verifyWith } from "./verify/verify.js";
