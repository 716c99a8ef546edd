import { expect, test } from "vitest";
import { planFrom, parseValues } from "../../apps/cli/sweep/axes.js";
import { searchLoads } from "../../experiments/sweep/load-search.js";
import { limitsOfRows } from "../../experiments/sweep/summary.js";
import { run, sweep } from "../../index.js";
import { interval95 } from "../../network/index.js";

const small = { network: "mesh:k=3", routingDelay: 1, warmup: 100, cycles: 500 };

test.each([
  [0.3, 0.4],
  [0.3, 0.05],
  [0.011, 1],
  [0.97, 0.5],
])(
  "a network that carries %d is found to, from a guess of %d, with most points in the top third",
  async (limit, guess) => {
    const loads = [];
    await searchLoads({ ceiling: guess }, async (load) => {
      loads.push(load);
      return { offeredLoad: load, status: load <= limit ? "ok" : "saturated" };
    });
    const carried = loads.filter((load) => load <= limit);
    expect(Math.max(...carried)).toBeGreaterThan(0.97 * limit);
    expect(Math.min(...carried)).toBeLessThan(0.1 * limit);
    expect(carried.filter((load) => load > 0.66 * limit).length).toBeGreaterThanOrEqual(4);
    expect(new Set(loads).size).toBe(loads.length);
    expect(loads.length).toBeLessThan(28);
  },
);

test("a network that collapses is given the load that it carries in long runs", async () => {
  const rows = new Map();
  await searchLoads({ ceiling: 0.6, hasEffort: true }, async (offeredLoad, trial) => {
    const isCarried = offeredLoad <= (trial === "endurance" ? 0.4 : 0.5);
    const found = isCarried ? ["ok", offeredLoad] : ["saturated", 0.2];
    rows.set(offeredLoad, row(offeredLoad, found[0], { acceptedLoad: found[1] }));
    return rows.get(offeredLoad);
  });
  const inOrder = [...rows.values()].sort((a, b) => a.offeredLoad - b.offeredLoad);
  expect(Math.abs(limitsOfRows(inOrder).saturation.load / 0.4 - 1)).toBeLessThan(0.02);
});

test("the search ends on a network that carries everything, and on one that carries nothing", async () => {
  for (const status of ["ok", "deadlocked", "faulted"]) {
    const loads = [];
    await searchLoads(
      { ceiling: 0.5 },
      async (load) => (loads.push(load), { offeredLoad: load, status }),
    );
    expect(loads.includes(1)).toBe(status === "ok");
    expect(loads.length).toBeLessThan(30);
  }
});

test("each point is what run gives, and a curve has the mean over its seeds", async () => {
  const experiments = [1, 2, 3].map((seed) => ({ ...small, seed }));
  const { points, curves } = await sweep({
    curves: [{ label: "a", experiments }],
    loads: [0.2, 0.1],
  });
  const runs = [0.1, 0.2].flatMap((load) =>
    experiments.map((experiment) => run({ ...experiment, load })),
  );
  expect(points).toMatchObject(runs);
  const [a, b, c] = runs.map(({ meanLatency }) => meanLatency);
  const mean = (a + b + c) / 3;
  const deviation = Math.sqrt(((a - mean) ** 2 + (b - mean) ** 2 + (c - mean) ** 2) / 2);
  expect(curves[0].rows[0].meanLatency).toBeCloseTo(mean, 9);
  expect(curves[0].rows[0].latencyInterval95).toBeCloseTo((4.303 * deviation) / Math.sqrt(3), 6);
});

test.each([
  [11, 2.228],
  [31, 2.042],
])("the interval of %d values has Student's %d", (count, quantile) => {
  const values = [0, ...Array.from({ length: count - 1 }, (_, at) => (at % 2 ? 1 : -1))];
  expect(interval95(values) * Math.sqrt(count)).toBeCloseTo(quantile, 2);
});

