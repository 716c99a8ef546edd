/** Gives each packet of another source a priority, by the rule of its flow. */
import { type Arena, RandomStreams } from "../../support/index.js";
import { priorityOfDeadline } from "./labels.js";
import type { NewPacket, Source } from "./source.js";

/** A packet gets its source's `least`, and up to `spread` more at random. */
export interface Urgency {
  readonly least: (source: number) => number;
  readonly spread: number;
  /** The number is a deadline, in cycles from the packet's creation, and not a priority. */
  readonly isDeadline: boolean;
}

export class PrioritySource implements Source {
  readonly nextCreation: Int32Array;
  readonly createdByFlow: Source["createdByFlow"];
  readonly selectFlow: Source["selectFlow"];
  private readonly draws: RandomStreams;

  constructor(
    arena: Arena,
    private readonly source: Source,
    private readonly urgencies: readonly Urgency[],
    seed: number,
  ) {
    this.nextCreation = source.nextCreation;
    this.createdByFlow = source.createdByFlow?.bind(source);
    this.selectFlow = source.selectFlow?.bind(source);
    this.draws = new RandomStreams(arena, seed, "priority", this.nextCreation.length);
  }

  take(terminal: number, packet: NewPacket): void {
    const created = this.nextCreation[terminal];
    packet.flow = 0;
    this.source.take(terminal, packet);
    const { least, spread, isDeadline } = this.urgencies[packet.flow];
    const value = least(terminal) + (spread > 0 ? this.draws.below(terminal, spread + 1) : 0);
    packet.priority = isDeadline ? priorityOfDeadline(created + value) : value;
  }

  hasTaken(id: number): boolean {
    return this.source.hasTaken(id);
  }

  backlog(cycle: number): number {
    return this.source.backlog(cycle);
  }
}
