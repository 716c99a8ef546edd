/** Compares the two programs on one configuration, with as many seeds as it takes to tell a difference from chance. */
import { meanAndError, studentQuantile } from "../../../network/measurement/statistics.js";
import { mean, upTo } from "../../../support/index.js";
import { runBookSim, runFlitwork } from "./simulators.js";

export const TOLERANCE = 0.05;
/** The packets that a sample period should hold, and the most cycles of all its terminals that it is given for that. */
const [PACKETS, MOST_TERMINAL_CYCLES] = [1000, 64_000];
const SEEDS = [2, 3, 4, 6, 8, 12, 16];
/** How many times as long the periods of a second comparison are. */
const LONGER = 3;

/** Flitwork's mean as a part more than BookSim2's, with the half-width of its 95% interval. */
function differenceOf(here, there) {
  const [[ours, ourError], [theirs, theirError]] = [here, there].map(meanAndError);
  const quantile = studentQuantile(here.length + there.length - 2);
  const interval = (quantile * Math.hypot(ourError, theirError)) / theirs;
  return { ours, theirs, difference: ours / theirs - 1, interval };
}

/**
 * The verdict is `agrees` once the whole interval is within the tolerance, and `differs` once it is all outside with six seeds or more. Where
 * runs end with no figure, as in a deadlock, it is `differs` if one program never has a figure and the other nearly always has.
 */
async function compareFigure(figure, keys, graph, isEnough = () => false, firstSeed = 0) {
  const [ours, theirs] = [[], []];
  let found = { verdict: "undecided" };
  for (const seeds of SEEDS) {
    for (const at of upTo(seeds).slice(ours.length)) {
      const seed = firstSeed + at;
      ours.push(runFlitwork({ ...keys, seed }, graph));
      if (ours[at].reason) return { figure, keys, verdict: ours[at].failure, ...ours[at] };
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
      if (size - found.interval > TOLERANCE && seeds >= 6) found.verdict = "differs";
    } else if (most === 0 && seeds >= 3) found.verdict = "neither";
    else if (least === 0 && seeds >= 6) found.verdict = most >= seeds - 1 ? "differs" : "neither";
    if (found.verdict !== "undecided" || isEnough(found)) break;
  }
  return { figure, keys, ...found };
}

/**
 * BookSim2 stops when its figures seem to have settled, and Flitwork runs a set window. Where queues fill slowly, that alone
 * makes them differ. So a figure that may differ by over half the tolerance is compared again with longer periods, and that decides.
 */
async function compareSteady(figure, keys, graph) {
  const first = await compareFigure(figure, keys, graph, ({ seeds }) => seeds >= 3);
  const isNear = Math.abs(first.difference) < TOLERANCE / 2;
  if (isNear || !["differs", "undecided"].includes(first.verdict)) return first;
  const longer = { ...keys, sample_period: LONGER * (keys.sample_period ?? 1000) };
  const isEnough = ({ seeds, difference = 0 }) => seeds >= 6 && Math.abs(difference) <= TOLERANCE;
  const second = await compareFigure(figure, longer, graph, isEnough);
  if (second.verdict !== "differs") return { ...second, isLonger: true };
  // Among hundreds of figures, a few fall outside their intervals by chance. Seeds that had no part in that decide.
  const third = await compareFigure(figure, longer, graph, undefined, SEEDS.at(-1));
  return { ...third, isLonger: true, isRetried: true };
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
 * The keys, with periods long enough to hold `packets` at this load. In a shorter one, the figures would mostly show chance,
 * and how far the queues had filled.
 */
function withPeriod(keys, terminals, load, packets) {
  const cycles = Math.min((packets * flitsOf(keys)) / load, MOST_TERMINAL_CYCLES) / terminals;
  if (cycles <= (keys.sample_period ?? 1000)) return keys;
  return { ...keys, sample_period: 1000 * Math.ceil(cycles / 1000) };
}

/** Long links alone can take a latency past the 500 cycles at which BookSim2 would give up. */
const forLatency = (keys, terminals, load, packets) => ({
  ...withPeriod(atLoad(keys, load), terminals, load, packets),
  latency_thres: "3000.0",
});

/**
 * A load below saturation, chosen by BookSim2 alone: the first, going down from `load`, at which a short run with a tenth
 * more load gives at most twice the latency of a nearly idle network. There is none if bursts offer much more than is asked.
 */
async function unsaturatedLoad({ keys, graph, terminals, share }, carried) {
  const short = { ...keys, warmup_periods: 1, sample_period: 500, max_samples: 4, sim_count: 1 };
  delete short.include_queuing;
  const figuresAt = async (tried, packets) =>
    (await runBookSim(forLatency(short, terminals, tried, packets), graph)).figures ?? {};
  const load = share * carried;
  const idle = await figuresAt(load / 10, PACKETS / 40);
  if (!(idle.throughput < carried / 2)) return undefined;
  for (let tried = load; tried > load / 10; tried *= 0.7)
    if ((await figuresAt(1.1 * tried, PACKETS / 4)).latency <= 2 * idle.latency) return tried;
  return load / 10;
}

/** A row for each figure: a batch's duration and latency, or else the overloaded throughput and a latency. */
export async function compareDraw(draw) {
  const { keys, graph, terminals, overload } = draw;
  const isBatch = keys.sim_type === "batch";
  const first = isBatch ? keys : { ...atLoad(keys, overload), sim_type: "throughput" };
  const { failure, reason, figures } = await runBookSim({ ...first, seed: 0 }, graph);
  if (failure === "stopped") return [{ keys: first, verdict: "invalid", reason }];
  const carried = figures?.throughput ?? 0.2;
  const rate = isBatch
    ? await compareFigure("duration", keys, graph)
    : await compareSteady("throughput", withPeriod(first, terminals, carried, PACKETS / 2), graph);
  if (rate.reason) return [rate];
  if (isBatch) return [rate, await compareFigure("latency", keys, graph)];
  const load = await unsaturatedLoad(draw, carried);
  if (!load)
    return [rate, { figure: "latency", keys, verdict: "neither", reason: "no load is light" }];
  const light = forLatency(keys, terminals, load, PACKETS);
  return [rate, await compareSteady("latency", light, graph)];
}
