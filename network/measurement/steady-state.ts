/** Watches endless traffic, and at the end of each window either gives the verdict or makes the run go on. */
import { Packet } from "../../router/index.js";
import type { Arena } from "../../support/index.js";
import { BatchMeans } from "./batch-means.js";
import { type RunLength, nextStep } from "./run-length.js";
import { type EndlessTraffic, type Evidence, type Verdict, judge } from "./verdict.js";
import type { MeasuredWindow } from "./window.js";

export class SteadyState {
  /** Latencies by the cycle of arrival, and not of creation, so that they are all known when the window ends. */
  private readonly latencies: BatchMeans;
  private readonly state: { firstWork?: number };

  /** With no `length`, the window never changes. */
  constructor(
    arena: Arena,
    private readonly window: MeasuredWindow,
    private readonly traffic: EndlessTraffic,
    private readonly length: RunLength | undefined,
  ) {
    this.latencies = new BatchMeans(arena, window);
    this.state = arena.keep({ firstWork: undefined });
  }

  /** A reply is timed from its request's creation, so that a queue at a memory is seen too. */
  arrived(data: Int32Array, packet: number, now: number): void {
    if (!this.window.holds(now)) return;
    const requested = ~data[packet + Packet.ReplyFlits];
    this.latencies.add(now, now - (requested >= 0 ? requested : data[packet + Packet.Created]));
  }

  /** Called at the window's end. Returns no verdict if it has doubled or restarted the window. */
  review(counts: Omit<Evidence, "cycles" | "arrivals" | "latency">): Verdict | undefined {
    const { window, traffic, length, latencies, state } = this;
    const { cycles } = window;
    const evidence = { ...counts, cycles, arrivals: latencies.count, latency: latencies.analyse() };
    const verdict = judge(evidence, traffic);
    if (!length || window.span.end + cycles > length.lastCycle) return verdict;
    const firstWork = (state.firstWork ??= evidence.work);
    const isInTransient =
      length.findsWarmup && evidence.latency !== undefined && latencies.beginsInTransient();
    const step = nextStep({ verdict, evidence, traffic, length, firstWork, isInTransient });
    if (step === "stop") return verdict;
    window[step]();
    return undefined;
  }
}
