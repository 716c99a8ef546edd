/**
 * One measured run: a warm-up, a window, and a drain in which the window's packets arrive while
 * traffic goes on. It works in slices, and ends by itself. `measurement/` says what the window shows, and may lengthen it.
 */
import type { Arena } from "../support/index.js";
import type { Deadlock } from "./deadlock.js";
import { ArbiterSchedule } from "./events/arbiter-schedule.js";
import { Failures } from "./events/failures.js";
import { Reprogramming } from "./events/reprogramming.js";
import { Censuses } from "./measurement/censuses.js";
import type { Measurement, RunStatus } from "./measurement/measurement.js";
import { SteadyState } from "./measurement/steady-state.js";
import { type Verdict, afterFailedDrain } from "./measurement/verdict.js";
import { MeasuredWindow } from "./measurement/window.js";
import { MemorySystem } from "./memory/memory-system.js";
import { Network } from "./network.js";
import type { NetworkObserver } from "./observer.js";
import type { ParallelContext } from "./parallel.js";
import type { Plan } from "./plan.js";
import { type Resource, bottleneckOf } from "./probes/bottleneck.js";
import { type ChannelUse, channelsOf } from "./probes/channels.js";
import { type Details, detailsOf } from "./probes/details.js";
import { ExtraProbes } from "./probes/extras.js";
import { LatencyProbe } from "./probes/latency.js";
import { type Usage, UsageProbe } from "./probes/usage.js";
import { Reconfiguration, formOf } from "./reconfiguration/reconfiguration.js";
import { NEVER } from "./sources/source.js";

/** What attaches to a run without changing its results. */
export interface Attachments {
  readonly observer?: NetworkObserver;
  readonly parallel?: ParallelContext;
  /** `details` will be called. */
  readonly isDetailed?: boolean;
}

const DEADLOCK_SEARCH_CYCLES = 1024;
/** Leaves room for the longest delay, so that every cycle number fits in 31 bits. */
const LAST_CYCLE = NEVER - 2 ** 20;

interface Progress {
  status?: RunStatus;
  usage?: Usage;
  /** Created in the window. Known once it has ended. */
  awaited: number;
  /** Of endless traffic, once the window has ended. */
  verdict?: Verdict;
  deadlock?: Deadlock;
  /** Cycles that reprogramming took after the window, which do not count against the drain. */
  excused: number;
}

