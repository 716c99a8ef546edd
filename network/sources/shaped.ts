/** Synthetic traffic that has bursts, several kinds of packet, or terminals that send unequally. */
import type { Arena } from "../../support/index.js";
import type { Demand } from "../patterns/matrix.js";
import { type Pattern, forSending } from "../patterns/pattern.js";
import { weightedChoice } from "../patterns/weighted.js";
import { RenewalSource } from "./bernoulli.js";
import { NEVER, type NewPacket } from "./source.js";

export interface PacketKind {
  readonly flits: number;
  /** 0 if the packet gets no reply. */
  readonly replyFlits: number;
  readonly weight: number;
}

/** The chances, in each cycle, that a terminal that is off comes on, and that one that is on goes off. */
export interface Burst {
  readonly start: number;
  readonly stop: number;
  /** The chance that a terminal begins on. By default, it is the share of the time for which one is. */
  readonly initial?: number;
}

export interface ShapedOptions {
  readonly terminals: number;
  readonly demand: Demand;
  /** Packets per terminal per cycle, on average. */
  readonly rate: number;
  readonly kinds: readonly PacketKind[];
  readonly burst?: Burst;
  /** A cycle that the run cannot reach. */
  readonly horizon: number;
  readonly seed: number;
}

/** The share of the time for which a terminal is on. */
export function dutyCycle(burst: Burst | undefined): number {
  return burst ? burst.start / (burst.start + burst.stop) : 1;
}

export class ShapedSource extends RenewalSource {
  private readonly pattern: Pattern;
  private readonly chooseKind: (fraction: number) => number;
  /** The chance of a packet in a cycle in which the terminal is on. */
  private readonly chances: Float64Array;

  constructor(
    arena: Arena,
    private readonly options: ShapedOptions,
  ) {
    const { terminals, demand, rate, kinds, burst, seed } = options;
    super(arena, terminals, seed);
    this.pattern = forSending(arena, demand.pattern);
    this.chooseKind = weightedChoice(kinds.map(({ weight }) => weight));
    this.chances = Float64Array.from({ length: terminals }, (_, terminal) =>
      Math.min(1, (rate * (demand.rates?.[terminal] ?? 1)) / dutyCycle(burst)),
    );
    for (let terminal = 0; terminal < terminals; terminal++) {
      const isOn = this.arrivals.fraction(terminal) < (burst?.initial ?? dutyCycle(burst));
      this.nextCreation[terminal] = this.after(-1, terminal, isOn);
    }
  }

  protected describe(terminal: number, packet: NewPacket): void {
    packet.kind = this.chooseKind(this.draws.fraction(terminal));
    const kind = this.options.kinds[packet.kind];
    packet.destination = this.pattern(terminal, this.draws.fraction(terminal));
    packet.flits = kind.flits;
    packet.replyFlits = kind.replyFlits;
  }

  /** A terminal first changes state in each cycle, and then may send. So it is on after a packet, and no state is kept. */
  protected after(cycle: number, terminal: number, wasOn = true): number {
    const { arrivals, options } = this;
    const { start = 1, stop = 0 } = options.burst ?? {};
    const chance = this.chances[terminal];
    const sendsOrStops = stop + (1 - stop) * chance;
    for (let now = cycle, isOn = wasOn; chance > 0 && now < options.horizon;) {
      const change = isOn ? sendsOrStops : start;
      now += 1 + Math.floor(Math.log(arrivals.fraction(terminal)) / Math.log1p(-change));
      if (arrivals.fraction(terminal) < (isOn ? 1 - stop / sendsOrStops : chance))
        return Math.min(now, NEVER);
      isOn = !isOn;
    }
    return NEVER;
  }
}
