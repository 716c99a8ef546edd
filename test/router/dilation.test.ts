import { describe, expect, test } from "vitest";
import { MODELS, completed, routerAcceptance } from "../../analysis/index.js";
import { prepare } from "../../experiments/index.js";
import { run, startRun } from "../../index.js";
import {
  ALLOCATORS,
  allocations,
  grantsAll,
  isWithin,
} from "../../studies/dilated-routers/allocation.js";
import { pathCounts } from "../../studies/dilated-routers/faults.js";
import { TWO_STAGES } from "../../studies/dilated-routers/latency.js";
import { loneRouter } from "../../studies/dilated-routers/lone-router.js";
import { Lab } from "../../studies/lab.js";
import { packets } from "../helpers.js";

const granting = (...args) => completed(allocations(new Lab(), ...args));

describe.each(ALLOCATORS)("%s", (matching) => {
  test("grants every port that it can, and passes over a dead one", () => {
    const sets = granting(matching, [2, 2, 2, 2], [0]);
    expect(sets.filter((set) => !grantsAll(set, 2, [0]))).toEqual([]);
    expect(sets.flat().filter((each) => each.granted === 0 || !isWithin(each, 2))).toEqual([]);
  });

  test("takes a routing word and eight of data through two stages in 13 cycles", () => {
    expect(run({ ...TWO_STAGES, matching, packetFlits: 9 }).meanLatency).toBe(13);
  });
});

test("general gives each input in turn its lowest free port", () => {
  const plain = (set, taken = []) =>
    set.map(({ address, dilation }) => {
      const first = address - (address % dilation);
      const port = [0, 1, 2, 3].slice(first, first + dilation).find((at) => !taken.includes(at));
      taken.push(port);
      return port;
    });
  const sets = granting("general", [4, 1, 2, 4]);
  expect(sets.map((set) => set.map(({ granted }) => granted))).toEqual(
    sets.map((set) => plain(set)),
  );
});

test("dynamic runs a cycle's requests at their smallest dilation, and counts those that it narrows", () => {
  for (const set of granting("dynamic", [2, 4, 2, 4])) {
    const least = Math.min(...set.map(({ dilation }) => dilation));
    expect(grantsAll(set, least, []) && set.every((each) => isWithin(each, least))).toBe(true);
  }
  const { narrowing } = run({
    ...loneRouter(4, [".header address = dest", ".header dilation = src == 0 ? 2 : 4"]),
    matching: "dynamic",
    traffic: packets([0, 0, 0], [0, 1, 2], [9, 1, 2]),
  });
  // Each packet asks at three routers.
  expect(narrowing).toEqual({ requests: 9, narrowed: 1 });
});

/** The share of the grants at the bench that go to each input, and to each port. */
function shares(matching, dilation, more) {
  const [inputs, ports] = [Array(4).fill(0), Array(4).fill(0)];
  const write = ({ input, output }) => output < 4 && (inputs[input - 4]++, ports[output]++);
  const bench = loneRouter(4, [".header address = 0", `.header dilation = ${dilation}`]);
  run({ ...bench, matching, ...more }, { hops: { router: 0, write } });
  const total = inputs.reduce((a, b) => a + b);
  return [inputs, ports].map((counts) => counts.map((count) => count / total));
}

const near = (...values) => values.map((value) => expect.closeTo(value, 1));

test("wave favours low inputs, and parallel none", () => {
  const busy = { traffic: "bit-complement", load: 1, warmup: 0, cycles: 1000 };
  expect(shares("wave", 2, busy)[0]).toEqual(near(0.5, 0.5, 0, 0));
  expect(shares("parallel", 2, busy)[0]).toEqual(near(0.25, 0.25, 0.25, 0.25));
});

test("with ports 0, 1 and 2 free, the order by XOR puts port 2 first half the time", () => {
  const traffic = packets(...Array.from({ length: 1000 }, (_, cycle) => [cycle, 0, 0]));
  const [, ports] = shares("parallel", 4, { traffic, faults: [{ router: 0, port: 3 }] });
  expect(ports).toEqual(near(0.25, 0.25, 0.5, 0));
});

test("a matched head can take a slot that empties in the same cycle", () => {
  const line = { network: "omega:n=3", traffic: "bit-complement", bufferFlits: 1, load: 1 };
  expect(run({ ...line, matching: "general", cycles: 200 }).acceptedLoad).toBe(1);
});

test("a run with a matching does not depend on how it is sliced", () => {
  const experiment = {
    network: "multibutterfly:d=4,n=2",
    program: "message-dilation",
    ...{ queues: "circuit", matching: "dynamic", packetFlits: 3, load: 0.3 },
    ...{ warmup: 20, cycles: 200 },
  };
  const sliced = startRun(experiment);
  while (!sliced.advance(7));
  expect(sliced.finish()).toEqual(run(experiment));
});

test.each([
  [{ matching: "wave", queues: "output" }, /a queue there takes all that come/],
  [{ matching: "dynamic" }, /escape a deadlock/],
  [{ matching: "general", selection: "random" }, /picks among the candidates/],
  [{ matching: "parallel", core: "pipelined" }, /only the slotted core/],
])("%o is refused", (settings, message) => {
  expect(() => run({ network: "multibutterfly:n=2", ...settings })).toThrow(message);
});

test("every pair has d^n paths", () => {
  for (const id of ["multibutterfly", "dilated-butterfly"])
    expect(new Set(pathCounts(`${id}:n=3`))).toEqual(new Set([8]));
});

describe("the acceptance model", () => {
  const model = MODELS.find(({ name }) => name === "dilated-acceptance");
  const fit = (experiment) => {
    const { firmware, router: settings } = prepare({ ...experiment, load: 0 }, {}).plan;
    const { topology, image } = firmware;
    return model.fit({ topology, image, settings, traffic: { pattern: "uniform" } });
  };

  test.each([
    [4, 4, 1, 0.6836],
    [4, 2, 2, 0.8125],
    [8, 4, 2, 0.7664],
    [8, 2, 4, 0.8633],
    [64, 64, 1, 0.635],
    [64, 2, 32, 0.9503],
  ])("at one router with I = %d, r = %d and d = %d, gives %d", (inputs, r, d, share) => {
    expect(routerAcceptance(inputs, r, d)).toBeCloseTo(share, 4);
  });

  test.each(["dilated-butterfly:k=3,d=2,n=2", "multibutterfly:d=3,n=3"])("meets %s", (network) => {
    const experiment = { network, queues: "none", matching: "wave", linkLatency: 2 };
    const { acceptedLoad, meanLatency } = fit(experiment)(0.9);
    const result = run({ ...experiment, load: 0.9, warmup: 20, cycles: 1500 });
    expect(Math.abs(result.acceptedLoad - acceptedLoad)).toBeLessThan(0.01);
    expect(result.meanLatency).toBe(meanLatency);
  });

  test("says what it needs", () => {
    expect(fit({ network: "multibutterfly:n=2", queues: "circuit" })).toMatch(
      /--flow-control drop, and outputs taken at random/,
    );
  });
});
