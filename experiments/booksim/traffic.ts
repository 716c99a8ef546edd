/** BookSim2's traffic. */
import { type Config, type Keys, modelled } from "../../formats/index.js";
import { type Burst, dutyCycle } from "../../network/index.js";
import { LIMITS, toDigits, upTo } from "../../support/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import type { SyntheticTraffic } from "../traffic/catalogue.js";
import { packetKinds, meanFlits } from "../traffic/synthetic/demand.js";
import { classFields } from "./classes.js";
import {
  parseCall,
  parseIntegers,
  readOfClass,
  readClasses,
  readPatterns,
  resized,
} from "./patterns.js";
import { readReplies, usesReplies } from "./replies.js";

function kindKeys(kind: string, firstVc: number, lastVc: number): Keys {
  const isReply = kind.endsWith("reply");
  const range = `The \`${isReply ? "replyVcRange" : "vcRange"}\` of that kind of request. A negative bound is that of ${isReply ? "the upper" : "the lower"} half`;
  return {
    [`${kind}_begin_vc`]: modelled(firstVc, range),
    [`${kind}_end_vc`]: modelled(lastVc, range),
    [`${kind}_size`]: modelled(
      1,
      `The \`${isReply ? "replyFlits" : "flits"}\` of that kind of request`,
    ),
    [`${kind}_subnet`]: modelled(0, "With replies it must be 0, as there is one subnet"),
  };
}

// prettier-ignore
export const TRAFFIC_KEYS: Keys = {
  classes: modelled(1, "Several classes are the traffic's `flows`, with `separate` injection. Replies, bursts, batches, `priority = sequence` and several sizes in one class are then refused"),
  traffic: modelled("uniform", "The pattern, with BookSim2's arguments, or else its `k`, `n` and `xr`. `hotspot` sends everything to the hot spots"),
  class_priority: modelled(0, "With several classes and `priority = class`, each flow's `priority`"),
  perm_seed: modelled(0, "The `seed` of `randperm`, which gives BookSim2's own permutation. `time` takes it from the clock"),
  injection_rate: modelled(0.1, "Packets, or requests, per terminal per cycle. Times their mean flits, replies included, it is `load`. Past 1 flit, it is the traffic's `rate`"),
  injection_rate_uses_flits: modelled(0, "The rate is in flits. With replies, it is divided as in BookSim2, by half the sum of the four sizes"),
  packet_size: modelled(1, "`packetFlits`; or, as in `{{1,5}}`, the traffic's `sizes`"),
  packet_size_rate: modelled(1, "The weights of those sizes"),
  injection_process: modelled("bernoulli", "`bernoulli`, or `on_off`, which is the traffic's `burst`. Half of the terminals begin in one"),
  burst_alpha: modelled(0.5, "The burst's `start`; worked out from the other two if negative"),
  burst_beta: modelled(0.5, "The burst's `stop`; worked out from the other two if negative"),
  burst_r1: modelled(-1, "The rate within a burst; worked out from the other two if negative"),
  batch_size: modelled(1000, "The batch's `size`. As in BookSim2, a terminal's replies count towards it"),
  batch_count: modelled(1, "The batch's `count`"),
  max_outstanding_requests: modelled(0, "The traffic's `outstanding`. As in BookSim2, only batches obey it"),
  use_read_write: modelled(0, "The traffic's `requests`: reads and writes, each with a reply. Its `injection` is `shared-first-vc`"),
  write_fraction: modelled(0.5, "The weight of writes. As in BookSim2, a batch has half whatever this says"),
  ...kindKeys("read_request", 0, 5),
  ...kindKeys("write_request", 2, 7),
  ...kindKeys("read_reply", 8, 13),
  ...kindKeys("write_reply", 10, 15),
};

/** `rate` is the packets, or requests, that a terminal creates in a cycle. A batch has none. */
export function trafficFields(
  config: Config,
  terminals: () => number,
): ExperimentInput & { rate?: number } {
  const isBatch = config.text("sim_type") === "batch";
  const patterns = readPatterns(config, terminals);
  if (patterns.length > 1) return { ...classFields(config, patterns), ...readMeasurement(config) };
  const [pattern] = patterns;
  const hasReplies = usesReplies(config);
  const { nominalFlits, ...replies } = hasReplies ? readReplies(config) : NO_REPLIES;
  const { packetFlits, ...sizes } = hasReplies ? NO_SIZES : readSizes(config);
  const traffic: SyntheticTraffic = { ...pattern, ...replies, ...sizes };
  const fields = { ...(packetFlits && { packetFlits }), ...readMeasurement(config) };
  if (isBatch) return { ...fields, traffic: { ...traffic, ...readBatch(config, hasReplies) } };

  const [sent, answered] = meanFlits(packetKinds(traffic, packetFlits ?? 1));
  const flits = sent + answered;
  const written = config.numberIn("injection_rate", readOfClass(config, "injection_rate"), 0);
  const asked = written / (config.flag("injection_rate_uses_flits") ? (nominalFlits ?? flits) : 1);
  const { burst, rate } = readProcess(config, asked);
  const load = toDigits(rate * flits, 12);
  if (load > 1)
    config.note(
      "injection_rate",
      `that is ${load} flits a cycle, but a terminal's link carries 1, so the network is overloaded`,
    );
  const all = { ...traffic, ...(burst && { burst }), ...(load > 1 && { rate }) };
  return {
    ...fields,
    traffic: Object.keys(all).length > 1 ? all : pattern.pattern,
    ...(load <= 1 && { load }),
    rate,
  };
}

