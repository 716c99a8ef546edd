import { expect, test } from "vitest";
import { completed } from "../../analysis/index.js";
import {
  exampleChecks,
  noParkingCheck,
  routeChecks,
  unloadedChecks,
} from "../../studies/hwcr/exact.js";
import { Lab } from "../../studies/lab.js";

test.each([
  ["turnaround routing has k^t routes, for k = 2", (lab) => routeChecks(lab, 4, 2)],
  ["turnaround routing has k^t routes, for k = 3", (lab) => routeChecks(lab, 2, 3)],
  ["turnaround routing works with one stage", (lab) => routeChecks(lab, 1, 5)],
  ["the paper's example routes", exampleChecks],
  ["an unloaded packet takes 2t + 20 cycles", (lab) => completed(unloadedChecks(lab))],
  ["with no room to park, HWCR is wormhole", (lab) => [completed(noParkingCheck(lab))]],
])("%s", (_, checksOf) => {
  const checks = checksOf(new Lab());
  expect(checks.length).toBeGreaterThan(0);
  expect(checks.filter(({ pass }) => !pass)).toEqual([]);
});
