/** The main loop of either core. It runs each cycle's steps, and skips the cycles in which nothing would happen. */
import type { Core, CoreParts } from "./core.js";

/** One loop of a cycle's work. With internal speedup, those inside the router are given the number of the step for `now`. */
export type Step = (now: number) => void;

/** A way to simulate the cycles of one call of `advance`. */
export interface Mode {
  /** The steps of one cycle. Because they are called from a list, V8 compiles each once, by itself and with its own constants. */
  readonly steps: readonly Step[];
  /** Called afterwards, with the next cycle. */
  readonly finish?: Step;
}

export interface CycleLoop {
  readonly clock: { now: number; end: number };
  readonly modeFor: (cycles: number) => Mode;
  readonly control: { readonly faulted: boolean };
  /** Asked when there are no packets: whether nothing else is under way. */
  readonly isIdle: () => boolean;
}

export function createCycleLoop(
  { packets, terminals }: Pick<CoreParts, "packets" | "terminals">,
  { clock, modeFor, control, isIdle }: CycleLoop,
): Pick<Core, "clock" | "advance" | "stop" | "skipIdleCycles"> {
  function skipIdleCycles(limit: number): void {
    if (packets.count === 0 && limit > clock.now && isIdle())
      clock.now = Math.min(limit, terminals.idleUntil(clock.now)) | 0;
  }

  return {
    clock,
    skipIdleCycles,
    advance(cycles) {
      const { steps, finish } = modeFor(cycles);
      clock.end = clock.now + cycles;
      while (!control.faulted) {
        if (packets.count === 0) skipIdleCycles(clock.end);
        if (clock.now >= clock.end) break;
        const now = clock.now++;
        for (let at = 0; at < steps.length; at++) steps[at](now);
      }
      finish?.(clock.now);
    },
    stop() {
      clock.end = 0;
    },
  };
}
