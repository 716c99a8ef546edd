/**
 * One measured run: a warm-up, a window, and a drain in which the window's packets arrive while
 * traffic goes on. It works in slices, and ends by itself.
 */
import type { Narrowing } from "../router/index.js";
import type { Arena } from "../support/index.js";
import type { Deadlock } from "./deadlock.js";
import { ArbiterSchedule } from "./events/arbiter-schedule.js";
import { Failures } from "./events/failures.js";
import {
  type FormReport,
  Reconfiguration,
  type Reconfiguring,
  formOf,
} from "./events/reconfiguration.js";
import { type Change, type ChangeReport, Reprogramming } from "./events/reprogramming.js";
import type { Firmware, NetworkFault } from "./firmware/firmware.js";
import { throttlesItself } from "./machine/design.js";
import { Machine } from "./machine/machine.js";
import type { MachineFigures } from "./machine/meter.js";
import { Network, type PacketCounts } from "./network.js";
import { type Census, keepsGrowing } from "./probes/backlog.js";
import { type Details, detailsOf } from "./probes/details.js";
import { type ExtraFigures, type ExtraPlan, ExtraProbes } from "./probes/extras.js";
import { BATCHES, type Latency, LatencyProbe, type RoundTrip } from "./probes/latency.js";
import { type Resource, type Usage, UsageProbe } from "./probes/usage.js";
import type { RouterSettings } from "./settings.js";
import type { Teamwork } from "./teamwork.js";
import { NEVER, type Source } from "./terminals/source.js";
import type { Watcher } from "./watcher.js";

export type RunStatus = "ok" | "saturated" | "deadlocked" | "faulted";

export interface Plan extends ExtraPlan {
  readonly firmware: Firmware;
  readonly changes: readonly Change[];
  readonly source: Source;
  readonly settings: RouterSettings;
  readonly warmup: number;
  readonly cycles: number;
  /** The longest drain. A finite list of packets has none: it cannot saturate, and is run to its end. */
  readonly drainCycles?: number;
  /** How long an empty network takes to fill. */
  readonly settlingCycles?: number;
  readonly watcher?: Watcher;
  readonly teamwork?: Teamwork;
  readonly reconfiguring?: Reconfiguring;
}

export interface Measurement extends ExtraFigures {
  readonly status: RunStatus;
  /** All that were simulated. */
  readonly cycles: number;
  /** In flits per terminal per cycle. */
  readonly acceptedLoad: number;
  /** In cycles; `null` unless the status is `ok` and some packet was measured. */
  readonly meanLatency: number | null;
  /** Channels between routers. */
  readonly meanHops: number | null;
  /** Of the window's packets, those that were lost to a fault or for want of room. Latency and hops are of the rest. */
  readonly droppedFraction: number;
  /** Where dropped packets are retried: how often any was, in the whole run. */
  readonly retries?: number;
  /** Under the `dynamic` matching, in the whole run. */
  readonly narrowing?: Readonly<Narrowing>;
  readonly latency: Latency | null;
  /** For traffic with replies; `null` when `latency` is. */
  readonly roundTrip?: RoundTrip | null;
  /** For traffic in batches: the cycles that each took, of those that were completed. */
  readonly batchCycles?: readonly number[];
  /** For traffic of processors and memories. */
  readonly machine?: MachineFigures;
  /** `measured` counts those created in the window that arrived. */
  readonly packets: PacketCounts & { readonly measured: number };
  /** For each router visited. */
  readonly meanInstructions: number | null;
  /** The busier of the two below. */
  readonly bottleneck: Resource;
  readonly busiestChannel: Resource;
  /** `null` at a fixed routing delay, when no handler is shared. */
  readonly busiestHandler: Resource | null;
  readonly deadlock?: Deadlock;
  readonly fault?: NetworkFault;
  readonly reprogramming?: readonly ChangeReport[];
  /** For a network that can be reconfigured. */
  readonly reconfiguration?: FormReport;
}

const DEADLOCK_SEARCH_CYCLES = 1024;
/** Leaves room for the longest delay, so that every cycle number fits in 31 bits. */
const LAST_CYCLE = NEVER - 2 ** 20;

