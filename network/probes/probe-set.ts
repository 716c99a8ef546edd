/** The probes that one run has asked for, called as one. */
import { NEVER } from "../sources/source.js";
import { PROBES, type ProbeOptions, type ProbeReadings } from "./catalogue.js";
import type { Probe, ProbeContext, RunTotals } from "./probe.js";

export class ProbeSet {
  /** `closed` has each probe's figures of the window, once that has ended. */
  private readonly state: { isPastWarmup: boolean; closed?: (ProbeReadings | undefined)[] };
  private readonly hasSampler: boolean;

  /** Gives nothing if the options ask for no probe, so that such a run pays nothing for them. */
  static create(context: ProbeContext, options: ProbeOptions): ProbeSet | undefined {
    const probes = PROBES.flatMap((kind) => kind.create(context, options) ?? []);
    return probes.length > 0 ? new ProbeSet(context, probes) : undefined;
  }

  private constructor(
    private readonly context: ProbeContext,
    private readonly probes: readonly Probe<ProbeReadings>[],
  ) {
    this.state = context.arena.keep({ isPastWarmup: false, closed: undefined });
    this.hasSampler = probes.some((probe) => "afterCycle" in probe);
  }

  /** `afterCycle` must be called after the next cycle. */
  get isSampling(): boolean {
    return this.hasSampler && this.state.isPastWarmup && !this.state.closed;
  }

  get dueCycle(): number {
    return this.probes.reduce((due, probe) => Math.min(due, probe.dueCycle?.() ?? NEVER), NEVER);
  }

  delivered(data: Int32Array, packet: number, now: number): void {
    for (const probe of this.probes) probe.delivered?.(data, packet, now);
  }

  dropped(data: Int32Array, packet: number, now: number): void {
    for (const probe of this.probes) probe.dropped?.(data, packet, now);
  }

  afterCycle(): void {
    for (const probe of this.probes) probe.afterCycle?.();
  }

  betweenCycles(): void {
    for (const probe of this.probes) probe.betweenCycles?.();
  }

  beginWindow(): void {
    this.state.isPastWarmup = true;
    for (const probe of this.probes) probe.beginWindow?.();
  }

  endWindow(): void {
    const { window, isListed } = this.context;
    for (const probe of this.probes) probe.endWindow?.();
    if (!isListed) this.state.closed = this.windowFigures(window.cycles);
  }

  read(totals: RunTotals): ProbeReadings {
    const ofWindow = this.state.closed ?? this.windowFigures(totals.cycles);
    return this.probes.reduce<ProbeReadings>(
      (all, probe, at) => ({ ...all, ...ofWindow[at], ...probe.finalFigures?.(totals) }),
      {},
    );
  }

  private windowFigures(cycles: number): (ProbeReadings | undefined)[] {
    return this.probes.map((probe) => probe.windowFigures?.(cycles, this.state.isPastWarmup));
  }
}
