import { expect, test } from "vitest";
import { rzetaModel, rzetaThroughput } from "../../analysis/index.js";
import { prepare } from "../../experiments/index.js";
import { run, verify } from "../../index.js";
import { exampleChecks, theoremChecks, wiringChecks } from "../../studies/rzeta/structure.js";
import { TABLE_1 } from "../../studies/rzeta/throughput.js";
import { IDLE, Zeta, passesByTheorem } from "../../studies/rzeta/zeta.js";
import { upTo } from "../../support/index.js";

test.each([wiringChecks, exampleChecks, theoremChecks])("the study's %o pass", (checks) => {
  expect([...checks()].filter(({ pass }) => !pass)).toEqual([]);
});

test("Theorem 3 tells which pairs of connections meet, among 16 terminals", () => {
  const zeta = new Zeta(4);
  const idle = Array(16).fill(IDLE);
  const sets = upTo(16 ** 3).map((at) => idle.with(at % 16, (at >> 4) % 16).with(5, at >> 8));
  expect(sets.filter((set) => passesByTheorem(4, set) !== zeta.passes(set))).toEqual([]);
});

test.each(TABLE_1)("the model gives Table 1's $paper at n = $n", ({ n, paper }) => {
  expect(rzetaThroughput(n, 1)).toBeCloseTo(paper, 3);
});

test("the model is near a run at a light load, and says what it needs", () => {
  const experiment = {
    network: "rzeta:n=3",
    queues: "none",
    linkLatency: 2,
    routingDelay: 1,
    load: 0.05,
  };
  const fit = (changes) => {
    const { firmware, router: settings } = prepare({ ...experiment, ...changes }, {}).plan;
    return rzetaModel.fit({
      topology: firmware.topology,
      image: firmware.image,
      settings,
      traffic: {},
    });
  };
  const [estimate, result] = [fit({})(0.05), run(experiment)];
  expect(estimate.meanLatency).toBe(result.meanLatency);
  expect(estimate.acceptedLoad).toBeCloseTo(result.acceptedLoad, 2);
  expect(fit({ queues: "input" })).toMatch(/--queues none/);
  expect(fit({ network: "rzeta:n=3,alternates=0" })).toMatch(/with its alternates/);
  expect(fit({ program: { source: "OUT 0" } })).toMatch(/firmware that offers/);
});

test("any one link may fail, but not without the alternates", () => {
  const failing = (network) => verify({ network }, { anyFaults: 1 }).anyFaults.failing.length;
  expect([failing("rzeta:n=2"), failing("rzeta:n=2,alternates=0")]).toEqual([0, 16]);
});

test("a cyclic shift, which modified Zeta blocks, gets through by the alternates", () => {
  const packets = upTo(8).map((source) => ({ cycle: 0, source, destination: (source + 1) % 8 }));
  const dropped = (network) =>
    run({ network, queues: "none", traffic: { packets } }).packets.dropped;
  expect(dropped("rzeta:n=3")).toBe(0);
  expect(dropped("rzeta:n=3,alternates=0")).toBeGreaterThan(0);
});
