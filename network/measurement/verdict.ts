/**
 * What a window of endless traffic shows: that the network carries the load, that it does not, or neither. The verdict
 * depends only on the window, and not on whether the user gave it or the run chose it.
 */
import { LIMITS } from "../../support/index.js";
import { type BacklogSample, type Trend, judgeTrend } from "./backlog.js";
import type { BatchAnalysis } from "./batch-means.js";

/** What is known beforehand of traffic that is drawn at random for as long as the run lasts. */
export interface EndlessTraffic {
  /** An empty network has filled by this cycle. */
  readonly settledCycle: number;
  /** The last cycle in which the experiment changes its traffic or its network, if it does so during the window. */
  readonly lastChange?: number;
  /** Messages that are created in a cycle, or bursts if those are fewer. It is not known for a machine. */
  readonly samplesPerCycle?: number;
  /** How long a terminal's being in a burst, or between bursts, is remembered. */
  readonly burstCycles?: number;
  /** Gives nothing if there is no exact bound, or if finding it would cost much beside this many flit-hops. */
  readonly findBound?: (work: number) => LoadBound | undefined;
}

export interface LoadBound {
  /** In flits per terminal per cycle. */
  readonly load: number;
  readonly isExceeded: boolean;
}

export interface Evidence {
  readonly cycles: number;
  readonly backlogs: readonly BacklogSample[];
  /** The packets that arrived in the window, and their latencies. */
  readonly arrivals: number;
  readonly latency: BatchAnalysis | undefined;
  /** The packets of each message. */
  readonly packetsEach: number;
  /** The utilisation of the busiest channel, bus or handler. */
  readonly utilisation: number;
  /** Switches drop what they have no room for, so their queues may always be full. */
  readonly drops: boolean;
  /** False once the debugger has put in other firmware, of which the traffic's bound says nothing. */
  readonly isAsPlanned: boolean;
  /** Flit-hops since cycle 0. */
  readonly work: number;
}

export interface Inconclusive {
  readonly reason:
    | "few samples"
    | "still filling"
    | "rising backlog"
    | "never idle"
    | "correlated batches"
    | "wide interval";
  /** A window of about this many cycles would probably settle it; `null` if there is no traffic to measure. */
  readonly cyclesNeeded: number | null;
}

export interface Verdict {
  readonly status: "ok" | "saturated" | "inconclusive";
  readonly inconclusive?: Inconclusive;
  /** Only where the status is not `ok`. */
  readonly loadBound?: number;
}

/** The fewest samples for any verdict, and as many as a run takes if it may choose. */
const LEAST_SAMPLES = 50;
export const WANTED_SAMPLES = 500;
/** A window must be this many times as long as a burst is remembered. */
const LEAST_BURST_TIMES = 32;
/** It must also be this many times the mean latency, since packets that are in the network together are not independent. */
const LEAST_LATENCIES = 3;
/** A bottleneck that is always busy, with this many packets always waiting, has not shown that it can catch up. */
const STANDING_BACKLOG = 8;
export const isNeverIdle = (utilisation: number): boolean => utilisation >= 0.999;
const MOST_SHORT_CORRELATION = 0.7;
const MOST_LONG_CORRELATION = 0.5;
/** As a share of the mean. */
const WIDEST_INTERVAL = 0.25;
const LEAST_CYCLES_ADVISED = 10_000;

/** About how many messages both began and ended in the window; or how many bursts, if those are fewer. */
export function samplesIn(evidence: Evidence, traffic: EndlessTraffic): number {
  return Math.min(evidence.arrivals / evidence.packetsEach, samplesCreated(evidence, traffic));
}

function samplesCreated(
  { backlogs, packetsEach, cycles }: Evidence,
  { burstCycles, samplesPerCycle = Infinity }: EndlessTraffic,
): number {
  const messages = (backlogs[backlogs.length - 1].created - backlogs[0].created) / packetsEach;
  if (!burstCycles) return messages;
  return cycles < LEAST_BURST_TIMES * burstCycles
    ? 0
    : Math.min(messages, samplesPerCycle * cycles);
}

