/** The warm-up and the measured window of random traffic, and whether the run may change them. */
import {
  type Burst,
  type MeasurementPlan,
  type TrafficPlan,
  dutyCycle,
} from "../../network/index.js";
import { type FieldPath, InputError, LIMITS, grouped } from "../../support/index.js";

const LEAST_WARMUP = 1000;
const FIRST_CYCLES = 10_000;
/** No run that decides its own length goes on past this cycle, or makes more than this many terminal steps. */
const LAST_CYCLE = 2 ** 28;
/** A series of windows samples every queue in every cycle, which costs about this many steps. */
const STEPS_PER_SAMPLE = 8;

export type WindowPlan = Pick<MeasurementPlan, "warmup" | "cycles" | "drainCycles" | "runLength"> &
  Pick<TrafficPlan, "endless">;

/** What the experiment says of its window. */
export interface WindowSettings {
  readonly warmup?: number;
  readonly cycles?: number;
  readonly effort?: number;
  readonly windowCycles?: number;
}

/** What the experiment changes while it runs. */
export interface PlannedChanges {
  /** The cycle of its last change of program, of the network's form or of phase. A window of no given length takes that in. */
  readonly lastPlanned: number;
  /** The same, counting faults and the arbiter's commands too. */
  readonly lastOfAny: number;
  /** A controller may reconfigure the network at any time. */
  readonly isControlled: boolean;
  /** Some change waits for the network to empty. */
  readonly drainsNetwork: boolean;
}

export interface TrafficFacts {
  /** The longest that a message, with any reply, takes through an empty network. */
  readonly latency: number;
  readonly terminals: number;
  /** In flits per terminal per cycle, if it is known beforehand. */
  readonly load?: number;
  readonly messageFlits: number;
  readonly burst?: Burst;
  /** If terminals take time to simulate even when they send nothing: the cycles between their steps. */
  readonly stepCycles?: number;
  /** The last cycle in which a flow is known to start or to end. */
  readonly lastFlowChange?: number;
  readonly hasFlowsThatEnd?: boolean;
}

/** Refuses something that is planned for a cycle after the measured window. */
export function checkBeforeEnd(
  cycle: number,
  { warmup, cycles }: WindowPlan,
  field: FieldPath,
): void {
  const end = warmup + cycles;
  if (cycle < end) return;
  throw new InputError(
    `found ${grouped(cycle)}, but the measured window ends before that; use 0 to ${grouped(end - 1)}, or more cycles`,
    field,
  );
}

/** A window of no given length takes in the cycle `last`, and every change that the experiment plans. */
export function planFixedWindow(
  given: WindowSettings,
  changes: PlannedChanges,
  latency: number,
  last = 0,
): WindowPlan {
  const { warmup = Math.min(Math.max(LEAST_WARMUP, 5 * latency), LIMITS.cycles / 2) } = given;
  const {
    cycles = Math.max(
      FIRST_CYCLES,
      Math.min(Math.max(changes.lastPlanned, last) + LEAST_WARMUP, LIMITS.cycles) - warmup,
    ),
  } = given;
  return { warmup, cycles, drainCycles: Math.max(cycles, 1000) + 10 * latency };
}

/** An experiment that changes during its window has no steady state to wait for, so it keeps its first window. */
export function planEndlessWindow(
  given: WindowSettings,
  changes: PlannedChanges,
  facts: TrafficFacts,
): WindowPlan {
  const { latency, terminals, load, messageFlits, burst, lastFlowChange = 0 } = facts;
  const schedule = planFixedWindow(given, changes, latency, lastFlowChange);
  const changeCycle = Math.max(changes.lastOfAny, lastFlowChange);
  // A controller may act, and a flow with random arrivals may end, at any time.
  const isChanging =
    changeCycle >= Math.max(1, schedule.warmup) || changes.isControlled || facts.hasFlowsThatEnd;
  const burstPeriod = burst && burst.stop > 0 ? 1 / burst.start + 1 / burst.stop : undefined;
  // Messages from one terminal in each cycle, with those of a burst counted as one.
  const rate =
    load === undefined ? undefined : Math.min(load / messageFlits, 1 / (burstPeriod ?? 1));
  const endless = {
    settledCycle: 3 * latency + (isChanging ? 0 : changeCycle),
    lastChange: isChanging ? changeCycle : undefined,
    samplesPerCycle: rate === undefined ? undefined : rate * terminals,
    burstCycles: burst && burstPeriod && dutyCycle(burst) / burst.start,
  };
  if (given.cycles !== undefined || isChanging) return { ...schedule, endless };
  const stepCycles = Math.min(
    facts.stepCycles ?? Infinity,
    burstPeriod ?? Infinity,
    given.windowCycles ? 1 / STEPS_PER_SAMPLE : Infinity,
  );
  const runLength = {
    findsWarmup: given.warmup === undefined,
    effort: given.effort ?? 1,
    unitFlits: load && rate ? load / rate : messageFlits,
    lastCycle: Math.max(
      schedule.warmup + schedule.cycles,
      load === 0 ? 0 : LAST_CYCLE * Math.min(1, stepCycles / terminals),
    ),
  };
  return { ...schedule, endless, runLength };
}
