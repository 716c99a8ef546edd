import { expect, test } from "vitest";
import { rzetaThroughput } from "../../analysis/index.js";
import {
  exampleChecks,
  theoremChecks,
  wiringChecks,
} from "../../experiments/studies/rzeta/structure.js";
import { TABLE_1 } from "../../experiments/studies/rzeta/throughput.js";
import { IDLE, Zeta, passesByTheorem, upTo } from "../../experiments/studies/rzeta/zeta.js";
import { run, verify } from "../../index.js";

test.each([wiringChecks, exampleChecks, theoremChecks])("the study's %o pass", (checks) => {
  expect(checks().filter(({ pass }) => !pass)).toEqual([]);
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
