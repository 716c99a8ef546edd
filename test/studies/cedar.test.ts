import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../index.js";
import { contentionFraction } from "../../studies/cedar/contention-fraction.js";
import { cyclesPerElement, elementDelay } from "../../studies/cedar/prefetch-delay.js";
import { SIZES, buildExperiment, buildMachine } from "../../studies/cedar/setup.js";
import { Lab } from "../../studies/lab.js";
import { plainCedar } from "../router/plain-cedar.js";
import * as exact from "../../studies/cedar/exact.js";
import { gather } from "../../studies/study.js";

test("the model gives the thesis's delays", () => {
  const delays = (configuration) =>
    SIZES.map((size) => elementDelay(buildMachine(size, configuration)));
  expect(["Normal", "MD2", "MD10"].map(delays)).toEqual([
    [51, 89, 329],
    [41, 71, 263],
    [91, 169, 649],
  ]);
  expect(cyclesPerElement(buildMachine(8, "Normal"), 23)).toBe(46 / 23 + 5);
});

test("idle processors do not contend with each other", () => {
  expect(contentionFraction([3, -1, 3, -1, 0])).toBe(2 / 5);
});

test("the study's exact checks pass", () => {
  const lab = new Lab();
  const checks = [
    ...gather(exact.elementChecks(lab)).checks,
    ...exact.traceChecks(lab),
    ...gather(exact.contentionCheck(lab)).checks,
    ...exact.routeChecks(8),
    ...exact.fractionChecks(lab),
  ];
  expect(checks).toHaveLength(25);
  expect(checks.filter(({ pass }) => !pass)).toEqual([]);
});

test("the delay and every stage's stalls are those of a plain simulation", () => {
  const machines = fc.record({
    k: fc.constantFrom(2, 3),
    n: fc.constantFrom(1, 2, 3),
    depth: fc.constantFrom(1, 2, 3),
    service: fc.constantFrom(0, 2, 5),
    slots: fc.integer({ min: 1, max: 12 }),
    skew: fc.nat(3),
  });
  const property = fc.property(machines, ({ skew, ...given }) => {
    const { k, n, depth, service, slots } = given;
    const base = buildExperiment([8, service > 0 ? "Normal" : "Fmem", "SV"], slots);
    const address = `slot + ${skew} * processor * processor`;
    const { machine, stalls } = run({
      ...base,
      network: `cedar:k=${k},n=${n}`,
      bufferFlits: depth,
      traffic: { machine: { ...base.traffic.machine, service, address } },
    });
    const memoryOf = (processor, slot) => (slot + skew * processor ** 2) % k ** n;
    const { last, states } = plainCedar({ ...given, memoryOf });
    expect(machine.completionCycle).toBe(last);
    stalls.byStage.forEach(({ move, busy, contention, both }, stage) => {
      const cycles = states[stage].reduce((a, b) => a + b);
      expect([move, busy, contention, both].map((share) => Math.round(share * cycles))).toEqual(
        states[stage],
      );
    });
  });
  fc.assert(property, { numRuns: 12 });
});
