import { expect, test } from "vitest";
import { distance } from "../../index.js";
import { flitwork } from "../helpers.js";

test("a window's traffic on a Hybrid MIN has the closed form's distance and cost", () => {
  const result = distance({ network: "hybrid-min:n=4", traffic: "window:window=2,locality=0.6" });
  // Inside are 2 terminals at 2 switches and 4 at 4. Outside are 8 at 6, and 2 at 7.
  const mean = (0.6 * 20) / 6 + (0.4 * 62) / 10;
  expect(result.lengths.map(({ routers }) => routers)).toEqual([2, 4, 6, 7]);
  expect(result.meanRouters).toBeCloseTo(mean, 12);
  expect(result.costRatio).toBeCloseTo((29 / 32) * (mean / 4), 12);
});

test("an omega network is its own measure", () => {
  expect(distance({ network: "omega:n=3", traffic: "tornado" })).toMatchObject({
    distanceRatio: 1,
    switchRatio: 1,
    sampledPackets: null,
  });
});

test("a matrix's busy sources count for more", () => {
  const matrix = [
    [0, 0, 3],
    [0, 1, 0],
    [0, 0, 0],
  ];
  expect(distance({ network: "mesh:k=3,n=1", traffic: { matrix } })).toMatchObject({
    meanRouters: expect.closeTo((3 * 3 + 1) / 4, 12),
    crosspoints: 4 + 9 + 4,
  });
});

test("a large network is sampled", () => {
  const result = distance({ network: "hybrid-min:n=11", traffic: "window:locality=0.99" });
  const outside = (9 * 2 ** 12 + 4 - 4 + 2 * 21) / 2046;
  expect(result.sampledPackets).toBe(100_000);
  expect(result.meanRouters).toBeCloseTo(0.99 * 2 + 0.01 * outside, 1);
});

test("the command fails where packets are not delivered", () => {
  expect(flitwork("distance hybrid-min:n=4 --fail-link 5:0 --json")).toMatchObject({
    status: 1,
    json: { undeliveredShare: 28 / 256 },
  });
  expect(flitwork("distance hybrid-min:n=4").stdout).toMatch(/Routers crossed +5\.125 +4\.000/);
});
