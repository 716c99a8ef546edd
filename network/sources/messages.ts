/** Messages of one length, each split into packets that are created together and sent one after another. */
import type { Arena } from "../../support/index.js";
import { type NewPacket, NumberedSource, type Source } from "./source.js";

export class MessageSource extends NumberedSource implements Source {
  readonly nextCreation: Int32Array;
  readonly packetsEach: number;
  /** By terminal, for the message that it has begun: the flits not yet taken, the destination and the priority. */
  private readonly flitsLeft: Int32Array;
  private readonly destinations: Int32Array;
  private readonly priorities: Int32Array;

  /** Each of the packets of `whole` is a message of `messageFlits`. */
  constructor(
    arena: Arena,
    private readonly whole: Source,
    messageFlits: number,
    private readonly packetFlits: number,
  ) {
    super(arena);
    const terminals = whole.nextCreation.length;
    this.packetsEach = Math.ceil(messageFlits / packetFlits);
    this.nextCreation = arena.ints(terminals);
    this.nextCreation.set(whole.nextCreation);
    this.flitsLeft = arena.ints(terminals);
    this.destinations = arena.ints(terminals);
    this.priorities = arena.ints(terminals);
  }

  take(terminal: number, packet: NewPacket): void {
    const { whole, flitsLeft, destinations, priorities } = this;
    if (flitsLeft[terminal] === 0) {
      whole.take(terminal, packet);
      flitsLeft[terminal] = packet.flits;
      destinations[terminal] = packet.destination;
      priorities[terminal] = packet.priority;
    }
    packet.id = this.takeId();
    packet.destination = destinations[terminal];
    packet.priority = priorities[terminal] >>> 0;
    packet.flits = Math.min(this.packetFlits, flitsLeft[terminal]);
    flitsLeft[terminal] -= packet.flits;
    if (flitsLeft[terminal] === 0) this.nextCreation[terminal] = whole.nextCreation[terminal];
  }

  backlog(cycle: number): number {
    return this.flitsLeft.reduce(
      (count, flits, terminal) =>
        this.nextCreation[terminal] < cycle ? count + Math.ceil(flits / this.packetFlits) : count,
      this.packetsEach * this.whole.backlog(cycle),
    );
  }
}
