/** In each cycle, each terminal creates a packet with the same chance. The gaps are drawn whole. */
import { type Arena, RandomStreams } from "../../support/index.js";
import { type Pattern, forSending } from "../patterns/pattern.js";
import { NEVER, type NewPacket, type Source, takeId } from "./source.js";

export interface BernoulliOptions {
  readonly terminals: number;
  readonly pattern: Pattern;
  /** In flits per terminal per cycle. */
  readonly load: number;
  readonly packetFlits: number;
  readonly seed: number;
}

/** A source whose gap to the next packet depends on nothing before the last. */
export abstract class RenewalSource implements Source {
  readonly nextCreation: Int32Array;
  protected readonly arrivals: RandomStreams;
  /** For destinations, and for anything else that describes a packet. */
  protected readonly draws: RandomStreams;
  private readonly ids: { made: number };

  constructor(arena: Arena, terminals: number, seed: number) {
    this.arrivals = new RandomStreams(arena, seed, "arrival", terminals);
    this.draws = new RandomStreams(arena, seed, "destination", terminals);
    this.ids = arena.keep({ made: 0 });
    this.nextCreation = arena.ints(terminals);
  }

  take(terminal: number, packet: NewPacket): void {
    packet.id = takeId(this.ids);
    this.describe(terminal, packet);
    this.nextCreation[terminal] = this.after(this.nextCreation[terminal], terminal);
  }

  hasTaken(id: number): boolean {
    return id < this.ids.made;
  }

  /** Counts by drawing ahead, and then putting each stream back. No terminal creates any from its `ends` on. */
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
  /** The cycle of the packet that follows one in `cycle`. It may draw only from `arrivals`. */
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
