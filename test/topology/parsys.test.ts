import { expect, test } from "vitest";
import { accessOccupancy, route, run, verify } from "../../index.js";
import { Lab } from "../../studies/lab.js";
import { cubeCosts } from "../../studies/parsys/cube-costs.js";
import { costChecks, modelChecks, modelled } from "../../studies/parsys/model.js";
import {
  PROGRAMS,
  exampleCheck,
  proofChecks,
  retracingCheck,
  squareCheck,
} from "../../studies/parsys/routes.js";
import { unloadedChecks } from "../../studies/parsys/runs.js";
import { gather } from "../../studies/study.js";
import { checkTopology } from "./harness.js";

function lowestFirst({ n }, source, destination) {
  const routers = [source % 2 ** n];
  for (let bit = 1; bit < 2 ** n; bit *= 2)
    if ((source ^ destination) & bit) routers.push(routers.at(-1) ^ bit);
  return routers.map((router) => [router, 0]);
}

checkTopology("parsys", { sizes: ["n=1", "n=3"], route: lowestFirst });

const misses = (...checks) => checks.flat().filter(({ pass }) => !pass);

test("the paper's example holds, and replies retrace their requests", () => {
  const retraced = PROGRAMS.map((program) => retracingCheck(program, 4));
  expect(misses(exampleCheck(), retraced)).toEqual([]);
});

test("shared registers deadlock, and a class for replies is proven", () => {
  const lab = new Lab();
  expect(misses([...proofChecks(lab, 2)], gather(squareCheck(lab)).checks)).toEqual([]);
});

test("the verifier's witness against shared registers deadlocks", () => {
  const shared = { network: "parsys:n=2", program: "parsys-shared", core: "slotted" };
  expect(run(verify(shared, { witness: true }).witness).status).toBe("deadlocked");
});

test("route shows the way of a reply from a memory", () => {
  const { path } = route({ network: "parsys:n=3" }, 8 + 7, 0);
  expect(path.map((hop) => `${hop.router}:${hop.class}`)).toEqual(["7:1", "3:1", "1:1", "0:0"]);
});

test.each([0, 3])("over %i links, a lone access takes the paper's time", (links) => {
  expect(misses(gather(unloadedChecks(new Lab(), links)).checks)).toEqual([]);
});

test("the occupancy model and the costs give the reference figures", () => {
  expect(misses(...modelChecks(), ...costChecks())).toEqual([]);
});

test("the costs count the graph's routers, inputs and channels", () => {
  const { routers, channels } = verify({ network: "parsys:n=3" });
  expect(cubeCosts(3).at(-1)).toMatchObject({
    arbiters: routers,
    registers: channels + 2 * routers,
    oneWayBuses: channels,
  });
});

test("a processor that only reads has one packet in flight, but for its own cycle and the memory's", () => {
  const times = { processorCycles: 2, networkCycles: 3, memoryCycles: 2 };
  const reader = modelled(0, { ...times, processors: 1, readChance: 1, writeChance: 0 });
  // The paper's sums count each crossing for 4 cycles.
  expect(accessOccupancy(reader, 12)).toMatchObject({
    mean: expect.closeTo(6 / 10, 12),
    byCycle: [0, 0, 1, 1, 1, 1, 0, 1, 1, 1, 1, 0, 1],
  });
});

test.each([
  [{ networkCycles: 2.5 }, /whole number/],
  [{ readChance: 0.99 }, /add up to 1/],
  [{ start: "alined" }, /aligned/],
])("the model refuses %o", (changes, reason) => {
  expect(() => accessOccupancy(modelled(100, changes))).toThrow(reason);
});
