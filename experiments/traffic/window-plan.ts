/** The warm-up and the measured window of random traffic, and whether the run may change them. */
import { type Burst, type MeasurementPlan, type TrafficPlan, dutyOf } from "../../network/index.js";
import { LIMITS } from "../../support/index.js";
import type { Given } from "../plan/workload.js";
import { syntheticOf } from "./spec.js";

const LEAST_WARMUP = 1000;
const FIRST_CYCLES = 10_000;
/** No run that decides its own length goes on past this cycle, or makes more than this many terminal steps. */
const LAST_CYCLE = 2 ** 28;
/** A series of windows samples every queue in every cycle, which costs about this many steps. */
const STEPS_PER_SAMPLE = 8;

export type Schedule = Pick<MeasurementPlan, "warmup" | "cycles" | "drainCycles" | "runLength"> &
  Pick<TrafficPlan, "endless">;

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

/** The cycle of the last change that the experiment plans, which a window of no given length must take in. */
export function lastChange({ reprogram, reconfigure, traffic }: Given): number {
  const lists = [reprogram, reconfigure, syntheticOf(traffic)?.schedule];
  return Math.max(...lists.map((changes) => changes?.at(-1)?.cycle ?? 0));
}

function lastChangeOfAny(given: Given, lastFlowChange = 0): number {
  const { faults = [], arbiterCommands = [] } = given;
  return [...faults, ...arbiterCommands].reduce(
    (latest, { cycle = 0 }) => Math.max(latest, cycle),
    Math.max(lastChange(given), lastFlowChange),
  );
}

/** A window of no given length takes in the cycle `last`, and every change that the experiment plans. */
export function fixedSchedule(given: Given, latency: number, last = 0): Schedule {
  const { warmup = Math.min(Math.max(LEAST_WARMUP, 5 * latency), LIMITS.cycles / 2) } = given;
  const {
    cycles = Math.max(
      FIRST_CYCLES,
      Math.min(Math.max(lastChange(given), last) + LEAST_WARMUP, LIMITS.cycles) - warmup,
    ),
  } = given;
  return { warmup, cycles, drainCycles: Math.max(cycles, 1000) + 10 * latency };
}

/** An experiment that changes during its window has no steady state to wait for, so it keeps its first window. */
export function endlessSchedule(given: Given, facts: TrafficFacts): Schedule {
  const { latency, terminals, load, messageFlits, burst, lastFlowChange } = facts;
  const schedule = fixedSchedule(given, latency, lastFlowChange);
  const changeCycle = lastChangeOfAny(given, lastFlowChange);
  // A controller may act, and a flow with random arrivals may end, at any time.
  const isChanging =
    changeCycle >= Math.max(1, schedule.warmup) ||
    (given.controller ?? "none") !== "none" ||
    facts.hasFlowsThatEnd;
  const burstPeriod = burst && burst.stop > 0 ? 1 / burst.start + 1 / burst.stop : undefined;
  // Messages from one terminal in each cycle, with those of a burst counted as one.
  const rate =
    load === undefined ? undefined : Math.min(load / messageFlits, 1 / (burstPeriod ?? 1));
  const endless = {
    settledCycle: 3 * latency + (isChanging ? 0 : changeCycle),
    lastChange: isChanging ? changeCycle : undefined,
    samplesPerCycle: rate === undefined ? undefined : rate * terminals,
    burstCycles: burst && burstPeriod && dutyOf(burst) / burst.start,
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
