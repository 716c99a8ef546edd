/** Compares the two programs on one configuration, with as many seeds as it takes to tell a difference from chance. */
import { meanAndError, studentQuantile } from "../../../network/measurement/statistics.js";
import { mean, upTo } from "../../../support/index.js";
import { runBookSim, runFlitwork } from "./simulators.js";

export const TOLERANCE = 0.05;
const SEEDS = [2, 3, 4, 6, 8, 12, 16, 24, 32];

/** Flitwork's mean as a part more than BookSim2's, with the half-width of its 95% interval. */
function differenceOf(here, there) {
  const [[ours, ourError], [theirs, theirError]] = [here, there].map(meanAndError);
  const quantile = studentQuantile(here.length + there.length - 2);
  const interval = (quantile * Math.hypot(ourError, theirError)) / theirs;
  return { ours, theirs, difference: ours / theirs - 1, interval };
}

/**
 * The verdict is `agrees` once the whole interval is within the tolerance, and `differs` once it is all outside. Where
 * runs end with no figure, as in a deadlock, it is `differs` if one program never has a figure and the other nearly always has.
 */
async function compareFigure(figure, keys, graph) {
  const [ours, theirs] = [[], []];
  let found = { verdict: "undecided" };
  for (const seeds of SEEDS) {
    for (const seed of upTo(seeds).slice(ours.length)) {
      ours.push(runFlitwork({ ...keys, seed }, graph));
      if (ours[seed].reason) return { figure, keys, verdict: ours[seed].failure, ...ours[seed] };
      theirs.push(await runBookSim({ ...keys, seed }, graph));
    }
    const values = [ours, theirs].map((runs) =>
      runs.map(({ figures }) => figures?.[figure]).filter(Number.isFinite),
    );
    const [least, most] = values.map(({ length }) => length).sort((a, b) => a - b);
    found = { verdict: "undecided", seeds, figures: values.map(({ length }) => length) };
    if (least >= 2) {
      found = { ...found, ...differenceOf(...values) };
      const size = Math.abs(found.difference);
      if (size + found.interval <= TOLERANCE) found.verdict = "agrees";
      if (size - found.interval > TOLERANCE && seeds >= 3) found.verdict = "differs";
    } else if (most === 0 && seeds >= 3) found.verdict = "neither";
    else if (least === 0 && seeds >= 8) found.verdict = most >= 7 ? "differs" : "neither";
    if (found.verdict !== "undecided") break;
  }
  return { figure, keys, ...found };
}

/** The mean flits of a packet, or of a request and its reply. With a list of sizes, it only needs to be near. */
function flitsOf(keys) {
  if (!keys.use_read_write) return mean(`${keys.packet_size ?? 1}`.match(/\d+/g).map(Number));
  const both = (kind) => (keys[`${kind}_request_size`] ?? 1) + (keys[`${kind}_reply_size`] ?? 1);
  const writes = Number(keys.write_fraction ?? 0.5);
  return writes * both("write") + (1 - writes) * both("read");
}

/** The keys with the rate that offers `load` flits. A terminal creates at most one packet in a cycle, and bursts fewer. */
function atLoad(keys, load) {
  const flits = flitsOf(keys);
  const packets = Math.min(load / flits, keys.injection_process ? 0.6 : 1);
  const rate = keys.injection_rate_uses_flits ? Math.min(load, packets * flits) : packets;
  return { ...keys, injection_rate: rate.toFixed(6) };
}

/**
 * A load below saturation, chosen by BookSim2 alone: the first, going down from `load`, at which short runs give at
 * most three times the latency of a nearly idle network, even with a tenth more load.
 */
async function unsaturatedLoad(keys, graph, load) {
  const short = {
    warmup_periods: 1,
    sample_period: 1000,
    max_samples: 4,
    sim_count: 1,
    ...(keys.include_queuing === 0 && { include_queuing: 1 }),
  };
  const latencyAt = async (tried) =>
    (await runBookSim({ ...atLoad(keys, tried), ...short }, graph)).figures?.latency;
  const idle = await latencyAt(load / 10);
  for (let tried = load; tried > load / 10; tried *= 0.7)
    if ((await latencyAt(1.1 * tried)) <= 3 * idle) return tried;
  return load / 10;
}

/** A row for each figure: a batch's duration and latency, or else the overloaded throughput and a latency. */
export async function compareDraw({ keys, graph, share, overload }) {
  const isBatch = keys.sim_type === "batch";
  const first = isBatch ? keys : { ...atLoad(keys, overload), sim_type: "throughput" };
  const theirs = await runBookSim({ ...first, seed: 0 }, graph);
  if (theirs.failure === "stopped") return [{ keys: first, verdict: "invalid", ...theirs }];
  const rate = await compareFigure(isBatch ? "duration" : "throughput", first, graph);
  if (rate.reason) return [rate];
  const load =
    isBatch || (await unsaturatedLoad(keys, graph, share * (theirs.figures?.throughput ?? 0.2)));
  return [rate, await compareFigure("latency", isBatch ? keys : atLoad(keys, load), graph)];
}
