import { expect, test } from "vitest";
import {
  exampleChecks,
  noParkingCheck,
  routeChecks,
  unloadedChecks,
} from "../../studies/hwcr/exact.js";
import { Lab } from "../../studies/lab.js";
import { gather } from "../../studies/study.js";

test.each([
  ["turnaround routing has k^t routes, for k = 2", (lab) => routeChecks(lab, 4, 2)],
  ["turnaround routing has k^t routes, for k = 3", (lab) => routeChecks(lab, 2, 3)],
  ["turnaround routing works with one stage", (lab) => routeChecks(lab, 1, 5)],
  ["the paper's example routes", exampleChecks],
  ["an unloaded packet takes 2t + 20 cycles", unloadedChecks],
  ["with no room to park, HWCR is wormhole", noParkingCheck],
])("%s", (_, checksOf) => {
  const { checks } = gather(checksOf(new Lab()));
  expect(checks.length).toBeGreaterThan(0);
  expect(checks.filter(({ pass }) => !pass)).toEqual([]);
});