export class Simulation {
  readonly network: Network;
  readonly window: MeasuredWindow;
  private readonly latency: LatencyProbe;
  private readonly roundTrips: LatencyProbe | undefined;
  private readonly censuses: Censuses;
  private readonly usage: UsageProbe;
  private readonly reprogramming: Reprogramming;
  private readonly failures: Failures | undefined;
  private readonly reconfiguration: Reconfiguration | undefined;
  private readonly arbiterSchedule: ArbiterSchedule | undefined;
  private readonly extras: ExtraProbes | undefined;
  private readonly machine: MemorySystem | undefined;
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
    this.machine = source instanceof MemorySystem ? source : undefined;
    const window = (this.window =
      this.machine?.window ?? new MeasuredWindow(arena, warmup, cycles, !endless));
    this.steadyState =
      endless && new SteadyState(arena, window, endless, plan.measurement.runLength);
    this.latency = new LatencyProbe(arena, window);
    if (source.feedback?.hasReplies) this.roundTrips = new LatencyProbe(arena, window);
    const isListed = plan.measurement.drainCycles === undefined;
    const firmwares = [firmware, ...changes.map((change) => change.firmware)];
    this.network = new Network(
      arena,
      { firmwares, source, isListed, settings, observer, parallel },
      {
        delivered: (data, packet, now) => {
          this.latency.record(data, packet, now);
          this.steadyState?.arrived(data, packet, now);
          this.roundTrips?.recordRoundTrip(data, packet, now);
          this.extras?.delivered(data, packet, now);
          if (this.isComplete || source.hasOverflowed) this.network.core.stop();
        },
        dropped: (data, packet, now) => {
          this.latency.recordLoss(data, packet);
          this.extras?.dropped(data, packet, now);
          if (this.isComplete) this.network.core.stop();
        },
      },
    );
    this.censuses = new Censuses(arena, this.network, window);
    this.failures = settings.outages && new Failures(arena, this.network, settings.outages);
    this.usage = new UsageProbe(
      arena,
      this.network.graph,
      this.network.core,
      plan.router.sharedBus,
      this.failures,
      this.network.strays,
    );
    this.reprogramming = new Reprogramming(arena, this.network, changes, settings.ipc);
    const [{ reconfiguring }, { core }] = [plan, this.network];
    this.arbiterSchedule =
      settings.arbiterCommands && new ArbiterSchedule(arena, core, settings.arbiterCommands);
    this.reconfiguration = reconfiguring && new Reconfiguration(arena, this.network, reconfiguring);
    if (ExtraProbes.areWanted(plan, isDetailed))
      this.extras = new ExtraProbes(arena, this.network, plan, { window, isListed, isDetailed });
  }

  get cycle(): number {
    return this.network.core.clock.now;
  }

  /**
   * Simulates up to `cycles` more, not counting any that are skipped as idle, and none from `until` on. Says
   * whether the run has ended. How a run is sliced changes nothing, not even the order of work within a cycle.
   */
  advance(cycles: number, until = Infinity): boolean {
    const { network, progress } = this;
    const { core } = network;
    for (let left = cycles; left > 0 && this.cycle < until && !this.review();) {
      const limit = Math.min(
        this.failures?.apply() ?? NEVER,
        this.reprogramming.apply(),
        this.reconfiguration?.apply() ?? NEVER,
        this.arbiterSchedule?.apply() ?? NEVER,
        this.extras?.windows?.dueCycle ?? NEVER,
        network.source.refillCycle ?? NEVER,
        this.censuses.dueCycle ?? this.drainEnd(),
      );
      if (core.clock.now % DEADLOCK_SEARCH_CYCLES === 0) core.skipIdleCycles(limit);
      const from = core.clock.now;
      const sampler = this.extras?.sampler;
      core.advance(
        Math.min(
          sampler ? 1 : left,
          limit - from,
          Math.max(0, until - from),
          DEADLOCK_SEARCH_CYCLES - (from % DEADLOCK_SEARCH_CYCLES),
        ),
      );
      if (core.clock.now > from && network.packets.count > 0) sampler?.sample();
      left -= core.clock.now - from;
      if (from >= this.window.span.end && this.reprogramming.isUnderWay)
        progress.excused += core.clock.now - from;
      if (core.clock.now % DEADLOCK_SEARCH_CYCLES === 0) progress.deadlock = network.findDeadlock();
    }
    return this.review();
  }

  details(): Details {
    const { usage = this.usage.read() } = this.progress;
    const terminals = this.extras?.terminalFigures(usage.cycles);
    return { ...detailsOf(this.network, this.latency, usage, this.censuses.taken), terminals };
  }

  channels(): ChannelUse[] {
    return channelsOf(this.plan.firmware.topology, this.progress.usage ?? this.usage.read());
  }

  /** What has been measured. Only for a run that has ended. */
  measurement(): Measurement {
    const { network, progress, plan } = this;
    const { status = "ok", deadlock } = progress;
    const { fault } = network.tally;
    const usage = progress.usage ?? this.usage.read();
    const hasLatency = ["ok", "inconclusive", "incomplete"].includes(status) && this.isComplete;
    const latency = hasLatency ? this.latency.summary() : null;
    const { busiestChannel } = usage;
    const ends = this.machine ? undefined : network.source.feedback?.batchEnds;
    const unfinished = Math.max(0, progress.awaited - this.latency.packets - this.latency.lost);
    const fabric = plan.firmware.topology.blueprint.fabric?.();
    const busiestHandler = this.sharedHandler(usage);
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
      ...(ends && { batchCycles: ends.map((end, at) => end - (at > 0 ? ends[at - 1] : 0)) }),
      ...(this.machine && { machine: this.machine.figures(this.cycle, hasLatency) }),
      packets: { ...network.packetCounts(), measured: this.latency.packets },
      meanInstructions: network.meanInstructions,
      bottleneck: bottleneckOf(usage, plan.router, status === "saturated" && !isNearBound),
      busiestChannel,
      busiestHandler,
      ...this.extras?.read(usage, hasLatency, unfinished),
      ...(status === "deadlocked" && { deadlock }),
      ...(fault && { fault }),
      ...(plan.changes.length > 0 && { reprogramming: this.reprogramming.reports }),
      ...(fabric && {
        reconfiguration: { ...formOf(fabric), changes: this.reconfiguration?.changes ?? [] },
      }),
    };
  }

  /** Every packet of the window, or of the last batch, has been delivered or dropped. */
  private get isComplete(): boolean {
    const { feedback } = this.plan.traffic.source;
    if (feedback?.batchEnds) return feedback.isFinished;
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
    if (this.cycle === this.censuses.dueCycle) this.takeCensus();
    const window = this.extras?.windows?.sample();
    if (window && this.cycle < this.window.span.end) this.reconfiguration?.consider(window);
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

  private takeCensus(): void {
    const { censuses } = this;
    censuses.take();
    if (censuses.taken.length === 1) this.beginWindow();
    else if (censuses.dueCycle === undefined) this.endWindow();
  }

  private beginWindow(): void {
    this.usage.restart();
    this.extras?.beginWindow();
  }

  private endWindow(): void {
    const { network, progress, plan, steadyState, window } = this;
    const censuses = this.censuses.taken;
    const usage = plan.measurement.drainCycles === undefined ? undefined : this.usage.read();
    if (steadyState && usage) {
      const resources = [
        usage.busiestChannel,
        usage.busiestInjection,
        usage.busiestBus,
        this.sharedHandler(usage),
      ];
      progress.verdict = steadyState.review({
        censuses,
        packetsEach: plan.traffic.messagePackets ?? 1,
        utilisation: Math.max(...resources.map((resource) => resource?.utilisation ?? 0)),
        drops: plan.router.flowControl === "drop",
        isAsPlanned: network.generation <= plan.changes.length,
        work: network.core.flitsSent.reduce((sum, flits) => sum + flits, 0),
      });
      if (!progress.verdict) {
        if (window.span.start === this.cycle) this.beginWindow();
        return;
      }
    }
    progress.awaited = censuses[censuses.length - 1].created - censuses[0].created;
    progress.usage = usage;
    this.extras?.endWindow();
  }

  /** At a fixed routing delay, no handler is shared. */
  private sharedHandler({ busiestHandler }: Usage): Resource | null {
    return this.plan.router.routingDelay === "firmware" ? busiestHandler : null;
  }

  /** The status, if the run has ended. */
  private ending(): RunStatus | undefined {
    const { progress, network, plan } = this;
    const { verdict } = progress;
    if (network.tally.fault) return "faulted";
    if (progress.deadlock) return "deadlocked";
    if (plan.traffic.source.hasOverflowed || verdict?.status === "saturated") return "saturated";
    if (this.isComplete)
      return verdict?.status ?? (network.terminals.tally.dropped > 0 ? "incomplete" : "ok");
    const end = plan.traffic.source.feedback?.batchEnds ? this.window.span.end : this.drainEnd();
    if (this.cycle < end) return undefined;
    if (!verdict) return "saturated";
    progress.verdict = afterFailedDrain(
      verdict,
      progress.awaited / (plan.traffic.messagePackets ?? 1),
    );
    return progress.verdict.status;
  }
}
