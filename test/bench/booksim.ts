import { scratchFile, timed } from "./measure.js";

/** A file that both programs read: a k×k mesh under uniform traffic, unless `overrides` say otherwise. */
export function configuration({ k, load, period }, overrides = {}) {
  const settings = {
    topology: "mesh",
    k,
    n: 2,
    routing_function: "dor",
    use_noc_latency: 0,
    num_vcs: 4,
    vc_buf_size: 8,
    wait_for_tail_credit: 0,
    vc_allocator: "separable_input_first",
    sw_allocator: "separable_input_first",
    credit_delay: 0,
    routing_delay: 1,
    vc_alloc_delay: 1,
    sw_alloc_delay: 1,
    st_final_delay: 1,
    traffic: "uniform",
    packet_size: 4,
    injection_rate_uses_flits: 1,
    injection_rate: load,
    sim_type: "latency",
    warmup_periods: 1,
    sample_period: period,
    ...overrides,
  };
  const text = Object.entries(settings).map(([key, value]) => `${key} = ${value};\n`);
  return scratchFile("network.cfg", text.join(""));
}

/** Times BookSim2 on such a file. */
export function booksim(binary, network, overrides = {}) {
  const { seconds, stdout } = timed(binary, [configuration(network, overrides)]);
  const cycles = /Time taken is (\d+) cycles/.exec(stdout)?.[1];
  const latency = [...stdout.matchAll(/Packet latency average = ([\d.]+)/g)].at(-1)?.[1];
  if (!latency)
    throw new Error(`${binary} did not print BookSim2's results:\n${stdout.slice(-500)}`);
  return { seconds, cycles: Number(cycles), latency: Number(latency) };
}

export const BOOKSIM_HINT = "Set BOOKSIM to the path of a BookSim2 binary to compare with it.";