function readMeasurement(config: Config): Pick<ExperimentInput, "latencyFrom"> {
  const isMeasured = (at: number): boolean =>
    config.numberIn("measure_stats", readOfClass(config, "measure_stats", at), 0) > 0;
  const classes = readClasses(config);
  const unmeasured = upTo(classes).filter((at) => !isMeasured(at));
  if (unmeasured.length === classes)
    config.refuse("measure_stats", "BookSim2 would then give no figures; use 1");
  if (unmeasured.length > 0)
    config.refuse(
      "measure_stats",
      `the mean latency and the loads are over all classes, and cannot leave out class ${unmeasured.join(" or ")}; use {1}, and read each class's figures in the table of flows`,
    );
  return config.integer("include_queuing", -Infinity) === 1 ? {} : { latencyFrom: "front" };
}

const NO_REPLIES = { nominalFlits: undefined };
const NO_SIZES = { packetFlits: undefined };

function readSizes(config: Config): Pick<SyntheticTraffic, "sizes"> & { packetFlits?: number } {
  const readList = (key: string, least: number, most: number): number[] =>
    parseIntegers(config, key, readOfClass(config, key), least, most);
  const sizes = readList("packet_size", 1, LIMITS.flits);
  if (sizes.length === 1) return { packetFlits: sizes[0] };
  const weights = resized(readList("packet_size_rate", 0, 2 ** 31), sizes.length);
  if (!weights.some(Boolean)) config.refuse("packet_size_rate", "some rate must be above 0");
  return { sizes: sizes.map((flits, at) => ({ flits, weight: weights[at] })) };
}

function readBatch(config: Config, countsReplies: boolean): SyntheticTraffic {
  const outstanding = config.integer("max_outstanding_requests", -Infinity, LIMITS.cycles);
  if (countsReplies)
    config.note(
      "batch_size",
      "as in BookSim2, the replies that a terminal sends count towards this",
    );
  const size = config.integer("batch_size", 1, LIMITS.cycles);
  const count = config.integer("batch_count", 1, 10_000);
  return {
    batch: {
      size,
      count,
      ...(countsReplies && { countsReplies }),
      ...(outstanding > 0 && { checksLimitWhenIdle: true }),
    },
    ...(outstanding > 0 && { outstanding }),
  };
}

/** The bursts, if there are any, and the packets that a terminal really creates in a cycle when `rate` is asked for. */
function readProcess(config: Config, rate: number): { burst?: Burst; rate: number } {
  const key = "injection_process";
  const [name, ...given] = parseCall(config, key);
  if (config.choice(key, ["bernoulli", "on_off"], name) === "bernoulli") {
    if (rate > 1)
      config.note(
        "injection_rate",
        "BookSim2 would stop, as a terminal creates at most 1 packet a cycle; here it creates 1",
      );
    return { rate: Math.min(rate, 1) };
  }
  const values = ["burst_alpha", "burst_beta", "burst_r1"].map((own, at) =>
    at < given.length ? config.numberIn(key, given[at], -1e9, 1) : config.number(own, -1e9, 1),
  );
  if (values.filter((value) => value < 0).length !== 1)
    config.refuse(key, "exactly one of burst_alpha, burst_beta and burst_r1 must be negative");
  if (rate === 0) return { rate };
  // Two of the three are given, and the rate settles the third. BookSim2 uses that as a chance, even if it is not one.
  const [alpha, beta, peak] = values;
  const start = Math.min(alpha < 0 ? (beta * rate) / (peak - rate) : alpha, 1);
  const stop = Math.max(0, Math.min(beta < 0 ? (alpha * (peak - rate)) / rate : beta, 1));
  if (!(start > 0))
    config.refuse(
      key,
      `at this rate alpha is ${toDigits(start, 3)}, so no burst would ever start; it must be above 0`,
    );
  // With a fourth argument, BookSim2 takes every terminal's first state from the whole part of the third.
  const initial = given.length > 3 ? Number(Math.trunc(peak) !== 0) : 0.5;
  const burst = { start, stop, initial };
  const real = peak < 0 ? Math.min(rate, dutyCycle(burst)) : peak * dutyCycle(burst);
  if (Math.abs(real / rate - 1) < 1e-9) return { burst, rate };
  config.note(
    "injection_rate",
    `with these bursts a terminal creates ${toDigits(real, 12)} packets a cycle, here and in BookSim2`,
  );
  return { burst, rate: real };
}
