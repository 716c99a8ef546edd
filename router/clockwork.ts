/** Takes either core through its cycles, and past those in which nothing would happen. */
import type { Core, CoreParts } from "./core.js";

export interface Works {
  readonly clock: { now: number; end: number };
  /** One cycle's. Called from a list, each is compiled once, by itself and with its own constants. */
  readonly steps: readonly ((now: number) => void)[];
  readonly control: { readonly faulted: boolean };
  /** Asked when there are no packets: whether nothing else is under way. */
  readonly isIdle: () => boolean;
}

export function createClockwork(
  { packets, terminals }: Pick<CoreParts, "packets" | "terminals">,
  { clock, steps, control, isIdle }: Works,
): Pick<Core, "clock" | "advance" | "stop" | "skipIdleCycles"> {
  function skipIdleCycles(limit: number): void {
    if (packets.count === 0 && limit > clock.now && isIdle())
      clock.now = Math.min(limit, terminals.idleUntil(clock.now)) | 0;
  }

  return {
    clock,
    skipIdleCycles,
    advance(cycles) {
      clock.end = clock.now + cycles;
      while (!control.faulted) {
        if (packets.count === 0) skipIdleCycles(clock.end);
        if (clock.now >= clock.end) return;
        const now = clock.now++;
        for (let at = 0; at < steps.length; at++) steps[at](now);
      }
    },
    stop() {
      clock.end = 0;
    },
  };
}
