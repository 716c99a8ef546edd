/**
 * Loads other firmware into a live network. Handlers finish the headers that they have, the local
 * communication controllers run their control programs, and heads wait meanwhile. With draining,
 * terminals first hold their packets back until the network is empty.
 */
import type { Arena } from "../../support/index.js";
import type { Firmware } from "../firmware/firmware.js";
import { instructionCycles } from "../firmware/timed-routing.js";
import type { Network } from "../network.js";
import { NEVER } from "../sources/source.js";

export interface FirmwareChange {
  readonly cycle: number;
  readonly firmware: Firmware;
  readonly drain: boolean;
}

export interface ChangeReport {
  readonly program: string;
  /** When it began; when the control programs began; and when routing went on. */
  readonly startCycle: number;
  readonly loadCycle: number | null;
  readonly resumeCycle: number | null;
}

type Progress = { -readonly [Key in keyof ChangeReport]: ChangeReport[Key] };

export class Reprogramming {
  private readonly state: { reports: Progress[]; done: number; loadedAt: number };
  /** `LPG` copies one word a cycle, and each control instruction costs what any other does. */
  readonly loadCycles: readonly number[];

  /** `changes` are in order of cycle. One that falls due during another waits for it. */
  constructor(
    arena: Arena,
    private readonly network: Network,
    private readonly changes: readonly FirmwareChange[],
    ipc: number,
  ) {
    this.state = arena.keep({ reports: [], done: 0, loadedAt: 0 });
    this.loadCycles = changes.map(({ firmware }) => {
      const { instructions, words } = firmware.loadCost();
      return instructionCycles(instructions, ipc) + words;
    });
  }

  get reports(): readonly ChangeReport[] {
    return this.state.reports;
  }

  get isUnderWay(): boolean {
    return this.state.reports.length > this.state.done;
  }

  /** Does what is due, and returns the next cycle at which it must be called. */
  apply(): number {
    const { state, network } = this;
    const { core, terminals, packets } = network;
    const { now } = core.clock;
    const change = this.changes.at(state.done);
    if (!change || now < change.cycle) return change?.cycle ?? NEVER;
    if (!this.isUnderWay) {
      state.reports.push({
        program: change.firmware.image.sources.at(0)?.name ?? "",
        startCycle: now,
        loadCycle: null,
        resumeCycle: null,
      });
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
