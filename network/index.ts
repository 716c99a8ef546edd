export { CONTROLLERS, type ControllerName, createController } from "./controllers/catalogue.js";
export type { EtaWeights } from "./controllers/controller.js";
export { MOST_SEARCHED_CELLS, etaOf } from "./controllers/eta.js";
export type { Deadlock } from "./deadlock.js";
export { Estimator, unloadedLatency } from "./estimate.js";
export type { TimedCommand } from "./events/arbiter-schedule.js";
export type { FormChange, FormReport, Reconfiguring, Step } from "./events/reconfiguration.js";
export type { Change } from "./events/reprogramming.js";
export { cellSwitchovers, shapeSwitchover } from "./events/switchovers.js";
export { type Failure, Outages, outputsOf } from "./faults/outages.js";
export { type Link, failRandomLinks, linksOf } from "./faults/random-links.js";
export {
  JAM_POSITIONS,
  type JamPosition,
  NO_PORT,
  type SilentFault,
  SilentFaults,
  canJam,
  forcePort,
  hasChannels,
  jammedPort,
} from "./faults/silent.js";
export { homesOf, tableWidths } from "./firmware/constants.js";
export {
  BLOCKS_ITSELF,
  DEAD_END,
  FAULTED,
  Firmware,
  type NetworkFault,
} from "./firmware/firmware.js";
export { readsRoutes } from "./firmware/route-table.js";
export {
  type Timing,
  instructionCycles,
  routingCycles,
  routingLatency,
} from "./firmware/timed-routing.js";
export { checkBytes, checkFootprint, checkGraphFootprint } from "./footprint.js";
export { type MachineDesign, type Script, localMemory, sharesTerminals } from "./machine/design.js";
export { Machine } from "./machine/machine.js";
export type { AccessFigures, MachineFigures } from "./machine/meter.js";
export type { Measurement, RunStatus } from "./measurement/measurement.js";
export { budgetOf } from "./measurement/run-length.js";
export { interval95, wilsonInterval } from "./measurement/statistics.js";
export type { EndlessTraffic, Inconclusive, LoadBound } from "./measurement/verdict.js";
export { MeasuredWindow } from "./measurement/window.js";
export { Network } from "./network.js";
export { type ArrivalRow, arrivalProbe } from "./probes/arrivals.js";
export type { Resource } from "./probes/bottleneck.js";
export type { ChannelUse } from "./probes/channels.js";
export { type DepartureRow, departureProbe } from "./probes/departures.js";
export type { Details } from "./probes/details.js";
export type { Fairness } from "./probes/fairness.js";
export type { FlowFigures, GroupFigures } from "./probes/groups.js";
export { type HopRow, hopProbe } from "./probes/hops.js";
export type { Occupancy } from "./probes/occupancy.js";
export type { StallFigures, Stalls } from "./probes/stalls.js";
export type { TerminalFigures } from "./probes/terminals.js";
export { Waveform } from "./probes/waveform.js";
export type { Window } from "./probes/windows.js";
export {
  CORES,
  type FurtherSettings,
  type RouterSettings,
  SOURCE_QUEUES,
  isLossy,
  mostOccupancy,
  queueRulesOf,
} from "./settings.js";
export { type Plan, Simulation } from "./simulation.js";
export { type Teamwork, follow } from "./teamwork.js";
export { BernoulliSource } from "./terminals/bernoulli.js";
export { type Batch, ClosedLoopSource } from "./terminals/closed-loop.js";
export { type Flow, FlowSource } from "./terminals/flows.js";
export { MessageSource } from "./terminals/messages.js";
export { MOST_REDRAWS, MortalSource } from "./terminals/mortal.js";
export { type ListedPacket, PacketListSource } from "./terminals/packet-list.js";
export { RankedSource, type Urgency } from "./terminals/ranked.js";
export { type Phase, ScheduledSource } from "./terminals/scheduled.js";
export { type Burst, type PacketKind, ShapedSource, dutyOf } from "./terminals/shaped.js";
export { TraceSource } from "./terminals/trace.js";
export { knuthDraws } from "./traffic/knuth.js";
export {
  LEAST_DEADLINE_PRIORITY,
  type Labels,
  MOST_FLOWS,
  MOST_PRIORITIES_KEPT,
  MOST_URGENCY,
  ONE_URGENCY,
  Priorities,
  prioritiesOf,
} from "./traffic/labels.js";
export { type Demand, matrixDemand } from "./traffic/matrix.js";
export { PATTERN_OPTIONS, type PatternOptions } from "./traffic/pattern.js";
export { PATTERNS, type Shares, createPattern, findPattern, sharesOf } from "./traffic/patterns.js";
export { HOT_SPOT } from "./traffic/random-patterns.js";
export { sharesAmongWorking } from "./traffic/survivors.js";
export { weightedChoice } from "./traffic/weighted.js";
export { WINDOW } from "./traffic/window.js";
export { type Visit, type Walk, walk } from "./walk.js";
export type { Watcher } from "./watcher.js";
