export type { EjectionAdmission } from "./admission.js";
export { ARBITRATED } from "./allocators/arbitrated.js";
export { SHARED_BUSES, type SharedBus, busiestBus, markBuses } from "./allocators/bus.js";
export { ALLOCATORS, type AllocatorName } from "./allocators/catalogue.js";
export { ARBITERS, type ArbiterName } from "./arbiters/catalogue.js";
export { DEFAULT_MATRIX, matrixBytes } from "./arbiters/matrix.js";
export {
  MATRIX_POLICIES,
  type MatrixPolicy,
  type MatrixRule,
  type Reference,
  type TimedCommand,
} from "./arbiters/policies.js";
export { PriorityMatrix, matrixWords } from "./arbiters/priority-matrix.js";
export {
  type EgressOptions,
  SCHEDULERS,
  type SchedulerName,
} from "./arbiters/schedulers/catalogue.js";
export type { SchedulerTables, TableEntry } from "./arbiters/schedulers/scheduler.js";
export { tagScale } from "./arbiters/schedulers/self-clocked.js";
export {
  type VcRange,
  classBounds,
  classRangesIn,
  classesOfVc,
  parseClassVcs,
  widthOf,
} from "./classes.js";
export {
  type Core,
  type CreditLoops,
  type CreditRemedy,
  type Narrowing,
  type QueueVisitor,
  type Rewiring,
  type Routing,
  Stall,
  type Switching,
  type Terminals,
  type Wait,
  type WaitForGraph,
} from "./core.js";
export type { BufferView, FlitOnLink } from "./inspection.js";
export { NO_PACKET, Packet, RecordPool, priorityOf } from "./packets.js";
export { BlockingStage } from "./pipelined/blocking-stage.js";
export { creditLoop, depthToCover, longestLoop } from "./pipelined/credit-loop.js";
export { bytesOfWheels } from "./pipelined/datapath.js";
export {
  BID_PRIORITY_NAMES,
  INJECTIONS,
  type Injection,
  type PipelinedOptions,
  type RouterVariants,
  SPECULATION_CHECKS,
  dependsOnOrder,
  hasOutputQueues,
  keepsNotes,
} from "./pipelined/options.js";
export { NO_TERMINALS, ParallelRunAborted, type ThreadBarrier } from "./pipelined/parallel.js";
export { bytesPerLane, createPipelinedCore } from "./pipelined/pipelined-core.js";
export { StepClock } from "./pipelined/step-clock.js";
export { listVcRanges } from "./pipelined/vc-ranges.js";
export { QUEUES } from "./queues/catalogue.js";
export { SELECTIONS } from "./selection/catalogue.js";
export { MATCHINGS } from "./slotted/matching.js";
export { FLOW_CONTROLS, SLOT_REUSES } from "./slotted/options.js";
export {
  type SlottedOptions,
  type SlottedSettings,
  createSlottedCore,
} from "./slotted/slotted-core.js";
export { FLOW_EVENTS, flowStates, flowTable, inputControllerChart } from "./statechart.js";
