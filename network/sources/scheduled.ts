/** Random traffic in phases, each with its own rate for every terminal and its own destinations. */
import type { Arena } from "../../support/index.js";
import type { Demand } from "../patterns/matrix.js";
import { type Pattern, forSending } from "../patterns/pattern.js";
import { weightedChoice } from "../patterns/weighted.js";
import { RenewalSource } from "./bernoulli.js";
import type { PacketKind } from "./shaped.js";
import { NEVER, type NewPacket } from "./source.js";

export interface Phase {
  /** The phase lasts from this cycle until the next phase begins. */
  readonly cycle: number;
  readonly demand: Demand;
  /** Packets per terminal per cycle, on average. */
  readonly rate: number;
}

export interface ScheduledOptions {
  readonly terminals: number;
  /** In order. The first is from cycle 0. */
  readonly phases: readonly Phase[];
  readonly kinds: readonly PacketKind[];
  readonly seed: number;
}

export class ScheduledSource extends RenewalSource {
  private readonly patterns: readonly Pattern[];
  private readonly chooseKind: (fraction: number) => number;

  constructor(
    arena: Arena,
    private readonly options: ScheduledOptions,
  ) {
    const { terminals, phases, kinds, seed } = options;
    super(arena, terminals, seed);
    this.patterns = phases.map(({ demand }) => forSending(arena, demand.pattern));
    this.chooseKind = weightedChoice(kinds.map(({ weight }) => weight));
    for (let terminal = 0; terminal < terminals; terminal++)
      this.nextCreation[terminal] = this.after(-1, terminal);
  }

  readonly patternAt = (cycle: number): Pattern => this.patterns[this.phaseAt(cycle)];

  protected describe(terminal: number, packet: NewPacket): void {
    packet.kind = this.chooseKind(this.draws.fraction(terminal));
    const kind = this.options.kinds[packet.kind];
    const pattern = this.patternAt(this.nextCreation[terminal]);
    packet.destination = pattern(terminal, this.draws.fraction(terminal));
    packet.flits = kind.flits;
    packet.replyFlits = kind.replyFlits;
  }

  /** A gap has no memory, so one that runs past the end of its phase is drawn again from there. */
  protected after(cycle: number, terminal: number): number {
    const { phases } = this.options;
    for (let at = this.phaseAt(cycle + 1); at < phases.length; at++) {
      const { cycle: start, demand, rate } = phases[at];
      const chance = Math.min(1, rate * (demand.rates?.[terminal] ?? 1));
      if (chance === 0) continue;
      const gap = Math.floor(Math.log(this.arrivals.fraction(terminal)) / Math.log1p(-chance));
      const created = Math.max(cycle + 1, start) + gap;
      if (created < (phases.at(at + 1)?.cycle ?? NEVER)) return created;
    }
    return NEVER;
  }

  private phaseAt(cycle: number): number {
    const { phases } = this.options;
    let low = 0;
    for (let high = phases.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (phases[middle].cycle <= cycle) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
