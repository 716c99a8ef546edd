/** BookSim2's input-queued router. */
import type { ExperimentInput } from "../experiment.js";
import { type Config, type Keys, modelled, refused } from "./config.js";

export const ROUTER_KEYS: Keys = {
  router: refused("iq", ""),
  output_delay: refused(0, ""),
  credit_delay: modelled(0, ""),
  internal_speedup: refused(1, ""),
  output_buffer_size: refused(-1, ""),
  noq: refused(0, ""),
  speculative: refused(0, ""),
  spec_check_elig: refused(1, ""),
  spec_check_cred: refused(1, ""),
  spec_mask_by_reqs: refused(0, ""),
  spec_sw_allocator: refused("prio", ""),
  num_vcs: modelled(16, ""),
  vc_buf_size: modelled(8, ""),
  buf_size: refused(-1, ""),
  buffer_policy: refused("private", ""),
  private_bufs: refused(-1, ""),
  private_buf_size: refused(1, ""),
  private_buf_start_vc: refused(-1, ""),
  private_buf_end_vc: refused(-1, ""),
  max_held_slots: refused(-1, ""),
  feedback_aging_scale: refused(1, ""),
  feedback_offset: refused(0, ""),
  wait_for_tail_credit: modelled(0, ""),
  vc_busy_when_full: refused(0, ""),
  vc_prioritize_empty: refused(0, ""),
  vc_priority_donation: refused(0, ""),
  vc_shuffle_requests: refused(0, ""),
  hold_switch_for_packet: refused(0, ""),
  input_speedup: refused(1, ""),
  output_speedup: refused(1, ""),
  routing_delay: modelled(1, ""),
  vc_alloc_delay: refused(1, ""),
  sw_alloc_delay: refused(1, ""),
  st_prepare_delay: refused(0, ""),
  st_final_delay: refused(1, ""),
  vct: refused(0, ""),
  vc_allocator: modelled("islip", ""),
  sw_allocator: modelled("islip", ""),
  arb_type: refused("round_robin", ""),
  alloc_iters: modelled(1, ""),
};

export function routerFields(config: Config): ExperimentInput {
  const allocator = (key: string): "islip" | "separable" =>
    config.choice(key, ["islip", "separable_input_first"]) === "islip" ? "islip" : "separable";
  return {
    vcs: config.integer("num_vcs", 1),
    bufferFlits: config.integer("vc_buf_size", 1),
    routingDelay: config.integer("routing_delay", 0),
    creditDelay: config.integer("credit_delay", 0),
    waitForTailCredit: config.flag("wait_for_tail_credit"),
    vcAllocator: allocator("vc_allocator"),
    switchAllocator: allocator("sw_allocator"),
    allocatorIterations: config.integer("alloc_iters", 1),
  };
}
