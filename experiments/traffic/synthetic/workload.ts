/** The workload of traffic that is drawn at random, with the load, warm-up and window that it leaves out. */
import {
  BernoulliSource,
  ClosedLoopSource,
  type Demand,
  Estimator,
  FailableSource,
  type PacketKind,
  type Phase,
  PrioritySource,
  type RouterSettings,
  ScheduledSource,
  ShapedSource,
  type Source,
  dutyCycle,
} from "../../../network/index.js";
import { type FieldPath, InputError, LIMITS, maximum, toDigits } from "../../../support/index.js";
import { defaultLoad } from "../default-load.js";
import { type PlaceContext, type RunContext, type Workload, refuseLoad } from "../kind.js";
import { singleFlowUrgency } from "../urgency.js";
import { type WindowPlan, planEndlessWindow } from "../window-plan.js";
import { meanFlits } from "./demand.js";
import { meanRate } from "./schedule.js";
import type { PatternTraffic } from "./schema.js";

/** A pattern, a matrix or a schedule on one network. Where there are messages, `kinds` and `phases` are of whole messages. */
export interface PlacedPattern {
  readonly spec: PatternTraffic;
  readonly demand: Demand;
  readonly phases?: Phase[];
  readonly kinds: PacketKind[];
}

export function patternWorkload(
  { spec, demand, phases, kinds }: PlacedPattern,
  context: PlaceContext,
  { arena, firmware, router, changes, isOnlyChecked }: RunContext,
): Workload<PatternTraffic | string> {
  const { topology, measurement, seed } = context;
  const { terminals } = topology;
  if (phases) refuseLoad("a schedule", context.load);
  const { pattern, rates } = demand;
  const { sizes, requests, burst, batch, outstanding } = spec;
  const [sent, answered] = meanFlits(kinds);
  const flits = sent + answered;
  const busiest = maximum(rates ?? [1]);
  if (batch && rates?.includes(0))
    throw new InputError(
      `in a batch every terminal sends, but the matrix's row for terminal ${rates.indexOf(0)} is all 0`,
      ["traffic", "batch"],
    );

  const untouched = arena.snapshot();
  const packets = requests ? 2 : 1;
  const estimator = new Estimator(firmware, pattern, flits / packets, router);
  const latency = Math.ceil(packets * estimator.longestLatency());
  const ceiling = (flits * dutyCycle(burst)) / busiest;
  const limits = {
    terminals: ceiling,
    "outstanding packets": ((outstanding ?? Infinity) * flits) / latency / busiest,
  };
  const ownLoad =
    context.load === undefined && spec.rate !== undefined
      ? toDigits(spec.rate * flits, 12)
      : undefined;
  const given = context.load ?? ownLoad;
  const usual = (): [number, string[]] => defaultLoad(estimator, busiest, limits);
  const [load, notes] =
    given !== undefined || batch || phases ? [given, []] : isOnlyChecked ? [0, []] : usual();
  arena.restore(untouched);

  const schedule = batch
    ? planBatchWindow(context)
    : planEndlessWindow(measurement, changes, {
        latency,
        terminals,
        load,
        messageFlits: flits,
        burst,
      });
  const { warmup, cycles, drainCycles = 0, runLength } = schedule;
  if (ownLoad === undefined) checkCeiling(load, ceiling, ["load"]);
  else checkCeiling(spec.rate, ceiling / flits, ["traffic", "rate"]);
  const isPlain = load !== undefined && !(sizes ?? requests ?? burst ?? rates);
  const scheduled = phases && new ScheduledSource(arena, { terminals, phases, kinds, seed });
  const drawn =
    scheduled ??
    (isPlain
      ? new BernoulliSource(arena, { terminals, pattern, load, packetFlits: sent, seed })
      : new ShapedSource(arena, {
          terminals,
          demand,
          rate: load === undefined ? Infinity : load / flits,
          kinds,
          burst,
          horizon: 4 * ((runLength?.lastCycle ?? warmup + cycles) + drainCycles),
          seed,
        }));
  const lifetimes = router.outages?.lifetimes();
  let source: Source = lifetimes
    ? new FailableSource(arena, drawn, {
        patternAt: scheduled?.patternAt ?? (() => pattern),
        lifetimes,
        keepsSending: !!batch,
        seed,
      })
    : drawn;
  const [urgencies, labels] = singleFlowUrgency(spec, topology) ?? [];
  if (urgencies) source = new PrioritySource(arena, source, urgencies, seed);
  if (requests ?? batch ?? outstanding)
    source = new ClosedLoopSource(arena, source, { hasReplies: !!requests, outstanding, batch });
  return {
    source,
    // A load takes the place of the traffic's own rate.
    spec: filledIn(ownLoad === undefined ? withoutRate(spec) : spec, kinds, router),
    // A terminal that creates a packet in every cycle leaves nothing to chance.
    steadyLoad: load === undefined ? undefined : { load, isRandom: load < sent },
    offeredLoad: phases && ((from, to) => flits * meanRate(phases, from, to)),
    labels,
    load,
    ...(ownLoad !== undefined && {
      load: undefined,
      offeredLoad: () => ownLoad,
      usualLoad: () => usual()[0],
    }),
    notes,
    ...schedule,
  };
}

function withoutRate(spec: PatternTraffic): PatternTraffic {
  const copy = { ...spec };
  delete copy.rate;
  return copy;
}

function filledIn(
  spec: PatternTraffic,
  kinds: PacketKind[],
  { replyVcs = 0, vcRanges }: RouterSettings,
): PatternTraffic | string {
  const { pattern, sizes, requests, batch } = spec;
  if (pattern && Object.keys(spec).length === 1) return pattern;
  const withRanges = kinds.map((kind, at) => ({
    ...kind,
    vcRange: vcRanges?.[2 * at],
    replyVcRange: vcRanges?.[2 * at + 1],
  }));
  return {
    ...spec,
    ...(sizes && { sizes: kinds.map(({ flits, weight }) => ({ flits, weight })) }),
    ...(requests && (vcRanges ? { requests: withRanges } : { requests: kinds, replyVcs })),
    ...(batch && { batch: { ...batch, count: batch.count ?? 1 } }),
  };
}

function checkCeiling(load: number | undefined, ceiling: number, field: FieldPath): void {
  if (load === undefined || load <= ceiling * (1 + 1e-9)) return;
  throw new InputError(
    `found ${load}, but with this traffic some terminal would have to create more than a packet a cycle; use at most ${Math.floor(ceiling * 1e6) / 1e6}`,
    field,
  );
}

/** `cycles` is the most that the batches may take. */
function planBatchWindow({ load, measurement }: PlaceContext): WindowPlan {
  refuseLoad("a batch", load);
  if (measurement.warmup)
    throw new InputError("batches are measured from the start; leave this out", ["warmup"]);
  return { warmup: 0, cycles: measurement.cycles ?? LIMITS.cycles };
}
