/** The slowest handlers with which a simulated network carries its traffic in time. */
import type { Progress } from "../../analysis/index.js";
import { type ExperimentInput, type RunOptions, prepare } from "../../experiments/index.js";
import { type Measurement, createSimulation, instructionCycles } from "../../network/index.js";
import { InputError } from "../../support/index.js";

export const LATENCY_FIGURES = ["mean", "p50", "p95", "p99", "max"] as const;

export interface Target {
  /** The latency to meet, in cycles. Without one, the traffic need only be carried. */
  readonly latency?: number;
  readonly latencyOf: (typeof LATENCY_FIGURES)[number];
}

export interface ClockTrial extends Pick<Measurement, "status" | "bottleneck"> {
  readonly ipc: number;
  /** The figure that the target is about; `null` unless the status is `ok`. */
  readonly latency: number | null;
  readonly met: boolean;
}

export interface Clock {
  /** The least `ipc` that met the target; `null` if none did. */
  readonly ipc: number | null;
  /** In order of `ipc`. */
  readonly trials: readonly ClockTrial[];
}

const STEPS_PER_IPC = 100;
/** The search tries loads very near to saturation, where a run would spend all that it may. */
const TRIAL_EFFORT = 1 / 8;
const CYCLES_PER_SLICE = 256;

function* trialAt(
  ipc: number,
  experiment: ExperimentInput,
  target: Target,
  options: RunOptions,
): Generator<Progress, ClockTrial> {
  const { arena, plan, experiment: filled } = prepare({ ...experiment, ipc }, options);
  // The default load follows the handlers' speed, so every speed would carry it.
  if (experiment.load === undefined && filled.load !== undefined)
    throw new InputError("a latency is met at some load; give one, such as 0.1", ["load"]);
  const { runLength } = plan.measurement;
  const shorter = runLength && { ...runLength, effort: runLength.effort * TRIAL_EFFORT };
  const measurement = { ...plan.measurement, runLength: shorter };
  const simulation = createSimulation(arena, { ...plan, measurement });
  while (!simulation.advance(CYCLES_PER_SLICE)) {
    const total = simulation.window.span.end;
    yield { stage: "trying a clock", done: Math.min(simulation.cycle, total), total };
  }
  const { status, inconclusive, bottleneck, packets, latency: figures } = simulation.measurement();
  // To call a clock too slow because the window was too short would be a wrong answer.
  if (status === "inconclusive" && experiment.cycles !== undefined)
    return yield* trialAt(ipc, { ...experiment, cycles: undefined }, target, options);
  if (inconclusive?.reason === "few samples" || (status === "ok" && packets.measured === 0))
    throw new InputError("too few packets are created to measure a latency; raise the load");
  const latency = status === "ok" ? (figures?.[target.latencyOf] ?? null) : null;
  const met = latency !== null && latency <= (target.latency ?? Infinity);
  return { ipc, status, latency, met, bottleneck };
}

/**
 * Bisects in hundredths, up to the speed at which every decision takes one cycle, and so supposes that faster is never
 * worse. Given `least`, it tries that first, and nothing slower.
 */
export function* findClock(
  experiment: ExperimentInput,
  worstInstructions: number,
  target: Target,
  options: RunOptions,
  least?: number,
): Generator<Progress, Clock> {
  // Decisions take whole cycles, so many speeds make the same run.
  const trials = new Map<string, ClockTrial>();
  function* meets(steps: number): Generator<Progress, boolean> {
    const ipc = steps / STEPS_PER_IPC;
    const timing = Array.from({ length: worstInstructions }, (_, at) =>
      instructionCycles(at + 1, ipc),
    ).join();
    const trial = trials.get(timing) ?? (yield* trialAt(ipc, experiment, target, options));
    trials.set(timing, { ...trial, ipc });
    return trial.met;
  }
  const clock = (ipc: number | null): Clock => ({
    ipc,
    trials: [...trials.values()].sort((a, b) => a.ipc - b.ipc),
  });
  let tooSlow = Math.round((least ?? 0) * STEPS_PER_IPC);
  let enough = worstInstructions * STEPS_PER_IPC;
  if (least !== undefined && (yield* meets(tooSlow))) return clock(least);
  if (!(yield* meets(enough))) return clock(null);
  while (enough - tooSlow > 1) {
    const middle = (tooSlow + enough) >> 1;
    if (yield* meets(middle)) enough = middle;
    else tooSlow = middle;
  }
  return clock(enough / STEPS_PER_IPC);
}
