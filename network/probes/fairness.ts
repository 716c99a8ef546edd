/** How evenly the sources are served in the measured window, and which are not served at all. */
import { Packet, type RecordPool } from "../../router/index.js";
import { type Arena, sum } from "../../support/index.js";
import { shortened } from "./terminals.js";

export interface Fairness {
  /** By source: its flits per cycle that arrived; `null` if it had nothing to send. */
  readonly accepted: readonly (number | null)[];
  /**
   * Of those figures, from 1 if they are equal down to 1/n if one of n has everything: Jain, Chiu and Hawe, "A
   * quantitative measure of fairness and discrimination". It is `null` if nothing arrived.
   */
  readonly index: number | null;
  /** Sources from which nothing arrived, though they lost a packet or have had one under way for half the window. */
  readonly starved: readonly number[];
}

export class FairnessProbe {
  private readonly hasLost: Int32Array;

  constructor(
    arena: Arena,
    private readonly packets: RecordPool,
    terminals: number,
  ) {
    this.hasLost = arena.ints(terminals);
  }

  recordLoss(data: Int32Array, packet: number): void {
    this.hasLost[data[packet + Packet.Source]] = 1;
  }

  restart(): void {
    this.hasLost.fill(0);
  }

  /** Given what arrived from each source in the `cycles` up to `now`. */
  read(sent: readonly number[], cycles: number, now: number): Fairness {
    const { data } = this.packets;
    const hasTried = this.hasLost.slice();
    for (const packet of this.packets.inUse())
      if (now - data[packet + Packet.Created] >= cycles / 2)
        hasTried[data[packet + Packet.Source]] = 1;
    const accepted = sent.map((load, source) => (load > 0 || hasTried[source] ? load : null));
    const loads = accepted.filter((load) => load !== null);
    const squares = sum(loads.map((load) => load ** 2));
    return {
      accepted,
      index: squares > 0 ? shortened(sum(loads) ** 2 / (loads.length * squares)) : null,
      starved: accepted.flatMap((load, source) => (load === 0 ? [source] : [])),
    };
  }
}
