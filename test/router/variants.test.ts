import { expect, test } from "vitest";
import { route, run, verify } from "../../index.js";
import { parseClassVcs } from "../../router/index.js";
import { flitwork, inFolder, lines, packets } from "../helpers.js";
import { fates, latencies } from "./fates.js";

// prettier-ignore
test.each([
  ["0:v-v/2, v/2:v", 5, [[0, 2], [2, 4]]],
  ["v/3+v/3:v", 8, [[4, 7]]],
  ["1:v,0", 4, [[1, 3], [0, 0]]],
  [3, 4, [[3, 3]]],
  ["0:v/0", 4, undefined],
  ["0,,1", 4, undefined],
])("%j of %d virtual channels is %j", (text, width, ranges) => {
  expect(parseClassVcs(text, width)).toEqual(ranges);
});

test.each([
  [{ classVcs: "0..1" }, /classVcs: found "0..1"; give each class/],
  [{ classVcs: "0,1" }, /2 ranges, but the program has 1 class/],
  [{ classVcs: "2:6" }, /class 0 would have 2:6, but a packet may use 4/],
  [{ keepClass: true }, /no effect without classVcs/],
  [{ piggyback: true }, /no effect without speculative/],
  [{ bidPriority: "age", arbiter: "fixed" }, /the arbiter decides/],
  [{ bidForAll: true, selection: "random" }, /selects none/],
  [{ vcNeedsCredit: true, scheduler: "drr" }, /a scheduler has its own rules/],
  [{ bidPriority: "age", core: "slotted" }, /slotted core/],
])("%j is refused", (fields, message) => {
  expect(() => run({ network: "mesh:k=2", ...fields })).toThrow(message);
});

const SHARED = { network: "torus:k=4", vcs: 3, classVcs: "0:2,1:3", keepClass: true };

test("a proof covers classes that are apart, and is undecided where they share a virtual channel", () => {
  expect(verify({ ...SHARED, classVcs: "2,0" }).passed).toBe(true);
  expect(verify(SHARED)).toMatchObject({
    passed: false,
    deadlockFree: null,
    undecided: expect.stringContaining("classes 0 and 1 share virtual channel 1"),
  });
  expect(route(SHARED, 0, 5).latency).toBe(route({ network: "torus:k=4" }, 0, 5).latency);
});

test.each([
  [false, 3],
  [true, 1],
])(
  "in a shared virtual channel, with keepClass %s, a packet of class 0 makes %d hops",
  (keepClass, hops) => {
    // A packet that is told that it came in class 1 goes one router too far, and comes back.
    const program = lines(
      ".classes 2",
      "CMP #inclass, #0",
      "BNE high",
      "CMP dest, #router",
      "BEQ here",
      "OUT 0",
      "high: CMP #inport, #0",
      "BEQ here",
      "CMP #router, #2",
      "BEQ back",
      "OUT 0",
      "back: OUT 1",
      "here: OUT local",
    );
    const experiment = { network: "mesh:k=3,n=1", program, vcs: 2, classVcs: "0,0", keepClass };
    expect(run({ ...experiment, traffic: packets([0, 0, 1]) }).meanHops).toBe(hops);
  },
);

test("a terminal's link that is divided by class takes one packet of a class at a time", () => {
  const both = {
    network: "crossbar:k=3",
    routingDelay: 1,
    traffic: packets([0, 0, 2, 8], [0, 1, 2, 8]),
  };
  // Alone, each takes 14 cycles. Together they alternate, or the second is allocated after the first has gone.
  expect(latencies({ ...both, classVcs: 0 })).toEqual([21, 22]);
  expect(latencies({ ...both, classVcs: 0, ejectByClass: true })).toEqual([14, 14 + 8 + 1]);
});

test.each([
  [false, 2],
  [true, 0],
])(
  "with earlyOccupancy %s, the second head sees the first's flits: it leaves by port %d",
  (earlyOccupancy, port) => {
    // The second head leaves its terminal before the first has taken a credit, but is routed after that.
    const program = lines(
      ".extension adaptive",
      ".reg port, busy",
      "CMP dest, #router",
      "BEQ here",
      "CMP #router, #1",
      "BEQ up",
      "BGT across",
      "MOV port, #0",
      "OCC port, busy",
      "CMP busy, #0",
      "BNE up",
      "across: OUT 0",
      "up: OUT 2",
      "here: OUT local",
    );
    const traffic = packets([0, 0, 3, 1], [3, 0, 3, 1]);
    const experiment = { network: "mesh:k=2", program, routingDelay: 1, earlyOccupancy, traffic };
    const { core, graph } = fates(experiment).simulation.network;
    expect(core.flitsSent[graph.firstOutput[0] + port]).toBe(port === 0 ? 2 : 1);
  },
);

test("another program on a BookSim2 file's network does not inherit the function's classes", () => {
  const file = "topology = mesh; k = 3; n = 2; routing_function = min_adapt; sample_period = 100;";
  inFolder({ "mesh.cfg": file }, (folder) => {
    const { stdout } = flitwork(["run", "mesh.cfg", "--program", "mesh", "--json"], folder);
    expect(JSON.parse(stdout).experiment).toMatchObject({ program: "mesh", vcs: 16 });
    expect(JSON.parse(stdout).experiment).not.toHaveProperty("classVcs");
  });
});

test("heads that speculate in vain do not keep a bus for ever", () => {
  const rows = Array.from({ length: 150 }, (_, at) => [at >> 4, at % 9, ((at * at) >> 2) % 9, 3]);
  const found = fates({
    network: "torus:k=3",
    vcs: 2,
    bufferFlits: 1,
    routingDelay: 0,
    speculative: true,
    speculationCheck: "none",
    sharedBus: "all",
    arbiter: "fixed",
    traffic: packets(...rows),
  });
  expect(found.filter((latency) => latency > 0)).toHaveLength(150);
  // The network did stall, until the heads gave up.
  expect(Math.max(...found)).toBeGreaterThan(10_000);
});
