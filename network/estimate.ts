/** Estimates a network's capacity and latency before it runs, from sampled routes. */
import {
  BlockingStage,
  QUEUES,
  StepClock,
  markBuses,
  busiestBus,
  creditLoop,
  hasOutputQueues,
} from "../router/index.js";
import { Arena, RandomStreams, maximum, upTo } from "../support/index.js";
import type { Graph } from "../topology/index.js";
import { DEAD_END, type Firmware } from "./firmware/firmware.js";
import { routingCycles, routingLatency } from "./firmware/timed-routing.js";
import type { Pattern } from "./patterns/pattern.js";
import { type RouterSettings, type SlottedRouters, isLossy } from "./settings.js";
import { type Visit, walk } from "./walk.js";

/**
 * The latency of a packet that meets no other, when a buffer holds the whole of it. At a fractional internal speedup,
 * where cycles differ, it is that of a packet created in cycle 0.
 */
export function unloadedLatency(
  firmware: Firmware,
  visits: readonly Visit[],
  flits: number,
  settings: RouterSettings,
): number {
  const { graph } = firmware.topology;
  if (settings.core === "slotted") return slottedLatency(graph, visits, flits, settings);
  const { internalSpeedup, crossbarDelay, speculative, routingDelay, switching } = settings;
  const stepClock = new StepClock(internalSpeedup);
  const isBus = markBuses(graph, settings.sharedBus);
  // The cycle in which each flit leaves. Without queues they keep a cycle apart, so the head stands for all.
  const leaves = upTo(hasOutputQueues(settings) ? flits : 1);
  const tailLeaves = (): number => leaves[leaves.length - 1] + flits - leaves.length;
  for (const { router, input, instructions, waitCycles } of visits) {
    const crossing =
      1 + (graph.inputLatency[input] || (graph.inputPeer[input] >= 0 ? settings.linkLatency : 1));
    const ready = (switching === "store-and-forward" ? tailLeaves() : leaves[0]) + crossing;
    const routing = routingLatency(instructions, waitCycles, settings);
    let step =
      stepClock.afterRouting(stepClock.firstStep(ready), routing, routingDelay === "firmware") +
      Number(!speculative);
    const crossbar = settings.blockingStages
      ? new BlockingStage(new Arena(), stepClock, crossbarDelay, 1)
      : undefined;
    for (let flit = 0, free = 0; flit < leaves.length; flit++) {
      step = Math.max(step, stepClock.firstStep(leaves[flit] + crossing));
      const enters = crossbar ? crossbar.admit(0, step + 1) : step + 1;
      leaves[flit] = Math.max(free, stepClock.afterCrossing(enters, crossbarDelay));
      free = leaves[flit] + 1;
      step = isBus[router] ? stepClock.firstStep(stepClock.cycleOf(step) + 1) : step + 1;
    }
  }
  return tailLeaves() + 1 + (graph.outputLatency[visits.at(-1)?.output ?? 0] || 1);
}

function slottedLatency(
  graph: Graph,
  visits: readonly Visit[],
  flits: number,
  settings: SlottedRouters,
): number {
  const gathering = settings.switching === "store-and-forward" ? flits - 1 : 0;
  const loading = QUEUES[settings.queues].loadsAtOnce ? 0 : gathering;
  return visits.reduce(
    (sum, { output, instructions, waitCycles }) =>
      sum +
      gathering +
      routingCycles(instructions, waitCycles, settings) +
      (graph.outputLatency[output] || (graph.outputPeer[output] >= 0 ? settings.linkLatency : 1)),
    graph.inputLatency[visits.at(0)?.input ?? 0] + flits - 1 - gathering + loading,
  );
}

/** Offered loads, in flits per terminal per cycle, at which the busiest part is always busy. */
export interface LoadBounds {
  readonly channel: number;
  /** Infinite where no router is a bus. */
  readonly bus: number;
  /** Infinite at a fixed routing delay. */
  readonly handler: number;
  /** Set by the credit loop and by the time for which each packet holds a buffer. */
  readonly buffer: number;
}

export class Estimator {
  private readonly streams = new RandomStreams(new Arena(), 0, "setup", 1);

  /** Walking draws numbers and changes `.state`, so `firmware` must not be the one that then runs. */
  constructor(
    private readonly firmware: Firmware,
    private readonly pattern: Pattern,
    private readonly flits: number,
    private readonly settings: RouterSettings,
  ) {}