test("one point that fails does not lose the others", async () => {
  const runPoint = async (experiment) =>
    experiment.load === 0.2 ? Promise.reject(new Error("out of memory")) : run(experiment);
  const { points, errors } = await sweep(
    { curves: [{ label: "a", experiments: [small] }], loads: [0.1, 0.2, 0.3] },
    { runPoint },
  );
  expect(points.map(({ offeredLoad }) => offeredLoad)).toEqual([0.1, 0.3]);
  expect(errors).toEqual([{ curve: 0, load: 0.2, message: "out of memory" }]);
});

test.each([
  ["0.05:0.2:0.05", [0.05, 0.1, 0.15, 0.2]],
  ["1:3,7", [1, 2, 3, 7]],
  ["firmware, 1", ["firmware", 1]],
  ["mesh:k=4,n=3,torus", ["mesh:k=4,n=3", "torus"]],
])("the values of %s", (text, values) => {
  expect(parseValues("--vary", text, true)).toEqual(values);
});

test("a seed that is listed twice is run once, and so does not narrow the interval", () => {
  const [{ experiments }] = planFrom(["mesh:k=2"], { loads: "0.1", seeds: "1:3,2" }).curves;
  expect(experiments.map(({ seed }) => seed)).toEqual([1, 2, 3]);
});

const row = (offeredLoad, status, more = {}) => ({
  offeredLoad,
  status,
  meanLatency: null,
  ...more,
});
const RISING = { mayBeSaturated: true };

test.each([
  [
    "is midway between a level backlog and a rising one",
    [
      row(0.3, "ok"),
      row(0.34, "inconclusive"),
      row(0.36, "inconclusive", RISING),
      row(0.4, "saturated"),
    ],
    { load: 0.35, low: 0.3, high: 0.4 },
  ],
  [
    "is what an overloaded run accepts, if the loads are far apart",
    [row(0.1, "ok"), row(0.9, "saturated", { acceptedLoad: 0.7 })],
    { load: 0.7, low: 0.1, high: 0.9 },
  ],
  [
    "is below an exact bound",
    [row(0.3, "ok"), row(0.5, "saturated", { loadBound: 0.32 })],
    { load: 0.31, low: 0.3, high: 0.32 },
  ],
  [
    "takes nothing from a run that has few samples",
    [
      row(0.01, "inconclusive", { isTooShort: true }),
      row(0.2, "ok"),
      row(0.28, "inconclusive", { isTooShort: true }),
      row(0.3, "saturated"),
    ],
    { load: 0.25, low: 0.2, high: 0.3 },
  ],
  [
    "is unknown while no load seems too much",
    [row(0.1, "ok"), row(0.2, "inconclusive", { loadBound: 0.9 })],
    { load: null, low: 0.1, high: null },
  ],
  [
    "is unknown if nothing is carried",
    [row(0.1, "saturated")],
    { load: null, low: null, high: 0.1 },
  ],
  [
    "is not where it deadlocks",
    [row(0.1, "ok"), row(0.2, "deadlocked")],
    { load: null, low: 0.1, high: null },
  ],
])("a curve's saturation %s", (_, rows, saturation) => {
  expect(limitsOfRows(rows).saturation).toEqual(saturation);
});

test("the load at three times the unloaded latency is that of an M/D/1 queue", () => {
  // With a service of 10 cycles that saturates at 0.5, the wait is twice the service at 80% of that.
  const latency = (load) => 10 + (10 * 2 * load) / (2 * (1 - 2 * load));
  const rows = [0.005, 0.01, 0.25, 0.45].map((load) =>
    row(load, "ok", { meanLatency: latency(load) }),
  );
  expect(limitsOfRows([...rows, row(0.55, "saturated")])).toMatchObject({
    unloadedLatency: 10,
    loadAtTripleLatency: 0.4,
  });
  // Past the last point, the line runs to saturation, which is put at 0.5 here.
  const short = [...rows.slice(0, 3), row(0.75, "saturated")];
  expect(limitsOfRows(short).loadAtTripleLatency).toBe(0.4);
  expect(limitsOfRows(rows.slice(2)).loadAtTripleLatency).toBeNull();
});
