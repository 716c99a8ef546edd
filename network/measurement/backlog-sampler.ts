/** Counts the network's packets at the start of the measured window, and at the end of each of its equal parts. */
import type { Arena } from "../../support/index.js";
import type { Network } from "../network.js";
import { type BacklogSample, countQueues } from "./backlog.js";
import type { MeasuredWindow } from "./window.js";

/** This is even, so that every other sample also serves a doubled window. */
const ENDLESS_PARTS = 32;
/** A set number of packets needs backlog samples only for the interval of its accepted load, and each interrupts idle cycles. */
const FINITE_PARTS = 10;

export class BacklogSampler {
  private readonly state: { taken: BacklogSample[] };

  constructor(
    arena: Arena,
    private readonly network: Network,
    private readonly window: MeasuredWindow,
  ) {
    const state = (this.state = arena.keep<BacklogSampler["state"]>({ taken: [] }));
    window.listen({
      restarted: () => (state.taken = state.taken.slice(-1)),
      doubled: () => (state.taken = state.taken.filter((_, at) => at % 2 === 0)),
    });
  }

  get taken(): readonly BacklogSample[] {
    return this.state.taken;
  }

  /** The cycle of the next sample. There is none after the one at the window's end. */
  get dueCycle(): number | undefined {
    const { span, cycles, isFinite } = this.window;
    const parts = Math.min(isFinite ? FINITE_PARTS : ENDLESS_PARTS, cycles);
    const { length } = this.taken;
    return length > parts ? undefined : span.start + Math.floor((length * cycles) / parts);
  }

  take(): void {
    const { core, source } = this.network;
    const { created, delivered, inFlight } = this.network.packetCounts();
    const cycle = core.clock.now;
    const queues = countQueues(source.nextCreation, cycle);
    this.state.taken.push({ cycle, created, delivered, backlog: this.backlog(inFlight), queues });
  }

  private backlog(inFlight: number): number {
    const { core, source, settings, queueRules, packets } = this.network;
    // Terminals that discard or stall keep the backlog bounded, however full the buffers get.
    const isBounded =
      settings.sourceQueue === "discard" || queueRules?.drops || source.throttlesItself;
    if (isBounded) return 0;
    return inFlight - packets.count + core.queuedPackets() + (source.awaitingService ?? 0);
  }
}
