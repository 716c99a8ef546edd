import { expect, test } from "vitest";
import { run } from "../../index.js";
import { createPattern } from "../../network/index.js";
import { figureRows } from "../../reports/text/run-report.js";
import { createTopology } from "../../topology/index.js";
import { packets } from "../helpers.js";

const pattern = (network, spec, seed = 1) => createPattern(spec, createTopology(network), seed);

test.each([
  ["transpose", "mesh", 0b001_110, 0b110_001],
  ["transpose", "mesh:k=6", 1 * 6 + 4, 4 * 6 + 1],
  ["bitcomp", "mesh", 0b001_110, 0b110_001],
  ["bit-reverse", "mesh", 0b001_011, 0b110_100],
  ["shuffle", "mesh", 0b100_110, 0b001_101],
  ["tornado", "torus", 6 * 8 + 1, 1 * 8 + 4],
  ["tornado", "ring:k=5", 4, 1],
  ["neighbor", "mesh:k0=4,k1=3", 2 * 4 + 1, 0 * 4 + 2],
])("%s on %s sends from %d to %d", (name, network, source, destination) => {
  expect(pattern(network, { pattern: name })(source, 0.5)).toBe(destination);
});

test("a random permutation uses each terminal once, and depends on the seed", () => {
  const order = (seed) =>
    Array.from({ length: 64 }, (_, source) =>
      pattern("mesh", { pattern: "randperm" }, seed)(source, 0),
    );
  expect(order(1).toSorted((a, b) => a - b)).toEqual([...Array(64).keys()]);
  expect(order(2)).not.toEqual(order(1));
});

test("a hot terminal gets its fraction, and its share of the rest", () => {
  const draw = pattern("mesh:k=2", { pattern: "hot-spot", terminals: [2], fraction: 0.2 });
  const counts = [0, 0, 0, 0];
  for (let at = 0; at < 100; at++) counts[draw(0, (at + 0.5) / 100)]++;
  expect(counts).toEqual([20, 20, 40, 20]);
});

test.each([0.02, 0.04, 0.08])(
  "at load %d, the packets measured follow load × terminals × cycles ÷ flits",
  (load) => {
    const expected = (load * 16 * 10_000) / 4;
    const result = run({ network: "mesh:k=4", load });
    expect(Math.abs(result.packets.measured - expected)).toBeLessThan(3 * Math.sqrt(expected));
    expect(result.acceptedLoad).toBeCloseTo((4 * result.packets.measured) / (16 * 10_000), 3);
  },
);

test("every figure of a run's report has its unit", () => {
  const rows = figureRows(run({ network: "mesh:k=4", load: 0.04, cycles: 1000 }));
  // A row that is new must be given its unit here.
  expect(Object.fromEntries(rows)).toEqual({
    "Offered load": "0.0400 flits/terminal/cycle",
    "Accepted load": expect.stringMatching(/^[\d.]+ flits\/terminal\/cycle/),
    "Mean latency": expect.stringMatching(/^[\d.]+ cycles/),
    "": expect.stringMatching(/^[\d.]+ cycles queueing/),
    Percentiles: expect.stringMatching(/\d cycles$/),
    "Mean hops": expect.stringMatching(/^[\d.]+ channels/),
    Packets: expect.stringMatching(/^\d+ created = \d+ delivered/),
    Bottleneck: expect.stringMatching(/[\d.]+% busy/),
  });
});

test("at load 1 with one-flit packets, each terminal creates one in every cycle", () => {
  const { packets, cycles } = run({ network: "mesh:k=2", load: 1, packetFlits: 1, cycles: 100 });
  expect(packets.created).toBe(4 * cycles);
});

test("one seed gives one result, and another gives another", () => {
  const at = (seed) => run({ network: "mesh:k=4", load: 0.1, cycles: 1000, seed });
  expect(at(5)).toEqual(at(5));
  expect(at(5).experiment.seed).toBe(5);
  expect(at(6).meanLatency).not.toBe(at(5).meanLatency);
});

test("queueing at the source is told from time in the network", () => {
  // Three 4-flit packets leave one terminal 4 cycles apart, and each then takes 2 × 5 + 2 + 3 cycles.
  const { latency } = run({
    network: "mesh:k=2",
    routingDelay: 1,
    traffic: packets([0, 0, 1], [0, 0, 1], [0, 0, 1]),
  });
  expect(latency).toMatchObject({
    mean: 19,
    sourceQueueing: 4,
    network: 15,
    min: 15,
    p50: 19,
    p99: 23,
    max: 23,
    interval95: null,
  });
});

test("the interval is Student's t on the batches' means", () => {
  // Two batches, of latencies 15 and 20: a standard error of 2.5, with one degree of freedom.
  const { latency } = run({
    network: "mesh:k=2",
    routingDelay: 1,
    traffic: packets([0, 0, 1], [99, 0, 3]),
  });
  expect(latency.interval95).toBeCloseTo(12.706 * 2.5);
});

test("the bottleneck is the busiest channel or handler", () => {
  // Under transpose, 7 sources share the last channel of a corner's row.
  const { bottleneck } = run({ network: "mesh", traffic: "transpose", load: 0.1, routingDelay: 1 });
  expect([
    [1, 1],
    [62, 0],
    [0, 2],
    [63, 3],
  ]).toContainEqual([bottleneck.router, bottleneck.port]);
  expect(bottleneck.utilisation).toBeCloseTo(0.7, 1);
  const slow = run({ network: "mesh:k=4", load: 0.1, cycles: 1000 });
  expect([slow.bottleneck.kind, slow.notes.join()]).toEqual([
    "handler",
    expect.stringContaining("--routing-delay 1"),
  ]);
});

test.each([
  // The bisection allows 0.5, and transpose 1/7. The middle of a column takes 2 packets for each one
  // offered, at 7 instructions each when they go south or arrive: 4 flits ÷ 14 cycles.
  [{ routingDelay: 1 }, 0.17],
  [{ routingDelay: 1, traffic: "transpose" }, 0.048],
  [{}, 0.095],
])("with no load and %j, the load is a third of the bound: %d", (settings, load) => {
  expect(run({ network: "mesh", cycles: 100, ...settings })).toMatchObject({
    offeredLoad: load,
    notes: expect.arrayContaining([expect.stringContaining("No load was given")]),
  });
});

test.each([
  { routingDelay: 60 },
  { bufferFlits: 1, vcs: 1, routingDelay: 1 },
  { linkLatency: 40, routingDelay: 1 },
])("the default load does not saturate a mesh with %j", (settings) => {
  expect(run({ network: "mesh:k=4", ...settings }).status).toBe("ok");
});

test.each(["uniform", "transpose", "tornado", "bit-reverse", "hot-spot"])(
  "%s traffic moves between networks of 16 terminals with no other change",
  (traffic) => {
    const settings = { traffic, load: 0.05, warmup: 0, cycles: 1000 };
    const results = ["mesh:k=4", "fat-tree:k=2,n=4", "mesh:n=3,k0=4,k1=2,k2=2"].map((network) =>
      run({ network, ...settings }),
    );
    expect(results.map(({ status }) => status)).toEqual(["ok", "ok", "ok"]);
    expect(new Set(results.map(({ packets }) => packets.measured)).size).toBe(1);
  },
);
