import { describe, expect, test } from "vitest";
import { banyanPassage, routerPassage } from "../../analysis/index.js";
import { createInputs, solveOutput } from "../../analysis/models/one-output.js";
import { model, route, run } from "../../index.js";
import { CASES, DEPTHS } from "../../studies/buffered-switch-model/cases.js";
import { delayWithRepeats } from "../../studies/buffered-switch-model/study.js";

function estimate(name, experiment) {
  const [{ chosen, rows }] = model(experiment, { model: name }).models;
  expect(chosen).toEqual({});
  return rows[0];
}
const followed = (experiment) => estimate("output-queue", experiment);
const near = (value, expected, tolerance) =>
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(tolerance);

/** Steps the queue's chain, over every set of inputs that can send at once. */
function plainFates(rates, depth) {
  const sets = Array.from({ length: 2 ** rates.length }, (_, set) => ({
    senders: [...rates.keys()].filter((input) => (set >> input) & 1),
    chance: rates.reduce((all, rate, input) => all * ((set >> input) & 1 ? rate : 1 - rate), 1),
  }));
  let lengths = [1, ...Array(depth).fill(0)];
  for (let cycle = 0; cycle < 1000; cycle++) {
    const next = lengths.map(() => 0);
    for (const [length, before] of lengths.entries())
      for (const { senders, chance } of sets)
        next[Math.min(depth, Math.max(0, length + senders.length - 1))] += before * chance;
    lengths = next;
  }
  return rates.map((rate, input) => {
    let [admitted, wait] = [0, 0];
    for (const [length, before] of lengths.entries())
      for (const { senders, chance } of sets.filter((set) => set.senders.includes(input)))
        for (let ahead = length; ahead < length + senders.length && ahead <= depth; ahead++) {
          admitted += (before * chance) / senders.length;
          wait += (ahead * before * chance) / senders.length;
        }
    return {
      admitted: expect.closeTo(admitted / rate, 9),
      wait: expect.closeTo(wait / admitted, 9),
    };
  });
}

describe("one output", () => {
  test.each([[[0.3]], [[1]], [[0.1, 0.7, 0.15]], [[1, 0.4]], [[0.9, 0.8, 0.5, 0.01]], [[1, 1, 1]]])(
    "with inputs at %j, each fares as in the plain chain",
    (rates) => {
      for (const depth of [0, 1, 5]) {
        const inputs = createInputs(rates);
        solveOutput(inputs, 0, rates.length, depth);
        const fates = rates.map((_, at) => ({
          admitted: inputs.admitted[at],
          wait: inputs.waits[at],
        }));
        expect(fates).toEqual(plainFates(rates, depth));
      }
    },
  );

  test("a deep queue that is overloaded is full, and sends in every cycle", () => {
    const { survival, delay } = routerPassage(Array(8).fill(0.5), 60_000);
    expect(survival).toBeCloseTo(1 / 4, 9);
    near(delay, 60_001, 0.1);
  });

  test("with no traffic, nothing is lost and nothing waits", () => {
    expect(routerPassage([0, 0], 4)).toMatchObject({ survival: 1, delay: 1 });
  });
});

describe("Shin, Nam and Yang's tables", () => {
  test.each(CASES)("$label", (each) => {
    DEPTHS.forEach((depth, at) => {
      const { droppedFraction, meanLatency } = estimate(each.model, each.experiment(depth));
      near(100 * (1 - droppedFraction), each.throughput.model[at], 0.02);
      if (each.delay) near(meanLatency, each.delay.model[at], 0.01);
    });
    const byFlows = followed(each.experiment(2));
    near(100 * (1 - byFlows.droppedFraction), each.throughput.model[2], 0.02);
    if (each.delay) near(byFlows.meanLatency, each.delay.simulation[2], 0.02 * byFlows.meanLatency);
  });

  test("retransmission", () => near(delayWithRepeats(banyanPassage(8, 2, 4, 1), 9), 7.13, 0.01));
});

