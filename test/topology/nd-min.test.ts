import { expect, test } from "vitest";
import { distance, route, verify } from "../../index.js";
import { Lab } from "../../studies/lab.js";
import { meanDistance } from "../../studies/nd-min/distances.js";
import { blockCheck, detourChecks, exampleChecks } from "../../studies/nd-min/structure.js";
import { createTopology } from "../../topology/index.js";
import { packets } from "../helpers.js";
import { latencies } from "../router/fates.js";
import { checkTopology } from "./harness.js";

/** Each pass corrects the bits that `pick` gives it, as [dimension, stage]. */
const routeBy = (pick, hasClasses) => (params, source, destination) => {
  const radices = Array.from({ length: params.n }, (_, i) => params[`k${i}`] ?? params.k);
  const strides = radices.map((_, i) => radices.slice(0, i).reduce((a, b) => a * b, 1));
  const rows = radices.reduce((a, b) => a * b);
  const stages = Math.log2(Math.max(...radices)) + 1;
  const hops = [];
  let row = source;
  const tags = () =>
    radices.map((radix, i) => Math.floor((row ^ destination) / strides[i]) % radix);
  for (let pass = 0; pass === 0 || row !== destination; pass++) {
    const plane = tags().findIndex((tag) => tag !== 0);
    for (let stage = 0; stage < stages; stage++) {
      hops.push([stage * rows + row, hasClasses ? pass : 0]);
      const i = tags().findIndex((tag, at) => (tag >> stage) & 1 && pick(at, plane));
      if (i >= 0) row ^= strides[i] << stage;
    }
  }
  return hops;
};
const planar = (dimension, plane) => dimension === plane;

const sizes = ["k=2,n=1", "k=8,n=1", "k=2,n=2", "k=2,n=3", "k0=2,k1=4", "k0=4,k1=2"];
checkTopology("nd-min", { sizes, route: routeBy(planar, false) });
checkTopology("nd-min-vc", { sizes: ["k=2,n=3", "k0=4,k1=2"], route: routeBy(planar, true) });

test.each([
  ["nd-min-free", () => true, false],
  ["nd-min-free-vc", () => true, true],
  ["nd-min-detour", planar, false],
  ["nd-min-detour-vc", planar, true],
])("%s follows its rule, and can deadlock only with one class", (program, pick, isSafe) => {
  const experiment = { network: "nd-min:n=3,k=2,k1=4", program };
  for (const destination of [0, 3, 6, 9, 10, 15]) {
    const { path } = route(experiment, 5, destination);
    expect(path.map(({ router }, at) => [router, path[at - 1]?.class ?? 0])).toEqual(
      routeBy(pick, isSafe)({ n: 3, k: 2, k1: 4 }, 5, destination),
    );
  }
  expect(verify(experiment)).toMatchObject({ undelivered: 0, deadlockFree: isSafe });
});

test("the paper's example, its detour and its partitions hold", () => {
  const lab = new Lab();
  const checks = [...exampleChecks(lab), ...detourChecks(lab, [2, 4]), blockCheck([4, 2])];
  expect(checks.filter(({ pass }) => !pass)).toEqual([]);
});

test("mean distances are the paper's, and with a fault those of an enumeration", () => {
  expect(meanDistance(new Lab(), [4, 4, 4], "planar")).toBeCloseTo(6.8, 2);
  expect(meanDistance(new Lab(), [4, 4, 4], "free")).toBeCloseTo(5.95, 2);
  const faulty = {
    network: "nd-min:k=4,n=4,k2=2,k3=2",
    program: "nd-min-detour",
    faults: [{ router: 64 }],
  };
  expect(distance(faulty).meanRouters).toBeCloseTo(7.7117, 4);
});

test("a packet with no way round its faults is dropped, and does not circle", () => {
  // Only router 32 delivers to terminal 0, and these are all that lead to it.
  const faults = [16, 18, 24].map((router) => ({ router }));
  const { delivered, hops } = route(
    { network: "nd-min:k=4", program: "nd-min-detour", faults },
    5,
    0,
  );
  expect(delivered).toBe(false);
  expect(hops).toBeLessThan(40);
});

test("a second network takes replies from memories back to processors", () => {
  const network = "nd-min-vc:k=4,networks=2";
  const routers = (...ends) => route({ network }, ...ends).path.map(({ router }) => router);
  expect(routers(2, 16 + 3)).toEqual([2, 19, 35]);
  expect(routers(16 + 3, 2)).toEqual([51, 66, 82]);
  expect(verify({ network })).toMatchObject({ passed: true, pairs: 16 * 16 });
});

test.each([
  ["k=6", "k of nd-min must be a power of 2, but is 6; use 4 or 8"],
  ["k1=3", "k1 of nd-min must be a power of 2"],
  ["networks=3", "use 1, or 2"],
])("%s is refused", (size, reason) => {
  expect(() => createTopology(`nd-min:${size}`)).toThrow(reason);
});

test("a packet that finds its link busy takes one detour, and the safe form survives a fault too", () => {
  // Terminal 1's long packet holds the link from router 9 to router 17, which terminal 0's wants. The detour is a second pass.
  const traffic = packets([0, 1, 1, 40], [3, 0, 5, 1]);
  const last = (program) =>
    latencies({ network: "nd-min:k=8,n=1", program, queues: "input", traffic })[1];
  expect(last("nd-min-detour")).toBeGreaterThan(35);
  expect(last("nd-min-detour-busy")).toBe(8);
  const faulty = {
    network: "nd-min:k0=2,k1=8",
    program: "nd-min-detour-busy-vc",
    faults: [{ router: 16 }],
  };
  expect(verify(faulty).passed).toBe(true);
});
