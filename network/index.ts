export type { Deadlock } from "./deadlock.js";
export { createSimulation } from "./engine.js";
export { Estimator, unloadedLatency } from "./estimate.js";
export { EVENTS } from "./events/catalogue.js";
export { type Failure, Outages, listFailedOutputs } from "./faults/outages.js";
export { type Link, failRandomLinks, listWorkingLinks } from "./faults/random-links.js";
export {
  JAM_POSITIONS,
  type JamPosition,
  NO_PORT,
  type SilentFault,
  SilentFaults,
  canJam,
  candidateChannels,
  forcePort,
  hasChannels,
  jammedPort,
} from "./faults/silent.js";
export { assignRegisterHomes, readsRoutes, tableWidths } from "./firmware/constants.js";
export {
  BLOCKS_ITSELF,
  DEAD_END,
  FAULTED,
  Firmware,
  type NetworkFault,
} from "./firmware/firmware.js";
export { MOST_CANDIDATES } from "./firmware/handlers.js";
export {
  type RoutingTiming,
  instructionCycles,
  routingCycles,
  routingLatency,
} from "./firmware/timed-routing.js";
export { checkBytes, checkFootprint, checkGraphFootprint } from "./footprint.js";
export type { Resource } from "./measurement/bottleneck.js";
export type { ChannelUse } from "./measurement/channels.js";
export type { Details } from "./measurement/details.js";
export { LATENCY_STARTS, type LatencyStart, roundTripText } from "./measurement/latency.js";
export type { Measurement } from "./measurement/measurement.js";
export { computeWorkBudget, unitScale } from "./measurement/run-length.js";
export { interval95, wilsonInterval } from "./measurement/statistics.js";
export {
  type EndlessTraffic,
  type Inconclusive,
  type LoadBound,
  type RunStatus,
  isNeverIdle,
} from "./measurement/verdict.js";
export { MeasuredWindow } from "./measurement/window.js";
export { type MachineDesign, type Script, localMemory, sharesTerminals } from "./memory/design.js";
export { MemorySystem, isMachine } from "./memory/memory-system.js";
export type { AccessFigures, MachineFigures } from "./memory/meter.js";
export { Network, type NetworkObserver } from "./network.js";
export { type ArrivalRow, arrivalObserver } from "./observers/arrivals.js";
export { type DepartureRow, departureObserver } from "./observers/departures.js";
export { type HopRow, hopObserver } from "./observers/hops.js";
export { Waveform } from "./observers/waveform.js";
export { type ParallelContext, runWorker } from "./parallel.js";
export { PATTERNS, createPattern, createShares, findPattern } from "./patterns/catalogue.js";
export { knuthDraws } from "./patterns/knuth.js";
export { type Demand, matrixDemand } from "./patterns/matrix.js";
export { PATTERN_OPTIONS, type PatternOptions, type Shares } from "./patterns/pattern.js";
export { HOT_SPOT } from "./patterns/random-patterns.js";
export { sharesAmongWorking } from "./patterns/survivors.js";
export { weightedChoice } from "./patterns/weighted.js";
export { WINDOW } from "./patterns/window.js";
export type { MeasurementPlan, Plan, TrafficPlan } from "./plan.js";
export { PROBES, type ProbeSwitches } from "./probes/catalogue.js";
export type { Fairness } from "./probes/fairness.js";
export type { FlowFigures } from "./probes/groups.js";
export type { ReportPart, ReportRow } from "./probes/probe.js";
export type { StallFigures } from "./probes/stalls.js";
export type { TerminalFigures } from "./probes/terminals.js";
export type { Window } from "./probes/windows.js";
export {
  CONTROLLERS,
  type ControllerName,
  createController,
} from "./reconfiguration/controllers/catalogue.js";
export type { EtaWeights } from "./reconfiguration/controllers/controller.js";
export { MOST_SEARCHED_CELLS, computeEta } from "./reconfiguration/controllers/eta.js";
export type { FormChange } from "./reconfiguration/forms.js";
export type { ReconfigurationStep, Reconfiguring } from "./reconfiguration/reconfiguration.js";
export { cellSwitchovers, shapeSwitchover } from "./reconfiguration/switchovers.js";
export {
  CORES,
  type PipelinedRouters,
  type RouterSettings,
  SOURCE_QUEUES,
  type SlottedRouters,
  type SourceQueueSettings,
  isLossy,
  mostOccupancy,
  sourceQueueRules,
} from "./settings.js";
export { Simulation } from "./simulation.js";
export { BernoulliSource } from "./sources/bernoulli.js";
export { type Batch, ClosedLoopSource } from "./sources/closed-loop.js";
export { FailableSource, MOST_REDRAWS } from "./sources/failable.js";
export { type Flow, FlowSource } from "./sources/flows.js";
export {
  LEAST_DEADLINE_PRIORITY,
  type Labels,
  MOST_FLOWS,
  MOST_PRIORITIES_KEPT,
  MOST_URGENCY,
  ONE_URGENCY,
  Priorities,
  collectPriorities,
} from "./sources/labels.js";
export { MessageSource } from "./sources/messages.js";
export { type ListedPacket, PacketListSource } from "./sources/packet-list.js";
export { PrioritySource, type Urgency } from "./sources/priority.js";
export { type Phase, ScheduledSource } from "./sources/scheduled.js";
export { type Burst, type PacketKind, ShapedSource, dutyCycle } from "./sources/shaped.js";
export type { Source } from "./sources/source.js";
export { TraceSource } from "./sources/trace.js";
export type { RetrySettings } from "./terminals/retries.js";
export { type Visit, type Walk, walk } from "./walk.js";
