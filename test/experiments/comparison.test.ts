/** What a comparison of algorithms under faults relies on. */
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { faultSetsReport, proveEachSet } from "../../apps/cli/flags/fault-seeds.js";
import { planFrom } from "../../apps/cli/sweep/axes.js";
import { curveTable, summarise } from "../../experiments/index.js";
import { run, sweep, verify } from "../../index.js";
import { sweepFigures } from "../../reports/figures/index.js";
import { describeLimits, figureSources } from "../../reports/index.js";
import { sweepReport } from "../../reports/text/sweep-report.js";
import { flitwork, lines } from "../helpers.js";

const SMALL = { network: "mesh:k=3", routingDelay: 1, warmup: 50, cycles: 300 };
const host = { document: parseHTML("<html></html>").document, figureSources };
const words = (svg) =>
  [...parseHTML(svg).document.querySelectorAll("text")].map((each) => each.textContent).join(" ");
const swept = (curves, loads) =>
  sweep(
    {
      curves: Object.entries(curves).map(([label, experiments]) => ({ label, experiments })),
      loads,
    },
    { runPoint: async (experiment) => run(experiment, { details: true }) },
  );

const base = run({ ...SMALL, load: 0.1 });
/** From `[failed router or none, seed, latency]`. */
const rowOf = (...runs) =>
  summarise(
    { label: "a", experiments: [] },
    runs.map(([router, seed, meanLatency]) => ({
      ...base,
      meanLatency,
      failed: router === null ? [] : [{ router, port: 0, cycle: 0 }],
      experiment: { ...base.experiment, seed },
    })),
  ).rows[0];

// With two values, the interval is Student's 12.706 times half their difference.
test("runs that share a fault set or a seed are not taken as independent", () => {
  const crossed = rowOf([0, 1, 10], [0, 2, 16], [1, 1, 18], [1, 2, 24]);
  expect(crossed).toMatchObject({ runs: 4, faultSets: 2, seeds: 2, meanLatency: 17 });
  expect(crossed.latencyInterval95).toBeCloseTo(12.706 * Math.hypot(4, 3), 6);
  expect(rowOf([0, 1, 10], [1, 2, 16]).latencyInterval95).toBeCloseTo(12.706 * 3, 6);
});

test("fault seeds that fail nothing do not narrow an interval", () => {
  const twice = rowOf([null, 1, 10], [null, 2, 16], [null, 1, 10], [null, 2, 16]);
  expect(twice.latencyInterval95).toBeCloseTo(12.706 * 3, 6);
  expect(rowOf([null, 1, 10], [null, 1, 10]).latencyInterval95).toBe(base.latency.interval95);
});

test("a load just past a channel's limit is not stated as below saturation", async () => {
  // Three sources share the busiest channel of X first under transpose, so the limit is a third.
  const experiment = {
    ...SMALL,
    network: "mesh:k=4",
    traffic: "transpose",
    warmup: 1000,
    cycles: 10_000,
  };
  const result = await swept({ a: [experiment] }, [0.25, 0.338, 0.6]);
  expect(result.points.map(({ status }) => status)).toEqual(["ok", "saturated", "saturated"]);
  expect(result.curves[0].saturation).toEqual({ load: 1 / 3, low: 0.25, high: 1 / 3 });
  const words = "saturates at 0.3333 (between 0.25 and 0.3333)";
  expect(describeLimits(result.curves[0])).toEqual([words]);
  expect(sweepReport(result)).toContain(`  It ${words}.`);
});

test("losses have a figure, the plotted numbers a table, and a bare figure keeps its legend", async () => {
  const faulty = [1, 2].map((seed) => ({ ...SMALL, faults: [{ random: seed, seed }] }));
  const result = await swept({ Whole: [SMALL], Faulty: faulty }, [0.1]);
  const [full, bare] = [false, true].map((isBare) =>
    Object.fromEntries(
      sweepFigures(result, host, isBare).figures.map(({ name, svg }) => [name, words(svg)]),
    ),
  );
  expect(full.dropped).toMatch(/Losses against load.*Packets dropped.*across\s2\sfault\ssets/);
  expect(bare.latency).toMatch(/Latency of delivered packets.*Faulty drops up to/);
  expect(bare.latency).not.toMatch(/against load|mesh|Routing time/);
  const [heading, , row] = curveTable(result);
  const [, a, b] = result.points.map(({ droppedFraction }) => droppedFraction);
  expect(a).not.toBe(b);
  expect(row[heading.indexOf("droppedFraction")]).toBeCloseTo((a + b) / 2, 9);
  expect(row[heading.indexOf("droppedInterval95")]).toBeCloseTo((12.706 * Math.abs(a - b)) / 2, 9);
  expect(sweepReport(result).join("\n")).toMatch(/can look faster.*Add --seeds/s);
});

