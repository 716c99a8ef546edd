/** The probes that only some runs have. A run with none of them has no `ExtraProbes`. */
import type { Arena } from "../../support/index.js";
import type { MeasuredWindow } from "../measurement/window.js";
import type { Network } from "../network.js";
import type { Plan } from "../plan.js";
import { type Fairness, FairnessProbe } from "./fairness.js";
import { GroupProbe, type Groups } from "./groups.js";
import { MessageProbe, type Messages } from "./messages.js";
import { type Occupancy, OccupancyProbe } from "./occupancy.js";
import { StallProbe, type Stalls } from "./stalls.js";
import { type TerminalFigures, TerminalProbe } from "./terminals.js";
import type { Usage } from "./usage.js";
import { type Window, WindowProbe } from "./windows.js";

export interface ExtraFigures extends Groups {
  /** With `messageFlits`: those that were created in the window. */
  readonly messages?: Messages;
  /** With `windowCycles`: each whole one from cycle 0 to the end of the measured window. */
  readonly windows?: readonly Window[];
  /** If it was asked for. */
  readonly fairness?: Fairness;
  /** With `occupancy`, unless the run ended in its warm-up. It is over the cycles that `acceptedLoad` is. */
  readonly occupancy?: Occupancy;
  /** With `stalls`, over the same cycles. */
  readonly stalls?: Stalls;
}

/** A list of packets is measured until its last has arrived, even past the window. */
interface Measured {
  readonly window: MeasuredWindow;
  readonly isListed: boolean;
  readonly isDetailed: boolean;
}

export class ExtraProbes {
  readonly windows: WindowProbe | undefined;
  private readonly occupancy: OccupancyProbe | undefined;
  private readonly stalls: StallProbe | undefined;
  private readonly messages: MessageProbe | undefined;
  private readonly groups: GroupProbe | undefined;
  private readonly terminals: TerminalProbe | undefined;
  private readonly fairness: FairnessProbe | undefined;
  private readonly state: {
    hasBegun: boolean;
    hasEnded: boolean;
    terminals?: TerminalFigures;
    fairness?: Fairness;
  };

  static areWanted({ traffic, measurement }: Plan, isDetailed: boolean): boolean {
    const { windowCycles, fairness, occupancy, stalls } = measurement;
    const { messagePackets, labels } = traffic;
    return [messagePackets, labels, windowCycles, fairness, occupancy, stalls, isDetailed].some(
      Boolean,
    );
  }

  constructor(
    arena: Arena,
    private readonly network: Network,
    plan: Plan,
    private readonly measured: Measured,
  ) {
    const { core, graph, packets } = network;
    const { messagePackets, labels } = plan.traffic;
    const { windowCycles, fairness: measuresFairness } = plan.measurement;
    const { window, isListed } = measured;
    this.state = arena.keep({
      hasBegun: false,
      hasEnded: false,
      terminals: undefined,
      fairness: undefined,
    });
    if (messagePackets)
      this.messages = new MessageProbe(arena, graph.terminals, messagePackets, window);
    if (labels) this.groups = new GroupProbe(arena, labels, window, isListed);
    if (measured.isDetailed || measuresFairness)
      this.terminals = new TerminalProbe(arena, graph.terminals);
    if (measuresFairness) this.fairness = new FairnessProbe(arena, packets, graph.terminals);
    if (windowCycles) this.windows = new WindowProbe(arena, network, windowCycles, window);
    if (plan.measurement.occupancy) this.occupancy = new OccupancyProbe(arena, core, graph.routers);
    if (core.stalls)
      this.stalls = new StallProbe(arena, core.stalls, network.firmwares[0].topology);
  }

  /** The one that must be sampled after the next cycle, if any. */
  get sampler(): OccupancyProbe | undefined {
    return this.state.hasBegun && !this.state.hasEnded ? this.occupancy : undefined;
  }

  delivered(data: Int32Array, packet: number, now: number): void {
    this.messages?.record(data, packet, now);
    this.terminals?.record(data, packet, now);
    this.windows?.terminals.record(data, packet, now);
    this.groups?.record(data, packet, now, true);
  }

  dropped(data: Int32Array, packet: number, now: number): void {
    this.messages?.recordLoss(data, packet);
    this.fairness?.recordLoss(data, packet);
    this.groups?.record(data, packet, now, false);
  }

  beginWindow(): void {
    this.state.hasBegun = true;
    this.terminals?.restart();
    this.fairness?.restart();
    this.stalls?.restart();
    this.occupancy?.restart();
    this.groups?.beginWindow(this.network.source);
  }

  endWindow(): void {
    const { window, isListed } = this.measured;
    this.groups?.endWindow(this.network.source);
    if (isListed) return;
    this.stalls?.end();
    const [terminals, fairness] = [
      this.terminalFigures(window.cycles),
      this.fairnessIn(window.cycles),
    ];
    Object.assign(this.state, { hasEnded: true, terminals, fairness });
  }

  terminalFigures(cycles: number): TerminalFigures | undefined {
    return this.state.terminals ?? this.terminals?.read(cycles);
  }

  /** `unfinished` counts the window's packets that are still under way. */
  read({ terminals, cycles }: Usage, hasLatency: boolean, unfinished: number): ExtraFigures {
    const { messages, groups, windows, fairness, occupancy, state } = this;
    return {
      ...(messages && { messages: messages.summary(hasLatency) }),
      ...groups?.read(terminals, cycles, unfinished),
      ...(windows && { windows: windows.windows }),
      ...(fairness && { fairness: state.fairness ?? this.fairnessIn(cycles) }),
      ...(occupancy && state.hasBegun && { occupancy: occupancy.read(cycles) }),
      ...(this.stalls && state.hasBegun && { stalls: this.stalls.read() }),
    };
  }

  private fairnessIn(cycles: number): Fairness | undefined {
    const { terminals, fairness, network } = this;
    return terminals && fairness?.read(terminals.read(cycles).sent, cycles, network.core.clock.now);
  }
}
