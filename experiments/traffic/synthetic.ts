/** The workload of traffic that is drawn at random, with the load, warm-up and window that it leaves out. */
import type { Host } from "../../formats/index.js";
import {
  BernoulliSource,
  ClosedLoopSource,
  Estimator,
  FailableSource,
  type Firmware,
  type PacketKind,
  PrioritySource,
  ScheduledSource,
  ShapedSource,
  type TrafficPlan,
  dutyOf,
} from "../../network/index.js";
import { type Arena, InputError, LIMITS, toDigits } from "../../support/index.js";
import type { Given, Workload } from "../plan/workload.js";
import { kindsOf, meanFlits } from "./demand.js";
import { refuseLoad } from "./listed.js";
import { meanRate, phasedDemand } from "./schedule.js";
import type { SyntheticTraffic, TrafficSpec } from "./spec.js";
import { rankingOf } from "./urgency.js";
import { type Schedule, endlessSchedule } from "./window-plan.js";

export function syntheticWorkload(
  arena: Arena,
  written: SyntheticTraffic,
  given: Given,
  firmware: Firmware,
  host: Host,
): Workload {
  const { terminals } = firmware.topology;
  const { packetFlits, seed } = given;
  const [demand, spec, phases] = phasedDemand(written, firmware.topology, given, host);
  if (phases) refuseLoad("a schedule", given);
  const { pattern, rates } = demand;
  const { sizes, requests, burst, batch, outstanding } = spec;
  const kinds = kindsOf(spec, packetFlits);
  const [sent, answered] = meanFlits(kinds);
  const flits = sent + answered;
  const busiest = rates?.reduce((a, b) => Math.max(a, b)) ?? 1;
  if (batch && rates?.includes(0))
    throw new InputError(
      `in a batch every terminal sends, but the matrix's row for terminal ${rates.indexOf(0)} is all 0`,
      ["traffic", "batch"],
    );

  const untouched = arena.snapshot();
  const packets = requests ? 2 : 1;
  const estimator = new Estimator(firmware, pattern, flits / packets, given);
  const latency = Math.ceil(packets * estimator.longestLatency());
  const ceiling = (flits * dutyOf(burst)) / busiest;
  const limits = {
    terminals: ceiling,
    "outstanding packets": ((outstanding ?? Infinity) * flits) / latency / busiest,
  };
  const [load, notes] =
    given.load !== undefined || batch || phases
      ? [given.load, []]
      : defaultLoad(estimator, busiest, limits);
  arena.restore(untouched);

  const schedule = batch
    ? batchSchedule(given)
    : endlessSchedule(given, { latency, terminals, load, messageFlits: flits, burst });
  const { warmup, cycles, drainCycles = 0, runLength } = schedule;
  checkCeiling(load, ceiling);
  const isPlain = load !== undefined && !(sizes ?? requests ?? burst ?? rates);
  const scheduled = phases && new ScheduledSource(arena, { terminals, phases, kinds, seed });
  const drawn =
    scheduled ??
    (isPlain
      ? new BernoulliSource(arena, { terminals, pattern, load, packetFlits, seed })
      : new ShapedSource(arena, {
          terminals,
          demand,
          rate: load === undefined ? Infinity : load / flits,
          kinds,
          burst,
          horizon: 4 * ((runLength?.lastCycle ?? warmup + cycles) + drainCycles),
          seed,
        }));
  const lifetimes = given.outages?.lifetimes();
  let source: TrafficPlan["source"] = lifetimes
    ? new FailableSource(arena, drawn, {
        patternAt: scheduled?.patternAt ?? (() => pattern),
        lifetimes,
        keepsSending: !!batch,
        seed,
      })
    : drawn;
  const [urgencies, labels] = rankingOf(spec, firmware.topology) ?? [];
  if (urgencies) source = new PrioritySource(arena, source, urgencies, seed);
  if (requests ?? batch ?? outstanding)
    source = new ClosedLoopSource(arena, source, { hasReplies: !!requests, outstanding, batch });
  const longest = kinds.reduce((most, kind) => Math.max(most, kind.flits, kind.replyFlits), 0);
  return {
    source,
    traffic: filledIn(spec, kinds, given),
    longest,
    scheduledLoad: phases && ((from, to) => flits * meanRate(phases, from, to)),
    labels,
    load,
    notes,
    ...schedule,
  };
}

function filledIn(
  spec: SyntheticTraffic,
  kinds: PacketKind[],
  { replyVcs = 0 }: Given,
): TrafficSpec {
  const { pattern, sizes, requests, batch } = spec;
  if (pattern && Object.keys(spec).length === 1) return pattern;
  return {
    ...spec,
    ...(sizes && { sizes: kinds.map(({ flits, weight }) => ({ flits, weight })) }),
    ...(requests && { requests: kinds, replyVcs }),
    ...(batch && { batch: { ...batch, count: batch.count ?? 1 } }),
  };
}

function checkCeiling(load: number | undefined, ceiling: number): void {
  if (load === undefined || load <= ceiling * (1 + 1e-9)) return;
  throw new InputError(
    `found ${load}, but with this traffic some terminal would have to create more than a packet a cycle; use at most ${Math.floor(ceiling * 1e6) / 1e6}`,
    ["load"],
  );
}

/** `cycles` is the most that the batches may take. */
function batchSchedule(given: Given): Schedule {
  refuseLoad("a batch", given);
  if (given.warmup)
    throw new InputError("batches are measured from the start; leave this out", ["warmup"]);
  return { warmup: 0, cycles: given.cycles ?? LIMITS.cycles };
}

/** The estimator takes all terminals to send alike, so its bounds are divided by the `busiest` one's rate. */
export function defaultLoad(
  estimator: Estimator,
  busiest: number,
  others: Readonly<Record<string, number>>,
): [number, string[]] {
  const { channel, bus, handler, buffer } = estimator.bounds();
  const lower = Math.min(channel, bus, handler);
  // The buffers' bound is cruder, and counts only where a third of the others' would saturate them.
  const network: [string, number] =
    buffer < lower / 1.5
      ? ["buffers", buffer / busiest]
      : [lower === channel ? "channels" : lower === bus ? "buses" : "handlers", lower / busiest];
  const [limit, bound] = Object.entries(others).reduce((a, b) => (b[1] < a[1] ? b : a), network);
  const load = toDigits(bound / 3, 2);
  return [
    load,
    [
      `No load was given, so it is ${load}: about a third of the ${toDigits(bound, 2)} that the ${limit} allow.`,
    ],
  ];
}
