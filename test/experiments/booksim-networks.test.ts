/** The figures are BookSim2's (commit 28f43299), with one hop taken off. */
import { describe, expect, test } from "vitest";
import { readBookSim } from "../../experiments/index.js";
import { run } from "../../index.js";
import { BOOKSIM } from "../network/booksim-results.js";

/** Four virtual channels of 8 flits, separable allocators, and 4-flit packets at a load given in flits. */
const ROUTERS = `num_vcs = 4; vc_allocator = separable_input_first; sw_allocator = separable_input_first;
packet_size = 4; injection_rate_uses_flits = 1; warmup_periods = 1; sample_period = 3000;`;

function read(topology, routing, settings = "") {
  const lines = settings
    .split(" ")
    .filter(Boolean)
    .map((setting) => `${setting};`);
  const text = [`topology = ${topology};`, `routing_function = ${routing};`, ROUTERS, ...lines];
  return readBookSim(text.join("\n"), "test.cfg");
}

const error = (ours, theirs) => Math.abs(ours / theirs - 1);
const known = (name) => BOOKSIM.find((each) => each.name === name);

describe.each([
  {
    name: "torus-uniform",
    file: ["torus", "dim_order", "use_noc_latency=0"],
    points: [
      [0.02, 30.16, 3.999],
      [0.2, 32.3, 3.988],
      [0.38, 37.09, 3.99],
    ],
    overload: 0.5108,
  },
  {
    name: "butterfly-uniform",
    file: ["fly", "dest_tag", "k=4 n=3"],
    points: [
      [0.02, 20.19, 2],
      [0.26, 23.58, 2],
      [0.49, 33.44, 2],
    ],
    overload: 0.6551,
  },
  {
    name: "fattree-uniform",
    file: ["fattree", "nca", "k=4 n=3"],
    points: [
      [0.02, 27.02, 3.365],
      [0.27, 30.83, 3.376],
      [0.52, 42.39, 3.375],
    ],
    overload: 0.6873,
  },
  { ...known("hypercube-uniform"), file: ["mesh", "dor", "k=2 n=6"] },
])("$name", ({ file: [topology, routing, settings], points, overload }) => {
  const at = (load, cycles = 7000) =>
    run({ ...read(topology, routing, settings).fields, load, warmup: 1500, cycles });

  test.each(points.map((point, index) => [...point, index < 2 ? 0.02 : 0.05]))(
    "at load %d, the latency is BookSim2's %d",
    (load, latency, hops, tolerance) => {
      const { meanLatency, meanHops } = at(load);
      expect(error(meanLatency, latency)).toBeLessThan(tolerance);
      expect(error(meanHops, hops)).toBeLessThan(0.02);
    },
  );

  test("under overload, the throughput is BookSim2's", () => {
    const { status, acceptedLoad } = at(1, 3000);
    expect(status).toBe("saturated");
    expect(error(acceptedLoad, overload)).toBeLessThan(0.05);
  });
});

// test/network/booksim.test.ts holds these experiments to their figures.
test.each([
  ["mesh-uniform", ""],
  ["mesh-one-vc", "num_vcs=1"],
  ["mesh-single-flit", "packet_size=1"],
  ["mesh-transpose", "traffic=transpose"],
  [
    "mesh-islip-tail-credit",
    "vc_allocator=islip sw_allocator=islip wait_for_tail_credit=1 credit_delay=2",
  ],
])("%s reads as the experiment whose figures are BookSim2's", (name, settings) => {
  const brief = { load: 0.1, seed: 1, warmup: 100, cycles: 300 };
  const { meanLatency, packets } = run({ ...known(name).settings, routingDelay: 1, ...brief });
  expect(run({ ...read("mesh", "dor", settings).fields, ...brief })).toMatchObject({
    meanLatency,
    packets,
  });
});

const CHIP = "k=4 c=4 xr=2 yr=2 x=4 y=4";