interface Progress {
  status?: RunStatus;
  censuses: Census[];
  usage?: Usage;
  /** Created in the window. Known once it has ended. */
  awaited: number;
  deadlock?: Deadlock;
  /** Cycles that reprogramming took after the window, which do not count against the drain. */
  excused: number;
}

export class Simulation {
  readonly network: Network;
  private readonly latency: LatencyProbe;
  private readonly roundTrips: LatencyProbe | undefined;
  private readonly usage: UsageProbe;
  private readonly reprogramming: Reprogramming;
  private readonly failures: Failures | undefined;
  private readonly reconfiguration: Reconfiguration | undefined;
  private readonly arbiterSchedule: ArbiterSchedule | undefined;
  private readonly extras: ExtraProbes | undefined;
  private readonly machine: Machine | undefined;
  private readonly progress: Progress;
  /** The window's start, and the end of each of its batches. */
  private readonly marks: number[];
  private readonly windowEnd: number;

  constructor(
    readonly arena: Arena,
    private readonly plan: Plan,
  ) {
    const { firmware, changes, source, settings, warmup, cycles } = plan;
    const batches = Math.min(BATCHES, cycles);
    this.windowEnd = warmup + cycles;
    this.marks = Array.from(
      { length: batches + 1 },
      (_, batch) => warmup + Math.floor((batch * cycles) / batches),
    );
    this.progress = arena.keep<Progress>({
      status: undefined,
      censuses: [],
      usage: undefined,
      awaited: -1,
      deadlock: undefined,
      excused: 0,
    });
    this.machine = source instanceof Machine ? source : undefined;
    this.latency = new LatencyProbe(arena, warmup, this.windowEnd);
    if (source.feedback?.hasReplies)
      this.roundTrips = new LatencyProbe(arena, warmup, this.windowEnd);
    const isListed = plan.drainCycles === undefined;
    const firmwares = [firmware, ...changes.map((change) => change.firmware)];
    this.network = new Network(
      arena,
      { firmwares, source, isListed, settings, watcher: plan.watcher, teamwork: plan.teamwork },
      {
        delivered: (data, packet, now) => {
          this.latency.record(data, packet, now);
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
    this.failures = settings.outages && new Failures(arena, this.network, settings.outages);
    this.usage = new UsageProbe(
      arena,
      this.network.graph,
      this.network.core,
      plan.settings.sharedBus,
      this.failures,
      this.network.strays,
    );
    this.reprogramming = new Reprogramming(arena, this.network, changes, settings.ipc);
    const [{ reconfiguring }, { core }] = [plan, this.network];
    this.arbiterSchedule =
      settings.arbiterCommands && new ArbiterSchedule(arena, core, settings.arbiterCommands);
    this.reconfiguration = reconfiguring && new Reconfiguration(arena, this.network, reconfiguring);
    if (ExtraProbes.areWanted(plan))
      this.extras = new ExtraProbes(arena, this.network, plan, {
        start: warmup,
        end: this.windowEnd,
        isListed,
      });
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
        this.marks.at(progress.censuses.length) ?? this.drainEnd(),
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
      if (from >= this.windowEnd && this.reprogramming.isUnderWay)
        progress.excused += core.clock.now - from;
      if (core.clock.now % DEADLOCK_SEARCH_CYCLES === 0) progress.deadlock = network.findDeadlock();
    }
    return this.review();
  }

  details(): Details {
    const { usage = this.usage.read(), censuses } = this.progress;
    const terminals = this.extras?.terminalFigures(usage.cycles);
    return { ...detailsOf(this.network, this.latency, usage, censuses), terminals };
  }

  /** What has been measured. Only for a run that has ended. */
  measurement(): Measurement {
    const { network, progress, plan } = this;
    const { status = "ok", deadlock } = progress;
    const { fault } = network.tally;
    const usage = progress.usage ?? this.usage.read();
    const latency = status === "ok" ? this.latency.summary() : null;
    const { busiestChannel, busiestBus } = usage;
    const ends = this.machine ? undefined : network.source.feedback?.batchEnds;
    const unfinished = Math.max(0, progress.awaited - this.latency.packets - this.latency.lost);
    const fabric = plan.firmware.topology.blueprint.fabric?.();
    const busiestHandler = plan.settings.routingDelay === "firmware" ? usage.busiestHandler : null;
    return {
      status,
      cycles: this.cycle,
      acceptedLoad: usage.flitsDelivered / (usage.terminals * Math.max(1, usage.cycles)),
      meanLatency: latency?.mean ?? null,
      meanHops: this.latency.meanHops,
      droppedFraction: this.latency.lost / Math.max(1, this.latency.lost + this.latency.packets),
      ...network.terminals.retries?.tally,
      ...(network.core.narrowing && { narrowing: { ...network.core.narrowing } }),
      latency,
      ...(this.roundTrips && { roundTrip: latency && this.roundTrips.roundTrip() }),
      ...(ends && { batchCycles: ends.map((end, at) => end - (at > 0 ? ends[at - 1] : 0)) }),
      ...(this.machine && { machine: this.machine.figures(this.cycle, status === "ok") }),
      packets: { ...network.packetCounts(), measured: this.latency.packets },
      meanInstructions: network.meanInstructions,
      bottleneck: [busiestBus, busiestHandler].reduce<Resource>(
        (most, other) => (other && other.utilisation > most.utilisation ? other : most),
        busiestChannel,
      ),
      busiestChannel,
      busiestHandler,
      ...this.extras?.read(usage, status === "ok", unfinished),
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
    const { feedback } = this.plan.source;
    if (feedback?.batchEnds) return feedback.isFinished;
    return this.latency.packets + this.latency.lost === this.progress.awaited;
  }

  private drainEnd(): number {
    return Math.min(
      this.windowEnd + (this.plan.drainCycles ?? LAST_CYCLE) + this.progress.excused,
      LAST_CYCLE,
    );
  }

  /** Takes the counts that are due, and says whether the run has ended. */
  private review(): boolean {
    const { progress, network } = this;
    if (progress.status) return true;
    if (this.cycle === this.marks.at(progress.censuses.length)) this.takeCensus();
    const window = this.extras?.windows?.sample();
    if (window && this.cycle < this.windowEnd) this.reconfiguration?.consider(window);
    if (this.cycle === network.source.refillCycle) {
      network.source.refill?.();
      network.terminals.wakeAll();
    }
    const verdict = this.verdict();
    if (!verdict) return false;
    if (verdict !== "faulted") progress.deadlock ??= network.findDeadlock();
    progress.status = verdict !== "faulted" && progress.deadlock ? "deadlocked" : verdict;
    return true;
  }

  private takeCensus(): void {
    const { network, progress, marks, plan, machine } = this;
    const { censuses } = progress;
    const { created, delivered, inFlight } = network.packetCounts();
    censuses.push({
      cycle: this.cycle,
      created,
      delivered,
      // Terminals that discard or stall keep the backlog bounded, however full the buffers get.
      backlog:
        plan.settings.sourceQueue === "discard" ||
        network.queueRules?.drops ||
        (machine && throttlesItself(machine.design))
          ? 0
          : inFlight -
            network.packets.count +
            network.core.queuedPackets() +
            (machine?.atMemories ?? 0),
    });
    if (censuses.length === 1) {
      this.usage.restart();
      this.extras?.beginWindow();
    }
    if (censuses.length < marks.length) return;
    progress.awaited = created - censuses[0].created;
    this.extras?.endWindow();
    if (plan.drainCycles !== undefined) progress.usage = this.usage.read();
  }

  private verdict(): RunStatus | undefined {
    const { progress, network, plan } = this;
    if (network.tally.fault) return "faulted";
    if (progress.deadlock) return "deadlocked";
    if (plan.source.hasOverflowed) return "saturated";
    if (plan.source.feedback?.batchEnds) {
      if (this.isComplete) return "ok";
      return this.cycle >= this.windowEnd ? "saturated" : undefined;
    }
    if (progress.awaited < 0) return undefined;
    if (
      plan.drainCycles !== undefined &&
      keepsGrowing(progress.censuses, network.graph.terminals, plan.settlingCycles ?? 0)
    )
      return "saturated";
    if (this.isComplete) return "ok";
    return this.cycle >= this.drainEnd() ? "saturated" : undefined;
  }
}