describe("following the firmware", () => {
  test.each([
    "omega:k=2,n=4",
    "delta:k=3,n=2",
    "baseline:k=4,n=2",
    "fly:k=2,n=3",
    "generalized-cube:k=2,n=3",
  ])("on %s with no buffers, it is Patel's recurrence", (network) => {
    const [k, n] = network.match(/\d/g).map(Number);
    let rate = 0.8;
    for (let stage = 0; stage < n; stage++) rate = 1 - (1 - rate / k) ** k;
    const experiment = { network, queues: "none", load: 0.8, linkLatency: 3, routingDelay: 2 };
    const { latency } = route({ ...experiment, load: undefined }, 0, 5);
    for (const name of ["patel", "output-queue"]) {
      expect(estimate(name, experiment).acceptedLoad).toBeCloseTo(rate, 9);
      expect(estimate(name, experiment).meanLatency).toBeCloseTo(latency, 9);
    }
  });

  test("round a ring, whose channels form a cycle, it finds the fixed point", () => {
    // Each packet takes two links, and at each meets one other flow: x = p·(1 − x/2) passes the first.
    const rows = [0, 1, 2].map((source) => [0, 1, 2].map((to) => Number(to === (source + 2) % 3)));
    const experiment = {
      network: "k-ary-n-cube:k=3,n=1",
      traffic: { matrix: rows },
      queues: "none",
      load: 0.8,
    };
    expect(followed(experiment).acceptedLoad).toBeCloseTo((0.8 / 1.4) * (1 - 0.8 / 2), 6);
  });

  test("retries to a hot terminal settle at what its link can carry", () => {
    const row = followed({
      network: "benes:n=3",
      traffic: "hot-spot",
      queues: "output",
      flowControl: "retry",
      load: 0.6,
    });
    // It gets 8 × 0.1 + 0.9 packets for each that a terminal sends.
    expect(row).toMatchObject({ acceptedLoad: expect.closeTo(1 / 1.7, 4), meanLatency: null });
    expect(row.unsettled).toBeUndefined();
  });

  test("a hot terminal receives in any cycle in which some source sends to it", () => {
    const traffic = "hot-spot:terminal=2,fraction=0.2";
    const { byDestination } = followed({
      network: "crossbar:k=4",
      traffic,
      queues: "none",
      load: 0.5,
    });
    expect(byDestination).toEqual(
      [0.1, 0.1, 0.2, 0.1].map((rate) => expect.closeTo(1 - (1 - rate) ** 4, 9)),
    );
  });

  test.each([
    { network: "mesh:k=4", queues: "none", load: 0.5 },
    { network: "torus:k=4", program: "torus-valiant", queues: "output", bufferFlits: 1, load: 0.4 },
    { network: "mesh:k=4", program: "mesh-adaptive", queues: "none", load: 0.4 },
    { network: "generalized-fat-tree", queues: "none", load: 0.7 },
    { network: "mesh:k=4", queues: "output", load: 0.3, faults: [{ router: 5 }] },
    { network: "omega:n=3", queues: "output", bufferFlits: 1, flowControl: "retry", load: 0.4 },
    { network: "omega:n=3", queues: "none", flowControl: "retry", retryLimit: 1, load: 0.3 },
  ])("it is within 4% of a run of %j", (experiment) => {
    const simulated = run({ ...experiment, warmup: 200, cycles: 2000 });
    for (const figure of ["acceptedLoad", "meanLatency"])
      near(followed(experiment)[figure], simulated[figure], 0.04 * simulated[figure]);
  });

  test.each([
    [{ network: "mesh:k=4", program: "mesh-livelock" }, "delivers every packet"],
    [{ network: "mesh:k=4", program: "mesh-off-the-edge" }, "delivers every packet"],
    [{ network: "omega:n=11" }, "a smaller network"],
    [{ network: "omega:n=2", packetFlits: 2 }, "--packet-flits 1"],
    [{ network: "omega:n=2", traffic: "uniform:request=1" }, "no replies"],
  ])("it refuses %j", (experiment, need) => {
    const result = model({ ...experiment, queues: "none", load: 0.1 }, { model: "output-queue" });
    expect(result).toMatchObject({
      models: [],
      unfit: [{ reason: expect.stringContaining(need) }],
    });
  });
});

describe("Karol, Hluchyj and Morgan", () => {
  const deep = { queues: "output", bufferFlits: 500 };

  test.each([2, 16])("a lossless output of %i ports has their wait", (k) => {
    const { meanLatency } = estimate("lossless-output-queue", {
      network: `crossbar:k=${k}`,
      ...deep,
      load: 0.8,
    });
    expect(meanLatency).toBeCloseTo(1 + (((k - 1) / k) * 0.8) / (2 * (1 - 0.8)), 9);
  });

  test("a lossless mesh saturates at its bisection", () => {
    const row = estimate("lossless-output-queue", { network: "mesh:k=6", ...deep, load: 0.9 });
    expect(row).toMatchObject({ acceptedLoad: expect.closeTo(4 / 6, 6), meanLatency: null });
  });

  test.each([
    [2, 0.75],
    [3, 0.6825],
    [4, 0.6553],
    [8, 0.6184],
  ])("input queues on %i ports saturate at %f", (k, most) => {
    const experiment = { network: `crossbar:k=${k}`, queues: "input", load: 1 };
    near(estimate("input-saturation", experiment).acceptedLoad, most, 1e-4);
  });
});