export function judge(evidence: Evidence, traffic: EndlessTraffic): Verdict {
  const seen = judgeWindow(evidence, traffic);
  // A window that is `ok` with this much to spare is far below any bound, which then need not be found.
  const margin = 1 + 10 / Math.sqrt(samplesIn(evidence, traffic));
  if (seen.status === "ok" && evidence.utilisation * margin < 0.9) return seen;
  const bound = evidence.isAsPlanned ? traffic.findBound?.(evidence.work) : undefined;
  if (bound?.isExceeded) return { status: "saturated", loadBound: bound.load };
  return bound && seen.status !== "ok" ? { ...seen, loadBound: bound.load } : seen;
}

/**
 * For a run in which some of the window's packets have not arrived after as long again. If the window was long enough to
 * judge by, they are being starved. Otherwise they may only be in a long queue.
 */
export function afterFailedDrain(verdict: Verdict, samples: number): Verdict {
  const { status, inconclusive, loadBound } = verdict;
  const isStarving =
    status === "ok" || (inconclusive?.reason === "rising backlog" && samples >= WANTED_SAMPLES);
  return isStarving ? { status: "saturated", ...(loadBound && { loadBound }) } : verdict;
}

function judgeWindow(evidence: Evidence, traffic: EndlessTraffic): Verdict {
  const { backlogs, packetsEach, latency } = evidence;
  const { settledCycle, lastChange } = traffic;
  const doubt = (reason: Inconclusive["reason"]): Verdict => ({
    status: "inconclusive",
    inconclusive: { reason, cyclesNeeded: cyclesNeeded(evidence, traffic) },
  });
  const trendFrom = (start: number): Trend | undefined => {
    const samples = backlogs.filter(({ cycle }) => cycle >= start);
    return judgeTrend(samples, packetsEach);
  };
  const whole = trendFrom(settledCycle);
  const latest = trendFrom(Math.max(settledCycle, lastChange ?? 0));
  if (samplesCreated(evidence, traffic) < LEAST_SAMPLES) return doubt("few samples");
  if (!whole) return doubt(backlogs[0].cycle < settledCycle ? "still filling" : "few samples");
  if (whole === "growing" || latest === "growing") return { status: "saturated" };
  if ((latest ?? whole) === "rising") return doubt("rising backlog");
  if (!latency || samplesIn(evidence, traffic) < LEAST_SAMPLES) return doubt("few samples");
  const isAlwaysWaiting = backlogs.every(({ backlog }) => backlog >= STANDING_BACKLOG);
  if (isNeverIdle(evidence.utilisation) && isAlwaysWaiting && !evidence.drops)
    return doubt("never idle");
  // A run that changes has no steady state, and its batches are meant to differ.
  if (lastChange !== undefined) return { status: "ok" };
  if (
    evidence.cycles < LEAST_LATENCIES * latency.mean ||
    latency.shortCorrelation > MOST_SHORT_CORRELATION ||
    latency.longCorrelation > MOST_LONG_CORRELATION
  )
    return doubt("correlated batches");
  if (latency.interval95 > WIDEST_INTERVAL * latency.mean) return doubt("wide interval");
  return { status: "ok" };
}

/**
 * Batches are nearly independent once they are a few times as long as the network remembers. A correlation of c between
 * them says that it remembers for about c / (1 − c) batches.
 */
function cyclesNeeded(evidence: Evidence, traffic: EndlessTraffic): number | null {
  const { cycles, latency } = evidence;
  const { samplesPerCycle = Math.max(1, samplesIn(evidence, traffic)) / cycles } = traffic;
  if (samplesPerCycle === 0) return null;
  const memory = (correlation: number): number => correlation / Math.max(0.01, 1 - correlation);
  const factors = latency && [
    (30 * LEAST_LATENCIES * latency.mean) / cycles,
    2 * memory(latency.shortCorrelation),
    10 * memory(latency.longCorrelation),
    ((2 * latency.interval95) / (WIDEST_INTERVAL * latency.mean)) ** 2,
  ];
  const needed = Math.max(
    LEAST_CYCLES_ADVISED,
    WANTED_SAMPLES / samplesPerCycle,
    10 * traffic.settledCycle,
    10 * LEAST_BURST_TIMES * (traffic.burstCycles ?? 0),
    cycles * Math.max(2, ...(factors ?? [])),
  );
  const power = 10 ** Math.floor(Math.log10(needed));
  const round = [1, 2, 5, 10].find((digit) => digit * power >= needed) ?? 10;
  return Math.min(round * power, LIMITS.cycles / 2);
}

export type RunStatus =
  "ok" | "saturated" | "inconclusive" | "incomplete" | "deadlocked" | "faulted";
