import { expect, test } from "vitest";
import { MODELS, crossbarSaturation, routerQueue, serviceChance } from "../../analysis/index.js";
import { prepare } from "../../experiments/index.js";
import { run } from "../../index.js";

test.each([
  [1, 1],
  [2, 0.75],
  [3, 43 / 63],
  [4, 0.655242],
  [8, 0.61839],
])("a crossbar of %i ports saturates at %f", (ports, expected) => {
  expect(crossbarSaturation(ports)).toBeCloseTo(expected, 6);
});

test("a very large one saturates at 2 − √2", () => {
  expect(crossbarSaturation(4096)).toBeCloseTo(0.5858, 3.5);
});

// The 4×4 column was made with a misprinted saturation.
test.each([
  [0.1, 0.973889, 0.960573, 0.953346],
  [0.3, 0.915, 0.870154, 0.842611],
  [0.6, 0.81, 0.705617, 0.632943],
])("at load %f, the chances of service are those of Logvinenko's Table 4.1", (load, ...row) => {
  const ours = [
    serviceChance(2, load, crossbarSaturation(2)),
    serviceChance(4, load, 0.665242),
    serviceChance(8, load, crossbarSaturation(8)),
  ];
  ours.forEach((chance, at) => expect(Math.abs(chance - row[at])).toBeLessThan(1e-6));
});

test("a queue of one slot is full for p / (p + q(1 − p)) of the time, and a deep one does not overflow", () => {
  const { throughput, meanLength } = routerQueue(0.5, 0.8, 1);
  expect([throughput, meanLength]).toEqual([expect.closeTo(4 / 9, 12), expect.closeTo(5 / 9, 12)]);
  expect(routerQueue(0.9, 0.6, 65_535).throughput).toBeCloseTo(0.6, 12);
  expect(routerQueue(1, 0.6, 3)).toEqual({ throughput: 0.6, meanLength: 3 });
});

const ROUTER = { network: "crossbar:k=4", queues: "input", bufferFlits: 3, sourceQueue: "discard" };

function fit(experiment) {
  const { plan } = prepare(experiment, {});
  const { topology, image } = plan.firmware;
  const subject = { topology, image, settings: plan.router, traffic: { pattern: "uniform" } };
  return MODELS.find(({ name }) => name === "router-queue").fit({ ...subject, shares: () => 0.25 });
}

test.each([0.4, 0.8])("at load %f, the model is near a run", (load) => {
  const [estimate, result] = [fit(ROUTER)(load), run({ ...ROUTER, load })];
  expect(Math.abs(estimate.acceptedLoad / result.acceptedLoad - 1)).toBeLessThan(0.02);
  expect(Math.abs(estimate.meanLatency / result.meanLatency - 1)).toBeLessThan(0.1);
});

test("it says what it needs", () => {
  expect(fit({ ...ROUTER, network: "omega" })).toMatch(/one router/);
  expect(fit({ ...ROUTER, sourceQueue: "unbounded" })).toBe("it needs --source-queue discard");
});
