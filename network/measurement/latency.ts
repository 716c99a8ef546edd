/** The latencies of the packets created in the measured window, in memory of a fixed size. */
import { Packet } from "../../router/index.js";
import { type Arena, pick } from "../../support/index.js";
import { BatchMeans } from "./batch-means.js";
import type { MeasuredWindow } from "./window.js";

export const LATENCY_STARTS = ["creation", "front"] as const;
export type LatencyStart = (typeof LATENCY_STARTS)[number];

/** In cycles, from a packet's creation, or its coming to the front of its terminal's queue, to its tail's arrival. */
export interface Latency {
  readonly mean: number;
  /** Half the width of the mean's 95% interval, by batch means; `null` with too few packets. */
  readonly interval95: number | null;
  /** The parts of the mean before and after the head leaves the terminal. */
  readonly sourceQueueing: number;
  readonly network: number;
  readonly min: number;
  readonly p50: number;
  readonly p95: number;
  readonly p99: number;
  readonly max: number;
}

/** In cycles, from a request's creation to the arrival of its reply's tail. */
export type RoundTrip = Omit<Latency, "sourceQueueing" | "network">;

export function roundTripText({ mean, p50, p99, max }: RoundTrip): string {
  return `${mean.toFixed(2)} cycles; 50%: ${p50}, 99%: ${p99}, worst: ${max}`;
}

enum Sum {
  Packets,
  Latency,
  Queueing,
  Hops,
  Min,
  Max,
  Lost,
  Count,
}

/** Latencies below twice this are counted exactly, and the rest to one part in this many. */
const PRECISION_BITS = 11;

function bucketOf(latency: number): number {
  const shift = Math.max(0, 31 - PRECISION_BITS - Math.clz32(latency));
  return (shift << PRECISION_BITS) + (latency >> shift);
}

function leastIn(bucket: number): number {
  const shift = Math.max(0, (bucket >> PRECISION_BITS) - 1);
  return (bucket - (shift << PRECISION_BITS)) * 2 ** shift;
}

export class LatencyMeter {
  private readonly sums: Float64Array;
  private readonly histogram: Float64Array;
  private readonly batches: BatchMeans;
  readonly startField: Packet;

  constructor(
    arena: Arena,
    private readonly window: MeasuredWindow,
    start: LatencyStart = "creation",
  ) {
    this.startField = start === "front" ? Packet.AtFront : Packet.Created;
    this.sums = arena.floats(Sum.Count);
    this.sums[Sum.Min] = Infinity;
    this.histogram = arena.floats(bucketOf(0x7fffffff) + 1);
    this.batches = new BatchMeans(arena, window);
    window.listen({
      restarted: () => {
        this.histogram.fill(0);
        this.sums.fill(0)[Sum.Min] = Infinity;
      },
    });
  }

  /** Measured packets that have arrived. */
  get packets(): number {
    return this.sums[Sum.Packets];
  }

  /** Measured packets that have been dropped. */
  get lost(): number {
    return this.sums[Sum.Lost];
  }

  get meanHops(): number | null {
    return this.packets > 0 ? this.sums[Sum.Hops] / this.packets : null;
  }

  record(data: Int32Array, packet: number, now: number): void {
    const start = data[packet + this.startField];
    const queueing = data[packet + Packet.Injected] - start;
    this.add(data[packet + Packet.Created], now - start, queueing, data[packet + Packet.Hops]);
  }

  /** Records the time since a reply's request was created. Other packets are left out. */
  recordRoundTrip(data: Int32Array, packet: number, now: number): void {
    const requested = ~data[packet + Packet.ReplyFlits];
    if (requested >= 0) this.add(data[packet + Packet.Created], now - requested);
  }

  roundTrip(): RoundTrip | null {
    const summary = this.summary();
    return summary && pick(summary, ["mean", "interval95", "min", "p50", "p95", "p99", "max"]);
  }

  /** Records a packet, a message or a memory access, if `created` is in the window. */
  add(created: number, latency: number, queueing = 0, hops = 0): void {
    const { sums } = this;
    if (!this.window.holds(created)) return;
    sums[Sum.Packets]++;
    sums[Sum.Latency] += latency;
    sums[Sum.Queueing] += queueing;
    sums[Sum.Hops] += hops;
    sums[Sum.Min] = Math.min(sums[Sum.Min], latency);
    sums[Sum.Max] = Math.max(sums[Sum.Max], latency);
    this.batches.add(created, latency);
    this.histogram[bucketOf(latency)]++;
  }

  recordLoss(data: Int32Array, packet: number): void {
    const created = data[packet + Packet.Created];
    if (this.window.holds(created)) this.sums[Sum.Lost]++;
  }

  /** Each latency that occurred, from the least, and how many packets had it. */
  counts(): [latency: number, packets: number][] {
    const buckets = this.histogram.subarray(0, bucketOf(this.sums[Sum.Max]) + 1);
    return [...buckets].flatMap((packets, at) => (packets > 0 ? [[leastIn(at), packets]] : []));
  }

  summary(): Latency | null {
    const { sums, packets } = this;
    if (packets === 0) return null;
    return {
      mean: sums[Sum.Latency] / packets,
      interval95: this.batches.interval95(),
      sourceQueueing: sums[Sum.Queueing] / packets,
      network: (sums[Sum.Latency] - sums[Sum.Queueing]) / packets,
      min: sums[Sum.Min],
      p50: this.percentile(50),
      p95: this.percentile(95),
      p99: this.percentile(99),
      max: sums[Sum.Max],
    };
  }

  /** The least latency that at least `percent` of the packets do not exceed. */
  private percentile(percent: number): number {
    let bucket = 0;
    for (let seen = this.histogram[0]; 100 * seen < percent * this.packets;)
      seen += this.histogram[++bucket];
    return Math.max(leastIn(bucket), this.sums[Sum.Min]);
  }
}
