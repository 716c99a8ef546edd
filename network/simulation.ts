/**
 * One measured run of a plan. Traffic goes on during the drain, which ends when the window's last packet arrives. At the
 * window's end, `measurement/` judges the run from samples of its backlog, and may double the window or begin it again.
 *
 *     |---- warm-up ----|---- measured window ----|---- drain ----|
 *     advance:  review -> events -> the core, up to the next cycle at which anything is due -> review -> ...
 *
 * - How a run is cut into calls of `advance` changes no result, and neither does a probe or anything in `Attachments`.
 * - Events act only between cycles. All changing state is in the arena, so restoring a snapshot takes the run back.
 * - A run always ends by itself, with a status.
 */
import { type Arena, largestOf, sum } from "../support/index.js";
import type { Deadlock } from "./deadlock.js";
import { EVENTS, type EventFigures } from "./events/catalogue.js";
import type { TimedEvent } from "./events/event.js";
import { BacklogSampler } from "./measurement/backlog-sampler.js";
import { type Usage, findBottleneck } from "./measurement/bottleneck.js";
import { type ChannelUse, listChannelUse } from "./measurement/channels.js";
import { type Details, collectDetails } from "./measurement/details.js";
import { LatencyMeter } from "./measurement/latency.js";
import type { Measurement } from "./measurement/measurement.js";
import { SteadyState } from "./measurement/steady-state.js";
import { type Totals, measureUsage, readTotals } from "./measurement/usage.js";
import { type RunStatus, type Verdict, afterFailedDrain } from "./measurement/verdict.js";
import { MeasuredWindow } from "./measurement/window.js";
import { Network, type NetworkObserver } from "./network.js";
import type { ParallelContext } from "./parallel.js";
import type { Plan } from "./plan.js";
import type { ProbeReadings } from "./probes/catalogue.js";
import { ProbeSet } from "./probes/probe-set.js";
import type { Window } from "./probes/windows.js";
import { NEVER } from "./sources/source.js";

/** What attaches to a run without changing its results. */
export interface Attachments {
  readonly observer?: NetworkObserver;
  readonly parallel?: ParallelContext;
  /** Collects the figures that `details` needs. */
  readonly isDetailed?: boolean;
}

const DEADLOCK_SEARCH_CYCLES = 1024;
/** Leaves room for the longest delay, so that every cycle number fits in 31 bits. */
const LAST_CYCLE = NEVER - 2 ** 20;

interface Progress {
  status?: RunStatus;
  usage?: Usage;
  /** The packets created in the window, or −1 until it has ended. */
  awaited: number;
  /** For endless traffic: what the window showed, once it has ended. */
  verdict?: Verdict;
  deadlock?: Deadlock;
  /** Cycles after the window in which an event stopped traffic, which do not count against the drain. */
  excused: number;
}

export class Simulation {
  readonly network: Network;
  readonly window: MeasuredWindow;
  private readonly latency: LatencyMeter;
  private readonly roundTrips: LatencyMeter | undefined;
  private readonly sampler: BacklogSampler;
  private readonly atWindowStart: Totals;
  private readonly events: readonly TimedEvent<EventFigures>[];
  private readonly probes: ProbeSet | undefined;
  private readonly progress: Progress;
  private readonly steadyState: SteadyState | undefined;

  constructor(
    readonly arena: Arena,
    private readonly plan: Plan,
    { observer, parallel, isDetailed = false }: Attachments = {},
  ) {
    const { firmware, changes, router: settings } = plan;
    const { source, endless } = plan.traffic;
    const { warmup, cycles } = plan.measurement;
    this.progress = arena.keep<Progress>({
      status: undefined,
      usage: undefined,
      awaited: -1,
      verdict: undefined,
      deadlock: undefined,
      excused: 0,
    });
    const window = (this.window =
      source.window ?? new MeasuredWindow(arena, warmup, cycles, !endless));
    this.steadyState =
      endless && new SteadyState(arena, window, endless, plan.measurement.runLength);
    this.latency = new LatencyMeter(arena, window, plan.measurement.latencyFrom);
    if (source.feedback?.hasReplies) this.roundTrips = new LatencyMeter(arena, window);
    const isListed = plan.measurement.drainCycles === undefined;
    const firmwares = [firmware, ...changes.map((change) => change.firmware)];
    this.network = new Network(
      arena,
      { firmwares, source, isListed, settings, observer, parallel, isProfiled: isDetailed },
      {
        delivered: (data, packet, now) => {
          this.latency.record(data, packet, now);
          this.steadyState?.arrived(data, packet, now);
          this.roundTrips?.recordRoundTrip(data, packet, now);
          this.probes?.delivered(data, packet, now);
          if (this.isComplete || source.hasOverflowed) this.network.core.stop();
        },
        dropped: (data, packet, now) => {
          this.latency.recordLoss(data, packet);
          this.probes?.dropped(data, packet, now);
          if (this.isComplete) this.network.core.stop();
        },
      },
    );
    const { network } = this;
    this.sampler = new BacklogSampler(arena, network, window);
    this.atWindowStart = arena.keep(readTotals(network));
    this.events = EVENTS.flatMap((kind) => kind.create(arena, network, plan) ?? []);
    const onWindow = (ended: Window): void =>
      this.events.forEach((event) => event.windowEnded?.(ended));
    this.probes = ProbeSet.create(
      { arena, network, window, isListed, latencyStart: this.latency.startField },
      { ...plan.traffic, ...plan.measurement, isDetailed, onWindow },
    );
  }

