/**
 * Loads other firmware into a live network. Handlers finish the headers that they have, the local
 * communication controllers run their control programs, and heads wait meanwhile. With draining,
 * terminals first hold their packets back until the network is empty.
 */
import { type Arena, grouped } from "../../support/index.js";
import type { Firmware } from "../firmware/firmware.js";
import { instructionCycles } from "../firmware/timed-routing.js";
import type { Network } from "../network.js";
import { NEVER } from "../sources/source.js";
import type { EventKind, TimedEvent } from "./event.js";

export interface FirmwareChange {
  readonly cycle: number;
  readonly firmware: Firmware;
  readonly drain: boolean;
}

export interface ChangeReport {
  readonly program: string;
  /** The cycles in which the change began, the control programs began, and routing resumed. */
  readonly startCycle: number;
  readonly loadCycle: number | null;
  readonly resumeCycle: number | null;
}

interface Figures {
  readonly reprogramming?: readonly ChangeReport[];
}

type Progress = { -readonly [Key in keyof ChangeReport]: ChangeReport[Key] };

class Reprogramming implements TimedEvent<Figures> {
  private readonly state: { reports: Progress[]; done: number; loadedAt: number };
  /** `LPG` copies one word a cycle, and each control instruction costs what any other does. */
  private readonly loadCycles: readonly number[];

  /** `changes` are in order of cycle. One that falls due during another waits for it. */
  constructor(
    arena: Arena,
    private readonly network: Network,
    private readonly changes: readonly FirmwareChange[],
  ) {
    this.state = arena.keep({ reports: [], done: 0, loadedAt: 0 });
    this.loadCycles = changes.map(({ firmware }) => {
      const { instructions, words } = firmware.loadCost();
      return instructionCycles(instructions, network.settings.ipc) + words;
    });
  }

  figures(): Figures {
    return { reprogramming: this.state.reports };
  }

  get stopsTraffic(): boolean {
    return this.state.reports.length > this.state.done;
  }

  apply(): number {
    const { state, network } = this;
    const { core, terminals, packets } = network;
    const { now } = core.clock;
    const change = this.changes.at(state.done);
    if (!change || now < change.cycle) return change?.cycle ?? NEVER;
    if (!this.stopsTraffic) {
      const program = change.firmware.image.sources.at(0)?.name ?? "";
      state.reports.push({ program, startCycle: now, loadCycle: null, resumeCycle: null });
      if (change.drain) terminals.hold();
    }
    const report = state.reports[state.done];
    if (report.loadCycle === null) {
      if ((change.drain && packets.count > 0) || !core.pauseHandlers()) return now + 1;
      report.loadCycle = now;
      state.loadedAt = now + this.loadCycles[state.done];
    }
    if (now < state.loadedAt) return state.loadedAt;
    report.resumeCycle = now;
    network.switchTo(++state.done);
    terminals.start();
    return this.apply();
  }
}

interface Options {
  readonly changes: readonly FirmwareChange[];
}

export const reprogrammingEvent: EventKind<Options, Figures> = {
  create: (arena, network, { changes }) =>
    changes.length > 0 ? new Reprogramming(arena, network, changes) : undefined,
  rows: ({ reprogramming = [] }) =>
    reprogramming.map(({ program, startCycle, loadCycle, resumeCycle }) => {
      const loading =
        loadCycle === null ? "loading never began" : `loading began at ${grouped(loadCycle)}`;
      const resumed =
        resumeCycle === null ? "" : `, and routing resumed at ${grouped(resumeCycle)}`;
      return [
        "Reprogrammed",
        `to ${program} from cycle ${grouped(startCycle)}: ${loading}${resumed}`,
      ];
    }),
};
