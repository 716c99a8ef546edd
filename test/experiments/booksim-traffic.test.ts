/** The figures are from BookSim2, commit 28f43299, on the 4×4 mesh below, over three periods. */
import { expect, test } from "vitest";
import { readBookSim } from "../../experiments/index.js";
import { run } from "../../index.js";

const MESH = `topology = mesh; k = 4; n = 2; routing_function = dor; num_vcs = 4; vc_buf_size = 8;
vc_allocator = separable_input_first; sw_allocator = separable_input_first;
sample_period = 10000; warmup_periods = 1; max_samples = 4; injection_rate = 0.05; packet_size = 4;`;

const read = (keys) => readBookSim(MESH, "mesh.cfg", { overrides: keys.split(" ") });
const ranges = (requests, replies) =>
  ["read", "write"]
    .flatMap((kind) =>
      Object.entries({ request: requests, reply: replies }).map(
        ([side, [first, last]]) =>
          `${kind}_${side}_begin_vc=${first} ${kind}_${side}_end_vc=${last}`,
      ),
    )
    .join(" ");
const REPLIES = "use_read_write=1 read_reply_size=5 write_request_size=5";
const APART = `${REPLIES} ${ranges([0, 1], [2, 3])}`;
const SHARED = `${REPLIES} ${ranges([0, 3], [0, 3])}`;

test.each([
  ["traffic=diagonal", 13.93, 0.2005],
  ["traffic=asymmetric", 16.08, 0.2006],
  ["traffic=taper64 k=8 sample_period=2000", 31.28, 0.2001],
  ["traffic=bad_dragon(2)", 28.6, 0.2005],
  ["traffic=badperm_yarc", 26.18, 0.2005],
  ["traffic=background({{0,5,6}})", 24.68, 0.2005],
  ["traffic=hotspot({{0,5,10},{1,2,3}}) injection_rate=0.015", 23.19, 0.0596],
  ["traffic=hotspot injection_rate=0.008 sample_period=50000", 26.17, 0.0321],
  ["traffic=randperm perm_seed=77", 20.34, 0.2005],
  ["traffic=tornado({8,1,1})", 26.83, 0.2005],
  ["traffic=neighbor({2,2,2})", 25.35, 0.2005],
  [
    "packet_size={{1,9}} packet_size_rate={{3,1}} injection_rate=0.3 injection_rate_uses_flits=1",
    24.98,
    0.3015,
  ],
  ["injection_process=on_off burst_alpha=0.02 burst_beta=0.06", 26.8, 0.1952],
  ["injection_process=on_off burst_alpha=-1.0 burst_beta=0.1 burst_r1=0.5", 37.15, 0.2043],
  ["injection_process=on_off({0.01,-1.0,0.2})", 27.92, 0.1953],
  [
    "include_queuing=0 vc_buf_size=4 packet_size=8 injection_rate=0.06 vc_allocator=islip sw_allocator=islip",
    38.1,
    0.478,
  ],
  ["traffic=bad_dragon packet_size=1 injection_rate=0.1 sample_period=2000", 19.8, 0.0992],
  ["traffic=randperm(-5) packet_size=1 injection_rate=0.1 sample_period=2000", 20.2, 0.0992],
  [`${APART} injection_rate=0.08`, 29.29, 0.479],
  [`${SHARED} injection_rate=0.08`, 29.07, 0.479],
  [
    `${REPLIES} num_vcs=16 write_fraction=0.2 injection_rate=0.4 injection_rate_uses_flits=1`,
    26.59,
    0.3992,
  ],
])("latency is within 3% of BookSim2's, and load within 5%: %s", (keys, latency, accepted) => {
  const result = run({ ...read(keys).fields, warmup: 1000 });
  expect(Math.abs(result.meanLatency / latency - 1)).toBeLessThan(0.03);
  expect(Math.abs(result.acceptedLoad / accepted - 1)).toBeLessThan(0.05);
});

const CLASSES =
  `classes=2 traffic={uniform,tornado} packet_size={1,8} injection_rate={0.2,0.04} vc_buf_size=4
vc_allocator=islip sw_allocator=islip sample_period=3000`.replace("\n", " ");
const BY_CLASS = "priority=class class_priority={0,1} sw_allocator=separable_input_first";

test.each([
  ["priority=none", "meanLatency", [20.76, 43.06]],
  [BY_CLASS, "meanLatency", [31.37, 41.22]],
  ["include_queuing=0", "meanLatency", [20.71, 36.01]],
  ["injection_rate={0.5,0.2}", "acceptedLoad", [0.493, 0.272]],
])("with two classes and %s, each has BookSim2's %s", (keys, figure, expected) => {
  const { flows } = run(read(`${CLASSES} ${keys}`).fields);
  expected.forEach((value, at) =>
    expect(Math.abs(flows[at][figure] / value - 1)).toBeLessThan(0.05),
  );
});

test.each([
  ["batch_size=20 max_outstanding_requests=1 traffic=bitcomp", 824, 0],
  ["batch_size=500", 3002, 0.05],
  ["batch_size=200 max_outstanding_requests=2 batch_count=3", 2907, 0.03],
  [`batch_size=500 max_outstanding_requests=4 ${APART}`, 3850, 0.03],
])("a batch takes as long as in BookSim2: %s", (keys, cycles, tolerance) => {
  const { batchCycles } = run(read(`sim_type=batch ${keys}`).fields);
  const mean = batchCycles.reduce((a, b) => a + b) / batchCycles.length;
  expect(Math.abs(mean / cycles - 1)).toBeLessThanOrEqual(tolerance);
});

test.each([
  ["injection_rate=0.5", /2 flits a cycle.*overloaded/, { traffic: { rate: 0.5 } }],
  ["injection_process=on_off({-1.0,0.5,0.06})", /creates 0.04 packets a cycle/, { load: 0.16 }],
  ["injection_process=on_off({0.5,-1.0,0.3})", /creates 0.1 packets a cycle/, { load: 0.4 }],
  ["injection_process=on_off({0.5,-1.0,0.02})", /creates 0.02 packets a cycle/, { load: 0.08 }],
  ["packet_size={2,8}", /only 2 is used/, { packetFlits: 2 }],
  ["traffic=hotspot({3,9})", /second argument is a rate/, { traffic: { terminals: [3] } }],
  ["max_outstanding_requests=4", /no effect/, { traffic: "uniform" }],
  [`${APART} num_vcs=16`, /packet_size.*no effect/, { vcs: 16 }],
])("a note says what became of %s", (keys, note, fields) => {
  expect(read(keys).notes).toEqual(expect.arrayContaining([expect.stringMatching(note)]));
  expect(read(keys).fields).toMatchObject(fields);
});

test.each([
  ["classes=2 use_read_write={0,1} num_vcs=16", /replies are modelled only with one class/],
  ["classes=2 packet_size={1,{2,3}}", /several sizes in a class are modelled only/],
  ["classes=2 injection_process={bernoulli,on_off}", /processes other than bernoulli/],
  ["classes=2 sim_type=batch", /batches are modelled only/],
  ["priority=oldest", /priority = oldest/],
  ["classes=3 measure_stats={1,0}", /cannot leave out class 1 or 2/],
  ["measure_stats={0,1}", /would then give no figures/],
  ["traffic=unifrom", /did you mean "uniform"/],
  ["injection_process=on_off burst_r1=0.5", /exactly one/],
  ["use_read_write=1", /read_request_end_vc = 5 \(the default\): there are 4 virtual channels/],
])("%s is refused by name", (keys, message) => {
  expect(() => read(keys)).toThrow(message);
});