test.each([
  ["mesh", "xy_yx", "k=4", 0.4, 27.92, 2.49],
  ["mesh", "adaptive_xy_yx", "k=4 traffic=transpose", 0.4, 24.74, 2.496],
  ["mesh", "romm", "k=4", 0.3, 25.98, 2.52],
  ["mesh", "valiant", "k=4", 0.2, 40.0, 4.997],
  ["mesh", "min_adapt", "k=4 num_vcs=2", 0.4, 27.53, 2.506],
  ["mesh", "planar_adapt", "k=4", 0.4, 27.51, 2.507],
  ["torus", "dim_order", "k=2 n=4", 0.5, 27.23, 1.998],
  ["torus", "dim_order_bal", "k=5", 0.4, 28.68, 2.402],
  ["torus", "min_adapt", "k=6", 0.35, 32.55, 3.008],
  ["cmesh", "dor", CHIP, 0.12, 26.74, 2.134],
  ["cmesh", "dor_no_express", `${CHIP} traffic=bitcomp`, 0.06, 37.57, 4.027],
  ["cmesh", "xy_yx", CHIP, 0.12, 26.7, 2.129],
  ["cmesh", "xy_yx_no_express", `${CHIP} use_noc_latency=0`, 0.1, 25.94, 2.518],
  ["flatfly", "ran_min", "k=2 c=16 xr=4 yr=4 x=2 y=2", 0.05, 22.41, 1.001],
  ["flatfly", "xyyx", CHIP, 0.3, 25.59, 1.501],
  ["flatfly", "adaptive_xyyx", `${CHIP} traffic=transpose`, 0.3, 26.68, 1.499],
  ["flatfly", "valiant", CHIP, 0.2, 35.82, 2.745],
  ["flatfly", "ugal", CHIP, 0.3, 26.83, 1.667],
  ["fattree", "anca", "k=3 n=3", 0.4, 31.76, 3.124],
  ["dragonflynew", "min", "k=2 n=1 vc_buf_size=64 num_vcs=2", 0.15, 124.63, 2.306],
  ["dragonflynew", "ugal", "k=2 n=1 vc_buf_size=256 num_vcs=3", 0.3, 148.05, 2.705],
])(
  "%s with %s and %s, at load %d, has BookSim2's latency",
  (topology, routing, settings, load, latency, hops) => {
    const { fields } = read(topology, routing, settings);
    const { meanLatency, meanHops } = run({ ...fields, load, warmup: 1000, cycles: 4000 });
    expect(error(meanLatency, latency)).toBeLessThan(0.03);
    expect(error(meanHops, hops)).toBeLessThan(0.03);
  },
);

test.each([
  ["torus", "dim_order", "", { network: "torus:k=8,n=2", linkLatency: 2 }],
  ["dragonflynew", "min", "k=4 n=1", { network: "dragonfly:k=4", vcs: 4, classVcs: "0,1" }],
  ["mesh", "min_adapt", "num_vcs=8", { program: "booksim-mesh-min-adapt", classVcs: "1:v,0" }],
  ["single", "single", "in_ports=7 out_ports=7", { network: "single:k=7" }],
])("%s with %s and '%s' becomes %j", (topology, routing, settings, fields) => {
  expect(read(topology, routing, settings).fields).toMatchObject(fields);
});

test.each([
  ["mesh", "valiant", "", /test.cfg:2: .* may deadlock/],
  ["mesh", "min_adapt", "", /routes in dimension order/],
  ["mesh", "dor", "c=4", /c = 4: it has no effect/],
  ["torus", "valiant", "num_vcs=6", /num_vcs = 6: .* share some, .* may deadlock/],
])("%s with %s and '%s' has a note", (topology, routing, settings, note) => {
  expect(read(topology, routing, settings).notes.join("\n")).toMatch(note);
});

test.each([
  ["kncube", "nca", "", /test.cfg:1: topology = kncube: .*Valid: mesh, torus/],
  ["torus", "chaos", "", /test.cfg:2: routing_function = chaos: .*Valid: dim_order, dim_order_bal/],
  ["torus", "dim_order", "num_vcs=1", /num_vcs = 1: .* at least 2/],
  ["mesh", "min_adapt", "use_read_write=1 num_vcs=16", /read_reply_begin_vc = 8 .* begins at 0/],
  ["dragonflynew", "ugal", "k=2 n=1 num_vcs=2", /at least 3/],
  ["dragonflynew", "min", "k=2", /n = 2 \(the default\): .* must be 1/],
  ["cmesh", "dor", "k=4", /c = 1 \(the default\): .* must be 4/],
  ["cmesh", "xy_yx", `${CHIP} k=8`, /k = 8: .* 2 or 4/],
  ["flatfly", "ran_min", "c=4", /c = 4: .* must be 1/],
  ["mesh", "dor", "k=2000", /test.cfg:1: .* limit of 1,048,576/],
  ["mesh", "dor", "link_failures=2", /link_failures = 2: .*not modelled/],
  ["mesh", "dor", "subnets=2", /subnets = 2: .*not modelled/],
])("%s with %s and '%s' is refused", (topology, routing, settings, message) => {
  expect(() => read(topology, routing, settings)).toThrow(message);
});
