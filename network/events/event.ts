/** An event changes a running network at given cycles. Each is one file, and a line in `catalogue.ts`. */
import type { Arena } from "../../support/index.js";
import type { Network } from "../network.js";
import type { ReportPart } from "../probes/probe.js";
import type { Window } from "../probes/windows.js";
import { NEVER } from "../sources/source.js";

/** `Figures` are the fields that the event adds to the result. */
export interface TimedEvent<Figures = object> {
  /** Called between cycles. Does what is due, and returns the next cycle at which it must be called. */
  apply(): number;
  /** The event is stopping traffic, so these cycles do not count against the drain. */
  readonly stopsTraffic?: boolean;
  /** Told of each window as it ends, in a run that is measured as a series of windows. */
  windowEnded?(window: Window): void;
  figures?(): Figures;
}

export interface EventKind<Options = object, Figures = object> extends ReportPart<Figures> {
  /** Gives nothing unless the run has this event. Its changing state goes in the arena, so that the debugger can step back through it. */
  create(arena: Arena, network: Network, options: Options): TimedEvent<Figures> | undefined;
}

/** An event that calls `act` with the items of `schedule` as they fall due. They are in order of cycle. */
export function scheduledEvent<Item extends { readonly cycle: number }>(
  arena: Arena,
  { core }: Network,
  schedule: readonly Item[],
  act: (due: Item[]) => void,
): TimedEvent {
  const state = arena.keep({ done: 0 });
  const nextCycle = (): number => schedule.at(state.done)?.cycle ?? NEVER;
  return {
    apply() {
      const first = state.done;
      while (nextCycle() <= core.clock.now) state.done++;
      if (state.done > first) act(schedule.slice(first, state.done));
      return nextCycle();
    },
  };
}
