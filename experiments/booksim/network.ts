/** BookSim2's topologies and routing functions. */
import type { ExperimentInput } from "../experiment.js";
import type { Host } from "../firmware.js";
import { anynetFields } from "./anynet.js";
import { type Config, type Keys, modelled, refused } from "./config.js";

export const NETWORK_KEYS: Keys = {
  topology: modelled("torus", ""),
  k: modelled(8, ""),
  n: modelled(2, ""),
  c: refused(1, ""),
  routing_function: modelled("none", ""),
  use_noc_latency: modelled(1, ""),
  x: refused(8, ""),
  y: refused(8, ""),
  xr: refused(1, ""),
  yr: refused(1, ""),
  link_failures: refused(0, ""),
  fail_seed: refused(0, ""),
  in_ports: refused(5, ""),
  out_ports: refused(5, ""),
  subnets: refused(1, ""),
  network_file: modelled("", ""),
};

export function networkFields(config: Config, host: Host): ExperimentInput {
  if (config.choice("topology", ["mesh", "anynet"]) === "anynet") return anynetFields(config, host);
  config.choice("routing_function", ["dor", "dim_order"]);
  config.flag("use_noc_latency");
  return { network: `mesh:k=${config.integer("k", 2)},n=${config.integer("n", 1)}` };
}
