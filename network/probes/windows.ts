/** A run as a series of equal windows from cycle 0: each terminal's figures, and the mean length of each queue. */
import { counted, grouped } from "../../support/index.js";
import type { ProbeKind } from "./probe.js";
import { TerminalCounts, type TerminalFigures, roundFigure } from "./terminals.js";

export interface Window extends TerminalFigures {
  /** The window's first cycle. */
  readonly cycle: number;
  /** The mean flits at each input at the start of a cycle, by router and then port. */
  readonly queues: readonly number[];
}

export interface WindowOptions {
  readonly windowCycles?: number;
  /** Told of each window that ends before the measured one does. */
  readonly onWindow?: (window: Window) => void;
}

/** Keeps the windows that end no later than the measured one. */
export const windowProbe: ProbeKind<
  WindowOptions,
  { readonly windows?: readonly Window[]; readonly experiment?: WindowOptions }
> = {
  create({ arena, network: { graph, core }, window: { span } }, options) {
    const { windowCycles: cycles, onWindow } = options;
    if (!cycles) return undefined;
    const terminals = new TerminalCounts(arena, graph.terminals);
    const queued = arena.floats(graph.inputPeer.length);
    const state = arena.keep({ sampledTo: 0, closed: 0 });
    // Snapshots would grow with this list, so it is outside the arena. A replay overwrites the windows after its start.
    const history: Window[] = [];
    return {
      delivered: (data, packet, now) => terminals.record(data, packet, now),
      // The last, partial window is sampled too, since the measured one may yet be made longer.
      dueCycle: () => (core.clock.now < span.end ? core.clock.now + 1 : Infinity),
      betweenCycles() {
        const { now } = core.clock;
        if (now === state.sampledTo || now > span.end) return;
        state.sampledTo = now;
        core.addQueued(queued);
        if (now < (state.closed + 1) * cycles) return;
        const queues = Array.from(queued, (flits) => roundFigure(flits / cycles));
        const window = { cycle: now - cycles, ...terminals.read(cycles), queues };
        terminals.restart();
        queued.fill(0);
        history[state.closed++] = window;
        if (now < span.end) onWindow?.(window);
      },
      finalFigures: () => ({ windows: history.slice(0, state.closed) }),
    };
  },
  section: "resources",
  rows: ({ windows, experiment }) => [
    windows && [
      "Windows",
      `${grouped(windows.length)} of ${counted(experiment?.windowCycles ?? 0, "cycle")}; --report draws them, and --json has each terminal and queue`,
    ],
  ],
};
