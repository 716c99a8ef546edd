/** How long BookSim2 runs, and what it prints. */
import { type Config, type Keys, modelled, noted, refused } from "../../formats/index.js";
import { LIMITS } from "../../support/index.js";
import type { ExperimentInput } from "../schema/experiment.js";

const printing = (value: string | number): Keys[string] =>
  noted(value, "it changes only what BookSim2 prints");
/** `names` are separated by spaces, and each key is a name and the `ending`. */
const printingKeys = (value: string | number, names: string, ending = ""): Keys =>
  Object.fromEntries(names.split(" ").map((name) => [name + ending, printing(value)]));
const stopping = (value: string | number): Keys[string] =>
  noted(
    value,
    "it decides when BookSim2 stops; Flitwork runs the window that these keys give, and has its own test for saturation",
  );

export const SIMULATION_KEYS: Keys = {
  sim_type: modelled(
    "latency",
    "`latency` and `throughput` differ only in the window, and each gives both figures; `batch` sends batches",
  ),
  sample_period: modelled(1000, "The unit of the warm-up and the window"),
  warmup_periods: modelled(
    3,
    "Periods of warm-up. 0, with which BookSim2 decides for itself, leaves it to Flitwork",
  ),
  max_samples: modelled(
    10,
    "The window is 10,000 cycles, but at least three periods, or seven for `throughput`, and at most those that this leaves. If neither this nor `sample_period` is given, it grows to hold 20,000 packets, up to 100 periods",
  ),
  sim_count: modelled(1, "The window is this many times as long"),
  seed: modelled(
    0,
    "The seed, though the draws are not BookSim2's. `time` takes it from the clock, and the result records it",
  ),
  latency_thres: stopping(500),
  warmup_thres: stopping(0.05),
  acc_warmup_thres: stopping(0.05),
  stopping_thres: stopping(0.05),
  acc_stopping_thres: stopping(0.05),
  deadlock_warn_timeout: stopping(256),
  include_queuing: modelled(1, "With any other value, `latencyFrom` is `front`"),
  measure_stats: modelled(1, "Every class must have 1"),
  ...printingKeys(0, "pair_stats print_activity print_csv_results viewer_trace"),
  ...printingKeys(0, "sim_power channel_sweep"),
  ...printingKeys("", "watch_file watch_flits watch_packets watch_transactions watch_out"),
  ...printingKeys("", "stats_out sent_packets_out tech_file"),
  ...printingKeys("", "injected received stored sent ejected", "_flits_out"),
  active_packets_out: printing(""),
  ...printingKeys("", "outstanding used free max", "_credits_out"),
  power_output_file: printing("pwr_tmp"),
  channel_width: printing(128),
  channel_file: noted("", "BookSim2 never reads it"),
  limit: noted("", "it is from an older BookSim, and BookSim2 no longer has it"),
  physical_subnetworks: refused(1, "An older BookSim's name for `subnets`"),
};

const WANTED_CYCLES = 10_000;
/** Under overload, throughput may go on falling as buffers fill, and BookSim2 then uses all its usual seven periods. */
const LEAST_PERIODS = { latency: 3, throughput: 7 };
const WANTED_PACKETS = 20_000;
const MOST_PERIODS = 100;

/** A few thousand long packets give a mean latency only to within several per cent. */
function periodsForPackets(config: Config, period: number, packetsPerCycle: () => number): number {
  if (config.isGiven("sample_period") || config.isGiven("max_samples")) return 0;
  return Math.min(Math.ceil(WANTED_PACKETS / (period * packetsPerCycle())), MOST_PERIODS);
}

export function simulationFields(config: Config, packetsPerCycle: () => number): ExperimentInput {
  const seed = config.seed("seed");
  const type = config.choice("sim_type", ["latency", "throughput", "batch"]);
  if (type === "batch") return { seed };
  const period = config.integer("sample_period", 1, LIMITS.cycles);
  const warmups = config.integer("warmup_periods", 0);
  const longest = Math.max(3, config.integer("max_samples", 1) - warmups) * period;
  const window = Math.max(
    Math.min(longest, Math.max(LEAST_PERIODS[type] * period, WANTED_CYCLES)),
    period * periodsForPackets(config, period, packetsPerCycle),
  );
  return {
    seed,
    ...(warmups > 0 && { warmup: warmups * period }),
    cycles: window * config.integer("sim_count", 1),
  };
}