test("a sweep says when one program's classes gave it more virtual channels", async () => {
  const source = lines(
    ".topology ring:k=3",
    ".classes 6",
    "CMP dest, #router",
    "BEQ here",
    "OUT 0",
    "here: OUT local",
  );
  const ring = { ...SMALL, network: "ring:k=3" };
  const result = await swept({ a: [ring], b: [{ ...ring, program: { source } }] }, [0.05]);
  expect(sweepReport(result).join("\n")).toContain("To compare like with like, use --vcs 6.");
  const [latency, , { name }] = sweepFigures(result, host).figures;
  expect(words(latency.svg)).toMatch(/a 4 virtual channels.*b 6 virtual channels/);
  expect(name).not.toBe("dropped");
});

test("a sweep shows a program check's line, and which run met it", async () => {
  const broken = {
    ...SMALL,
    program: "mesh-off-the-edge",
    seed: 7,
    faults: [{ random: 1, seed: 3 }],
  };
  expect(sweepReport(await swept({ a: [broken] }, [0.2])).join("\n")).toMatch(
    /mesh-off-the-edge.rasm:\d+: program check.*--load 0.2 --seed 7 --fault-seed 3/s,
  );
});

test("labels name the curves in order, and there must be one for each", () => {
  const plan = (label) => planFrom(["mesh:k=2"], { program: ["mesh", "yx"], label, loads: "0.1" });
  expect(plan(["XY", "YX"]).curves).toMatchObject([
    { label: "XY", varied: { program: "mesh" } },
    { label: "YX", varied: { program: "yx" } },
  ]);
  expect(() => plan(["XY"])).toThrow("--label: found 1, but the sweep has 2 curves");
});

test("verify --fault-seeds proves the sets that a sweep runs on", () => {
  const { status, json, stderr } = flitwork(
    "verify mesh:k=3 --program yx --program mesh --fail-random 2 --fault-seeds 1:2 --json",
  );
  expect([status, json.passed]).toEqual([1, false]);
  expect(json.faultSets.map(({ failed }) => failed)).toEqual(
    [1, 2].map((seed) => run({ ...SMALL, cycles: 1, faults: [{ random: 2, seed }] }).failed),
  );
  expect(stderr).toContain("--program mesh replaces yx");
  expect(faultSetsReport(json.faultSets).join("\n")).toMatch(/for 2 of 2 sets.*dead end/s);
  expect(() => proveEachSet("1:2", { svg: "a.svg" }, verify)).toThrow("--svg is for one proof");
});

test("the throughput bound sends a failed terminal's share to those that work", () => {
  // Four routers are left in a line. Two send half of their traffic over the middle link, which is a load of 1.
  const { throughput } = verify({
    network: "mesh:k=5,n=1",
    faults: [{ router: 4 }],
    routingDelay: 1,
  });
  expect(throughput.busiestChannel.load).toBeCloseTo(1, 9);
  // With six left, three send half of theirs.
  const longer = verify({ network: "mesh:k=7,n=1", faults: [{ router: 6 }], routingDelay: 1 });
  expect(longer.throughput.bound).toBeCloseTo(1 / 1.5, 9);
});

test("a misspelt program is matched to its short name, among those for the network", () => {
  const attempt = () => verify({ network: "mesh:k=3", program: "oddeven" });
  expect(attempt).toThrow('did you mean "odd-even"? For the full list, see flitwork list');
  expect(attempt).not.toThrow("torus");
});

test("a heat map numbers all of its routers or none", async () => {
  for (const [k, numbers] of [
    [4, 16],
    [16, 0],
  ]) {
    const result = await swept({ a: [{ network: `mesh:k=${k}`, warmup: 0, cycles: 5 }] }, [0.01]);
    const { svg } = sweepFigures(result, host).figures.find(({ name }) =>
      name.endsWith("channels"),
    );
    expect(svg.match(/text-anchor="middle">\d+<\/text>/g) ?? []).toHaveLength(numbers);
  }
});
