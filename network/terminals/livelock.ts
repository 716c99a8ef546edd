/** Tells when retries get nowhere: every packet is being dropped again and again, and none arrives. */
import type { Arena } from "../../support/index.js";

export interface Livelock {
  /** The first cycle of the period in which no packet arrived. */
  readonly cycle: number;
  /** Tries that failed in that time. */
  readonly drops: number;
  /** Packets that reached the retry limit in that time, and were lost. */
  readonly lost: number;
  /** Only one packet was under way at a time, so no other can have been in its way. */
  readonly alone?: true;
}

/** With no arrival, this many drops for each packet under way are more than bad luck. */
const DROPS_EACH = 16;

/** A period in which no packet arrives. */
interface StallPeriod {
  readonly cycle: number;
  /** Packets that had been delivered before the period. */
  readonly delivered: number;
  drops: number;
  lost: number;
  /** Once drops are many, the packets that have been dropped again. A packet that is merely slow is not among them. */
  readonly dropped: Set<number>;
  isLivelock: boolean;
  isAlone: boolean;
}

export class LivelockDetector {
  private readonly state: { period?: StallPeriod; earlier?: Livelock };

  constructor(arena: Arena) {
    this.state = arena.keep({ period: undefined, earlier: undefined });
  }

  /** `underWay` counts the packets in the network and those that wait to be retried, this one included. */
  dropped(packet: number, isLost: boolean, now: number, delivered: number, underWay: number): void {
    const { state } = this;
    if (state.period?.delivered !== delivered) {
      state.earlier = this.found(delivered);
      state.period = {
        cycle: now,
        drops: 0,
        lost: 0,
        delivered,
        dropped: new Set(),
        isLivelock: false,
        isAlone: true,
      };
    }
    const { period } = state;
    period.isAlone &&= underWay === 1;
    period.lost += Number(isLost);
    if (++period.drops > DROPS_EACH * underWay && !period.isLivelock)
      period.isLivelock = period.dropped.add(packet).size >= underWay;
  }

  /** The first livelock that lost a packet or is still going on. One that ended with no loss only cost time. */
  found(delivered: number): Livelock | undefined {
    const { period, earlier } = this.state;
    if (earlier || !period?.isLivelock) return earlier;
    const { cycle, drops, lost, isAlone } = period;
    if (lost === 0 && period.delivered !== delivered) return undefined;
    return { cycle, drops, lost, ...(isAlone && { alone: true }) };
  }
}
