/** What sampled routes say of a network before it runs: how much it can carry, and how long it takes. */
import { busiestBus } from "../router/index.js";
import { Arena, RandomStreams } from "../support/index.js";
import { DEAD_END, type Firmware } from "./firmware/firmware.js";
import { routingCycles } from "./firmware/timed-routing.js";
import type { RouterSettings } from "./settings.js";
import type { Pattern } from "./traffic/patterns.js";
import { type Visit, walk } from "./walk.js";

/** The latency of a packet that meets no other, when a buffer holds the whole of it. */
export function unloadedLatency(
  firmware: Firmware,
  visits: readonly Visit[],
  flits: number,
  settings: RouterSettings,
): number {
  const { inputLatency, inputPeer, outputLatency } = firmware.topology.graph;
  const gathering = settings.switching === "store-and-forward" ? flits - 1 : 0;
  let cycles = 1 + (outputLatency[visits.at(-1)?.output ?? 0] || 1) + flits - 1;
  for (const { input, instructions, waitCycles } of visits) {
    const link = inputLatency[input] || (inputPeer[input] >= 0 ? settings.linkLatency : 1);
    cycles += link + gathering + routingCycles(instructions, waitCycles, settings) + 3;
  }
  return cycles;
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
  private readonly streams: RandomStreams;

  /** Walking draws numbers and changes `.state`, so `firmware` must not be the one that then runs. */
  constructor(
    private readonly firmware: Firmware,
    private readonly pattern: Pattern,
    private readonly flits: number,
    private readonly settings: RouterSettings,
  ) {
    this.streams = new RandomStreams(new Arena(), 0, "setup", 1);
  }

  /** The longest unloaded latency among a few routes. */
  longestLatency(): number {
    const { terminals } = this.firmware.topology;
    const { bufferFlits, linkLatency, creditDelay } = this.settings;
    const samples = Math.min(terminals, 32);
    // Short buffers make a packet wait for credits, once for each buffer's worth.
    const stalls =
      (Math.ceil(this.flits / bufferFlits) - 1) *
      Math.max(0, 2 * linkLatency + 3 + creditDelay - bufferFlits);
    let longest = 0;
    for (let sample = 0; sample < samples; sample++) {
      const visits = this.sample(
        Math.floor((sample * terminals) / samples),
        1 - (sample + 0.5) / samples,
      );
      if (!visits) break;
      longest = Math.max(
        longest,
        unloadedLatency(this.firmware, visits, this.flits, this.settings) + stalls,
      );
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
    const streaming = (link: number, loop = 2 * link + 3 + settings.creditDelay): number =>
      Math.max(flits, (flits * loop) / settings.bufferFlits) +
      1 +
      (settings.waitForTailCredit ? loop : 0);
    sampling: for (let round = 0; round < rounds; round++) {
      for (let at = 0; at < sources; at++) {
        const fraction = (round + this.streams.fraction(0)) / rounds;
        const visits = this.sample(
          Math.floor(((at + this.streams.fraction(0)) * terminals) / sources),
          fraction,
        );
        // The run itself reports the fault.
        if (!visits) break sampling;
        for (const { input, output, instructions, waitCycles } of visits) {
          const cycles = routingCycles(instructions, waitCycles, settings);
          packets[output]++;
          if (settings.routingDelay === "firmware") busy[input] += cycles;
          held[input] += cycles + streaming(graph.inputLatency[input] || settings.linkLatency);
        }
      }
    }
    const perTerminal = (rounds * sources) / terminals;
    const most = (counts: Float64Array): number =>
      counts.reduce((a, b) => Math.max(a, b), 0) / perTerminal;
    const lanes = Math.max(1, Math.floor(settings.vcs / this.firmware.image.classes));
    return {
      channel: 1 / Math.max(1, most(packets)),
      bus: perTerminal / (busiestBus(graph, settings.sharedBus, packets)?.flits ?? 0),
      handler: flits / most(busy),
      buffer: (flits * lanes) / most(held),
    };
  }

  /** Rounds, and the sources in each, so that sampling takes a few million hops at most. */
  private sampleSize(): [number, number] {
    const { terminals } = this.firmware.topology;
    const hops = this.sample(0, 0.999)?.length || 1;
    const routes = Math.ceil(2 ** 22 / hops);
    return [
      Math.max(
        1,
        Math.min(terminals * Math.ceil(32 / terminals), 64, Math.floor(routes / terminals)),
      ),
      Math.min(terminals, routes),
    ];
  }

  private sample(source: number, fraction: number): Visit[] | undefined {
    const choose = (candidates: number): number => this.streams.below(0, candidates);
    const { visits, fault } = walk(this.firmware, source, this.pattern(source, fraction), {
      choose,
    });
    return fault && fault.kind !== DEAD_END ? undefined : visits;
  }
}
