/** BookSim2's traffic. */
import type { ExperimentInput } from "../experiment.js";
import { type Config, type Keys, modelled, refused } from "./config.js";

export const TRAFFIC_KEYS: Keys = {
  classes: refused(1, ""),
  traffic: modelled("uniform", ""),
  class_priority: refused(0, ""),
  perm_seed: refused(0, ""),
  injection_rate: modelled(0.1, ""),
  injection_rate_uses_flits: modelled(0, ""),
  packet_size: modelled(1, ""),
  packet_size_rate: refused(1, ""),
  injection_process: refused("bernoulli", ""),
  burst_alpha: refused(0.5, ""),
  burst_beta: refused(0.5, ""),
  burst_r1: refused(-1, ""),
  priority: refused("none", ""),
  batch_size: modelled(1000, ""),
  batch_count: modelled(1, ""),
  max_outstanding_requests: modelled(0, ""),
  use_read_write: refused(0, ""),
  write_fraction: modelled(0.5, ""),
  read_request_begin_vc: modelled(0, ""),
  read_request_end_vc: modelled(5, ""),
  write_request_begin_vc: modelled(2, ""),
  write_request_end_vc: modelled(7, ""),
  read_reply_begin_vc: modelled(8, ""),
  read_reply_end_vc: modelled(13, ""),
  write_reply_begin_vc: modelled(10, ""),
  write_reply_end_vc: modelled(15, ""),
  read_request_subnet: refused(0, ""),
  read_request_size: modelled(1, ""),
  write_request_subnet: refused(0, ""),
  write_request_size: modelled(1, ""),
  read_reply_subnet: refused(0, ""),
  read_reply_size: modelled(1, ""),
  write_reply_subnet: refused(0, ""),
  write_reply_size: modelled(1, ""),
};

/** `network` is what the configuration's topology has become. */
export function trafficFields(config: Config, network: ExperimentInput): ExperimentInput {
  if (config.text("sim_type") === "batch" || !network.network)
    config.refuse("sim_type", "that is not modelled");
  const packetFlits = config.integer("packet_size", 1);
  const load =
    config.number("injection_rate", 0) *
    (config.flag("injection_rate_uses_flits") ? 1 : packetFlits);
  return { traffic: config.text("traffic"), packetFlits, load };
}
