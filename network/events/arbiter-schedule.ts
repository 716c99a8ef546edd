/** Swaps, reversals and changes of policy. Each reaches every arbiter at the start of its cycle. */
import type { ArbiterCommand, Core } from "../../router/index.js";
import type { Arena } from "../../support/index.js";
import { NEVER } from "../sources/source.js";

export type TimedCommand = ArbiterCommand & { readonly cycle: number };

export class ArbiterSchedule {
  private readonly state: { done: number };

  /** The commands are in order of their cycles. */
  constructor(
    arena: Arena,
    private readonly core: Core,
    private readonly commands: readonly TimedCommand[],
  ) {
    this.state = arena.keep({ done: 0 });
  }

  /** Does what is due, and returns the next cycle at which it must be called. */
  apply(): number {
    const { state, core, commands } = this;
    for (; state.done < commands.length; state.done++) {
      const command = commands[state.done];
      if (command.cycle > core.clock.now) return command.cycle;
      for (const arbiter of core.arbiters) arbiter.obey?.(command);
    }
    return NEVER;
  }
}