  longestLatency(): number {
    const { firmware, flits, settings } = this;
    const { terminals } = firmware.topology;
    const { bufferFlits } = settings;
    const samples = Math.min(terminals, 32);
    // Short buffers make a packet wait for credits, once for each buffer's worth.
    const stalls =
      settings.core === "slotted"
        ? 0
        : (Math.ceil(flits / bufferFlits) - 1) * Math.max(0, creditLoop(settings) - bufferFlits);
    let longest = 0;
    for (let sample = 0; sample < samples; sample++) {
      const source = Math.floor((sample * terminals) / samples);
      const visits = this.sample(source, 1 - (sample + 0.5) / samples);
      if (!visits) break;
      longest = Math.max(longest, unloadedLatency(firmware, visits, flits, settings) + stalls);
    }
    return longest;
  }

  /** Exact for uniform traffic on up to 64 terminals, and sampled beyond. */
  bounds(): LoadBounds {
    const { flits, settings } = this;
    const { graph, terminals } = this.firmware.topology;
    const packets = new Float64Array(graph.outputPeer.length);
    const busy = new Float64Array(graph.inputPeer.length);
    const held = new Float64Array(graph.inputPeer.length);
    const [rounds, sources] = this.sampleSize();
    /** The cycles for which a packet holds a buffer beyond a link, besides its routing. */
    const streaming = (linkLatency: number): number => {
      const loop = creditLoop({ ...settings, linkLatency });
      const tailWait = settings.waitForTailCredit ? loop : 0;
      return Math.max(flits, (flits * loop) / settings.bufferFlits) + 1 + tailWait;
    };
    const streamingAt = new Map<number, number>();
    const streams = Float64Array.from(graph.inputLatency, (given) => {
      if (!streamingAt.has(given)) streamingAt.set(given, streaming(given || settings.linkLatency));
      return streamingAt.get(given) ?? 0;
    });
    sampling: for (let round = 0; round < rounds; round++) {
      for (let at = 0; at < sources; at++) {
        const fraction = (round + this.streams.fraction(0)) / rounds;
        const source = Math.floor(((at + this.streams.fraction(0)) * terminals) / sources);
        const visits = this.sample(source, fraction);
        // The run itself reports the fault.
        if (!visits) break sampling;
        for (const { input, output, instructions, waitCycles } of visits) {
          const cycles = routingCycles(instructions, waitCycles, settings);
          packets[output]++;
          if (settings.routingDelay === "firmware") busy[input] += cycles;
          held[input] += routingLatency(instructions, waitCycles, settings) + streams[input];
        }
      }
    }
    const perTerminal = (rounds * sources) / terminals;
    const most = (counts: Float64Array): number => maximum(counts, 0) / perTerminal;
    const lanes = Math.max(1, Math.floor(settings.vcs / this.firmware.image.classes));
    const channel = 1 / Math.max(1, most(packets));
    // On the slotted core, a short queue that blocks carries about half of what its link could.
    const isShort = settings.bufferFlits < 2 * flits && !isLossy(settings);
    const slottedBuffer = isShort ? channel / 2 : Infinity;
    return {
      channel,
      bus: perTerminal / (busiestBus(graph, settings.sharedBus, packets)?.flits ?? 0),
      handler: flits / most(busy),
      buffer: settings.core === "slotted" ? slottedBuffer : (flits * lanes) / most(held),
    };
  }

  /** Rounds, and the sources in each, so that sampling takes a few million hops at most. */
  private sampleSize(): [number, number] {
    const { terminals } = this.firmware.topology;
    const hops = this.sample(0, 0.999)?.length || this.sample(terminals - 1, 0.4)?.length || 1;
    const routes = Math.ceil(2 ** 22 / hops);
    const rounds = Math.min(
      terminals * Math.ceil(32 / terminals),
      64,
      Math.floor(routes / terminals),
    );
    return [Math.max(1, rounds), Math.min(terminals, routes)];
  }

  private sample(source: number, fraction: number): Visit[] | undefined {
    const choose = (candidates: number): number => this.streams.below(0, candidates);
    const destination = this.pattern(source, fraction);
    const failed = this.settings.outages?.terminals;
    if (failed?.[source] || failed?.[destination]) return [];
    const { visits, fault } = walk(this.firmware, source, destination, { choose });
    return fault && fault.kind !== DEAD_END ? undefined : visits;
  }
}
