/** Random traffic in a network whose terminals can fail. A failed terminal sends nothing, and is not chosen as a destination. */
import { type Arena, RandomStreams } from "../../support/index.js";
import type { Pattern } from "../patterns/pattern.js";
import type { RenewalSource } from "./bernoulli.js";
import { NEVER, type NewPacket, type Source } from "./source.js";

/** After this many draws of a failed destination, the pattern is taken to have no other, and the packet is sent anyway. */
export const MOST_REDRAWS = 63;

export interface FailableOptions {
  /** The pattern for a packet that is created in this cycle. */
  readonly patternAt: (cycle: number) => Pattern;
  /** The cycle in which each terminal fails, or `NEVER`. */
  readonly lifetimes: Int32Array;
  /** Failed terminals go on sending, because a batch ends only when every terminal has sent its share. */
  readonly keepsSending: boolean;
  readonly seed: number;
}

export class FailableSource implements Source {
  readonly nextCreation: Int32Array;
  private readonly draws: RandomStreams;
  private readonly ends: Int32Array;

  constructor(
    arena: Arena,
    private readonly source: RenewalSource,
    private readonly options: FailableOptions,
  ) {
    const { lifetimes, keepsSending, seed } = options;
    this.nextCreation = source.nextCreation;
    this.draws = new RandomStreams(arena, seed, "redraw", lifetimes.length);
    this.ends = keepsSending ? lifetimes.map(() => NEVER) : lifetimes;
    for (let terminal = 0; terminal < lifetimes.length; terminal++) this.endIfDue(terminal);
  }

  take(terminal: number, packet: NewPacket): void {
    const { patternAt, lifetimes } = this.options;
    const created = this.nextCreation[terminal];
    this.source.take(terminal, packet);
    for (let draws = 0; draws < MOST_REDRAWS && lifetimes[packet.destination] <= created; draws++)
      packet.destination = patternAt(created)(terminal, this.draws.fraction(terminal));
    this.endIfDue(terminal);
  }

  hasTaken(id: number): boolean {
    return this.source.hasTaken(id);
  }

  backlog(cycle: number): number {
    return this.source.backlog(cycle, this.ends);
  }

  private endIfDue(terminal: number): void {
    if (this.nextCreation[terminal] >= this.ends[terminal]) this.nextCreation[terminal] = NEVER;
  }
}