  get cycle(): number {
    return this.network.core.clock.now;
  }

  /**
   * Simulates up to `cycles` more, not counting any that are skipped as idle, and none from `until` on. Says
   * whether the run has ended. How a run is sliced changes nothing, not even the order of work within a cycle.
   */
  advance(cycles: number, until = Infinity): boolean {
    const { network, progress, events, probes } = this;
    const { core } = network;
    for (let left = cycles; left > 0 && this.cycle < until && !this.review();) {
      const limit = Math.min(
        ...events.map((event) => event.apply()),
        probes?.dueCycle ?? NEVER,
        network.source.refillCycle ?? NEVER,
        this.sampler.dueCycle ?? this.drainEnd(),
      );
      if (core.clock.now % DEADLOCK_SEARCH_CYCLES === 0) core.skipIdleCycles(limit);
      const from = core.clock.now;
      const isSampling = probes?.isSampling;
      core.advance(
        Math.min(
          isSampling ? 1 : left,
          limit - from,
          Math.max(0, until - from),
          DEADLOCK_SEARCH_CYCLES - (from % DEADLOCK_SEARCH_CYCLES),
        ),
      );
      if (isSampling && core.clock.now > from && network.packets.count > 0) probes.afterCycle();
      left -= core.clock.now - from;
      if (from >= this.window.span.end && events.some((event) => event.stopsTraffic))
        progress.excused += core.clock.now - from;
      if (core.clock.now % DEADLOCK_SEARCH_CYCLES === 0) progress.deadlock = network.findDeadlock();
    }
    return this.review();
  }

  details(): Details {
    const usage = this.measuredUsage();
    const { terminals } = this.readProbes(usage);
    return { ...collectDetails(this.network, this.latency, usage, this.sampler.taken), terminals };
  }

  channels(): ChannelUse[] {
    return listChannelUse(this.plan.firmware.topology, this.measuredUsage());
  }

  /** What has been measured. Only for a run that has ended. */
  measurement(): Measurement {
    const { network, progress, plan } = this;
    const { status = "ok", deadlock } = progress;
    const { fault } = network.tally;
    const usage = this.measuredUsage();
    const latency = this.hasLatency ? this.latency.summary() : null;
    const figures = this.readProbes(usage);
    delete figures.terminals;
    const acceptedLoad = usage.flitsDelivered / (usage.terminals * Math.max(1, usage.cycles));
    // Just past an exact bound, the resource that sets it may not yet be always busy.
    const isNearBound = acceptedLoad > 0.9 * (progress.verdict?.loadBound ?? Infinity);
    return {
      ...(progress.verdict?.status === status ? progress.verdict : { status }),
      cycles: this.cycle,
      acceptedLoad,
      meanLatency: latency?.mean ?? null,
      meanHops: this.latency.meanHops,
      droppedFraction: this.latency.lost / Math.max(1, this.latency.lost + this.latency.packets),
      ...network.terminals.retryFigures,
      ...(network.core.narrowing && { narrowing: { ...network.core.narrowing } }),
      latency,
      ...(this.roundTrips && { roundTrip: latency && this.roundTrips.roundTrip() }),
      ...network.source.feedback?.figures(this.cycle, this.hasLatency),
      packets: { ...network.packetCounts(), measured: this.latency.packets },
      meanInstructions: network.meanInstructions,
      bottleneck: findBottleneck(usage, plan.router, status === "saturated" && !isNearBound),
      busiestChannel: usage.busiestChannel,
      busiestHandler: usage.busiestHandler,
      ...figures,
      ...(status === "deadlocked" && { deadlock }),
      ...(fault && { fault }),
      ...this.events.reduce<EventFigures>((all, event) => ({ ...all, ...event.figures?.() }), {}),
    };
  }

