import { expect, test } from "vitest";
import { readBookSim } from "../../experiments/index.js";
import { route, run } from "../../index.js";

const MESH = `topology = mesh; k = 4; n = 2; routing_function = dor; num_vcs = 4; packet_size = 4;
vc_allocator = separable_input_first; sw_allocator = separable_input_first;`;

const read = (keys) => readBookSim(MESH, "mesh.cfg", { overrides: keys.split(" ") });

// Measured with BookSim2, commit 28f43299, on that mesh with these keys. After a middle load come: the least latency of
// a route of two hops in a nearly empty network; the mean latency of uniform traffic at that load, over 21,000
// cycles; and the flits accepted at a load of 1, over 6,000.
// prettier-ignore
const MEASURED = [
  ["routing_delay=0", 0.4, 17, 24.07, 0.765],
  ["input_speedup=2", 0.4, 20, 26.41, 0.857],
  ["output_speedup=2", 0.4, 20, 26.64, 0.862],
  ["internal_speedup=1.7", 0.4, 14, 20.92, 0.919],
  ["internal_speedup=2.0", 0.4, 14, 18.94, 0.922],
  ["speculative=1", 0.4, 17, 23.93, 0.761],
  ["speculative=1 routing_delay=0 sw_allocator=islip", 0.4, 14, 21.15, 0.753],
  ["hold_switch_for_packet=1", 0.4, 20, 26.41, 0.804],
  ["routing_delay=3", 0.4, 26, 37.22, 0.749],
  ["st_prepare_delay=1 st_final_delay=2", 0.4, 28, 39.20, 0.754],
  ["internal_speedup=1.5 routing_delay=3 st_final_delay=2", 0.4, 26, 36.55, 0.903],
  ["credit_delay=4 vc_buf_size=2", 0.2, 27, 35.64, 0.394],
  ["vc_allocator=separable_output_first sw_allocator=separable_output_first", 0.4, 20, 27.30, 0.749],
  ["vc_allocator=wavefront sw_allocator=wavefront", 0.4, 20, 27.40, 0.783],
  ["vc_allocator=pim sw_allocator=pim", 0.4, 20, 28.12, 0.660],
  ["vc_allocator=pim(3) sw_allocator=pim(3)", 0.4, 20, 27.40, 0.781],
  ["vc_allocator=max_size sw_allocator=max_size", 0.4, 20, 27.70, 0.796],
  ["vc_allocator=loa sw_allocator=loa", 0.4, 20, 27.43, 0.733],
  ["vc_allocator=select sw_allocator=select speculative=1", 0.4, 17, 23.81, 0.752],
  ["vc_allocator=islip sw_allocator=islip(3)", 0.4, 20, 27.05, 0.806],
  ["speculative=1 sw_allocator=wavefront input_speedup=2 output_speedup=2 internal_speedup=1.3 hold_switch_for_packet=1", 0.4, 14, 20.32, 0.926],
];

test.each(MEASURED)("%s is timed as in BookSim2", (keys, load, unloaded, latency, throughput) => {
  const { fields } = read(keys);
  // At a fractional speedup, latency depends on the cycle of creation.
  const alone = Array.from({ length: 10 }, (_, at) => ({
    cycle: 101 * at,
    source: 5,
    destination: 10,
  }));
  const once = { ...fields, load: undefined, warmup: undefined, cycles: undefined };
  expect(run({ ...once, traffic: { packets: alone } }).latency.min).toBe(unloaded);
  const { meanLatency } = run({ ...fields, load, warmup: 200, cycles: 8000 });
  expect(Math.abs(meanLatency / latency - 1)).toBeLessThan(0.02);
  const { acceptedLoad } = run({ ...fields, load: 1, warmup: 500, cycles: 2500 });
  expect(Math.abs(acceptedLoad / throughput - 1)).toBeLessThan(0.05);
});

test("route gives BookSim2's latency for a crossbar that is not pipelined", () => {
  expect(route(read("st_final_delay=3").fields, 5, 10).latency).toBe(28);
});

test.each([
  ["buf_size=18", { bufferFlits: 4 }],
  ["vc_allocator=pim(3)", { vcAllocator: "pim", allocatorIterations: 3 }],
  [
    "vc_allocator=islip sw_allocator=islip(2)",
    { allocatorIterations: 2, vcAllocatorIterations: 1 },
  ],
  [
    "sw_allocator=separable_output_first(round_robin)",
    { switchAllocator: "separable-output-first" },
  ],
])("%s becomes %j", (keys, fields) => {
  expect(read(keys).fields).toMatchObject(fields);
});

test.each(["alloc_iters=4", "arb_type=matrix", "spec_check_cred=0", "max_held_slots=2", "vct=1"])(
  "%s changes nothing in BookSim2, and is noted",
  (key) => {
    const { fields, notes } = read(`sw_allocator=islip ${key}`);
    expect(fields).toEqual(read("sw_allocator=islip").fields);
    expect(notes).toEqual([expect.stringContaining(key.replace("=", " = "))]);
  },
);

test.each([
  "sw_alloc_delay=2",
  "vc_alloc_delay=2",
  "internal_speedup=0.5",
  "st_final_delay=0",
  "buf_size=3",
  "sw_allocator=islip(0)",
  "sw_allocator=islip(1.5)",
  "sw_allocator=islip(2)x",
  "sw_allocator=select(2)",
  "sw_allocator=separable_input_first(tree(2,matrix))",
  "vc_allocator=piggyback",
  "output_buffer_size=0",
  "spec_sw_allocator=fastest speculative=1",
])("%s is refused by name", (keys) => {
  expect(() => read(keys)).toThrow(keys.split(" ")[0].replace("=", " = "));
});
