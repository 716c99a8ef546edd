/** In each cycle, each terminal creates a packet with the same chance. The gap to the next packet is drawn in one go. */
import { type Arena, RandomStreams } from "../../support/index.js";
import { type Pattern, forSending } from "../patterns/pattern.js";
import { NEVER, type NewPacket, NumberedSource, type Source } from "./source.js";

export interface BernoulliOptions {
  readonly terminals: number;
  readonly pattern: Pattern;
  /** In flits per terminal per cycle. */
  readonly load: number;
  readonly packetFlits: number;
  readonly seed: number;
}

/** A source in which the gap to a terminal's next packet is independent of the earlier gaps. */
export abstract class RenewalSource extends NumberedSource implements Source {
  readonly nextCreation: Int32Array;
  protected readonly arrivals: RandomStreams;
  /** For destinations, and for anything else that describes a packet. */
  protected readonly draws: RandomStreams;

  constructor(arena: Arena, terminals: number, seed: number) {
    super(arena);
    this.arrivals = new RandomStreams(arena, seed, "arrival", terminals);
    this.draws = new RandomStreams(arena, seed, "destination", terminals);
    this.nextCreation = arena.ints(terminals);
  }

  take(terminal: number, packet: NewPacket): void {
    packet.id = this.takeId();
    this.describe(terminal, packet);
    this.nextCreation[terminal] = this.after(this.nextCreation[terminal], terminal);
  }

  /** Counts by drawing ahead, and then rewinding each stream. A terminal creates nothing from its cycle in `ends` on. */
  backlog(cycle: number, ends?: Int32Array): number {
    const { positions } = this.arrivals;
    let count = 0;
    for (let terminal = 0; terminal < positions.length; terminal++) {
      const position = positions[terminal];
      const end = Math.min(cycle, ends?.[terminal] ?? cycle);
      let created = this.nextCreation[terminal];
      for (; created < end; created = this.after(created, terminal)) count++;
      positions[terminal] = position;
    }
    return count;
  }

  protected abstract describe(terminal: number, packet: NewPacket): void;
  /** The cycle of the packet that follows one created in `cycle`. It may draw only from `arrivals`. */
  protected abstract after(cycle: number, terminal: number): number;
}

export class BernoulliSource extends RenewalSource {
  private readonly pattern: Pattern;
  /** Turns the logarithm of a uniform draw into a geometric one. */
  private readonly scale: number;

  constructor(
    arena: Arena,
    private readonly options: BernoulliOptions,
  ) {
    const { terminals, load, packetFlits, seed } = options;
    super(arena, terminals, seed);
    this.scale = -1 / Math.abs(Math.log1p(-load / packetFlits));
    this.pattern = forSending(arena, options.pattern);
    for (let terminal = 0; terminal < terminals; terminal++)
      this.nextCreation[terminal] = this.after(-1, terminal);
  }

  protected describe(terminal: number, packet: NewPacket): void {
    packet.destination = this.pattern(terminal, this.draws.fraction(terminal));
    packet.flits = this.options.packetFlits;
  }

  protected after(cycle: number, terminal: number): number {
    return Math.min(cycle + 1 + Math.log(this.arrivals.fraction(terminal)) * this.scale, NEVER) | 0;
  }
}