  /** Over the window if that has ended, and otherwise up to now. */
  private measuredUsage(): Usage {
    return this.progress.usage ?? measureUsage(this.network, this.atWindowStart);
  }

  private readProbes({ cycles, terminals }: Usage): ProbeReadings {
    const { progress, latency, hasLatency } = this;
    const unfinished = Math.max(0, progress.awaited - latency.packets - latency.lost);
    return this.probes?.read({ cycles, terminals, hasLatency, unfinished }) ?? {};
  }

  private get hasLatency(): boolean {
    const { status = "ok" } = this.progress;
    return ["ok", "inconclusive", "incomplete"].includes(status) && this.isComplete;
  }

  /** Every packet of the window, or of the last batch, has been delivered or dropped. */
  private get isComplete(): boolean {
    const { feedback } = this.plan.traffic.source;
    if (feedback?.isFinite) return feedback.isFinished;
    return this.latency.packets + this.latency.lost === this.progress.awaited;
  }

  private drainEnd(): number {
    const { window, plan, progress } = this;
    const longest =
      (plan.measurement.drainCycles ?? LAST_CYCLE) + window.cycles - plan.measurement.cycles;
    return Math.min(window.span.end + longest + progress.excused, LAST_CYCLE);
  }

  /** Takes the counts that are due, and says whether the run has ended. */
  private review(): boolean {
    const { progress, network } = this;
    if (progress.status) return true;
    if (this.cycle === this.sampler.dueCycle) this.takeSample();
    this.probes?.betweenCycles();
    if (this.cycle === network.source.refillCycle) {
      network.source.refill?.();
      network.terminals.wakeAll();
    }
    const verdict = this.ending();
    if (!verdict) return false;
    if (verdict !== "faulted") progress.deadlock ??= network.findDeadlock();
    progress.status = verdict !== "faulted" && progress.deadlock ? "deadlocked" : verdict;
    return true;
  }

  private takeSample(): void {
    const { sampler } = this;
    sampler.take();
    if (sampler.taken.length === 1) this.beginWindow();
    else if (sampler.dueCycle === undefined) this.endWindow();
  }

  private beginWindow(): void {
    Object.assign(this.atWindowStart, readTotals(this.network));
    this.probes?.beginWindow();
  }

  private endWindow(): void {
    const { network, progress, plan, steadyState, window } = this;
    const backlogs = this.sampler.taken;
    const usage = plan.measurement.drainCycles === undefined ? undefined : this.measuredUsage();
    if (steadyState && usage) {
      const { busiestChannel, busiestInjection, busiestBus, busiestHandler } = usage;
      const resources = [busiestChannel, busiestInjection, busiestBus, busiestHandler];
      progress.verdict = steadyState.review({
        backlogs,
        packetsEach: plan.traffic.messagePackets ?? 1,
        utilisation: largestOf(resources, (resource) => resource?.utilisation ?? 0),
        drops: plan.router.flowControl === "drop",
        isAsPlanned: network.generation <= plan.changes.length,
        work: sum(network.core.flitsSent),
      });
      if (!progress.verdict) {
        if (window.span.start === this.cycle) this.beginWindow();
        return;
      }
    }
    progress.awaited = backlogs[backlogs.length - 1].created - backlogs[0].created;
    progress.usage = usage;
    this.probes?.endWindow();
  }

  private ending(): RunStatus | undefined {
    const { progress, network, plan } = this;
    const { verdict } = progress;
    if (network.tally.fault) return "faulted";
    if (progress.deadlock) return "deadlocked";
    if (plan.traffic.source.hasOverflowed || verdict?.status === "saturated") return "saturated";
    if (this.isComplete)
      return verdict?.status ?? (network.terminals.tally.dropped > 0 ? "incomplete" : "ok");
    const end = plan.traffic.source.feedback?.isFinite ? this.window.span.end : this.drainEnd();
    if (this.cycle < end) return undefined;
    if (!verdict) return "saturated";
    const messages = progress.awaited / (plan.traffic.messagePackets ?? 1);
    progress.verdict = afterFailedDrain(verdict, messages);
    return progress.verdict.status;
  }
}
