/** Swaps, reversals and changes of policy for matrix arbiters. Each command reaches every arbiter at the start of its cycle. */
import { type EventKind, scheduledEvent } from "./event.js";

export const arbiterEvent: EventKind = {
  create(arena, network) {
    const { arbiterCommands } = network.settings;
    if (!arbiterCommands) return undefined;
    return scheduledEvent(arena, network, arbiterCommands, (commands) => {
      for (const command of commands)
        for (const arbiter of network.core.arbiters) arbiter.obey?.(command);
    });
  },
};
