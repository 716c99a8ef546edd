/** Packets that have been dropped, and that their sources will send again. */
import { NO_PACKET, Packet, type RecordPool } from "../../router/index.js";
import { type Arena, RandomStreams, Wheel } from "../../support/index.js";
import { LivelockDetector } from "./livelock.js";

export interface RetrySettings {
  /** Cycles from a loss to the next try; and the most that are added to that at random. */
  readonly retryDelay: number;
  readonly retrySpread: number;
  readonly retryLimit: number;
}

export class Retries {
  readonly tally: { retries: number };
  readonly livelock: LivelockDetector;
  private readonly waiting: Wheel;
  private readonly draws: RandomStreams;
  /** Each terminal's packets that are due, in a chain. */
  private readonly first: Int32Array;
  private readonly last: Int32Array;

  constructor(
    arena: Arena,
    terminals: number,
    private readonly packets: RecordPool,
    private readonly settings: RetrySettings & { readonly seed: number },
  ) {
    this.tally = arena.keep({ retries: 0 });
    this.livelock = new LivelockDetector(arena);
    this.waiting = arena.keep(new Wheel(settings.retryDelay + settings.retrySpread));
    this.draws = new RandomStreams(arena, settings.seed, "retry", terminals);
    this.first = arena.ints(terminals);
    this.last = arena.ints(terminals);
  }

  /** Says whether the packet will be tried again. `delivered` counts all the packets that have arrived so far. */
  keep(packet: number, now: number, delivered: number): boolean {
    const { data } = this.packets;
    const { retryDelay, retrySpread, retryLimit } = this.settings;
    const isLost = data[packet + Packet.Retries] >= retryLimit;
    this.livelock.dropped(packet, isLost, now, delivered, this.packets.count);
    if (isLost) return false;
    data[packet + Packet.Retries]++;
    this.tally.retries++;
    const extra =
      retrySpread > 0 ? this.draws.below(data[packet + Packet.Source], retrySpread + 1) : 0;
    this.waiting.add(now, retryDelay + extra, packet);
    return true;
  }

  tick(now: number, wake: (terminal: number) => void): void {
    const { waiting, first, last } = this;
    const { data } = this.packets;
    const end = waiting.take(now);
    for (let at = waiting.start; at < end; at++) {
      const packet = waiting.items[at];
      const terminal = data[packet + Packet.Source];
      data[packet + Packet.Behind] = NO_PACKET;
      if (first[terminal] === NO_PACKET) first[terminal] = packet;
      else data[last[terminal] + Packet.Behind] = packet;
      last[terminal] = packet;
      wake(terminal);
    }
  }

  has(terminal: number): boolean {
    return this.first[terminal] !== NO_PACKET;
  }

  /** The priority of the terminal's first packet that is due. */
  priority(terminal: number): number {
    return this.packets.data[this.first[terminal] + Packet.Priority] >>> 0;
  }

  take(terminal: number): number {
    const packet = this.first[terminal];
    this.first[terminal] = this.packets.data[packet + Packet.Behind];
    return packet;
  }

  /** Every packet that is waiting at the start of cycle `now`. */
  held(now: number): number[] {
    const held = this.waiting.pending(now).map(([, packet]) => packet);
    const { data } = this.packets;
    for (const first of this.first)
      for (let packet = first; packet !== NO_PACKET; packet = data[packet + Packet.Behind])
        held.push(packet);
    return held;
  }
}
