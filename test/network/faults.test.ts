import fc from "fast-check";
import { expect, test } from "vitest";
import { Debugger, network } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { route, run, synth, verify } from "../../index.js";
import { flitwork, lines, packets } from "../helpers.js";

const wired = { routingDelay: 1 };
const link = (router, port, cycle) => ({ router, port, cycle });

/** Goes up a ring, but down for good if it meets a link that has failed. It reads `live`, or offers both ways. */
const turnsBack = (...choice) =>
  lines(
    ".topology ring:k=6",
    ".extension adaptive",
    ".classes 4",
    ".const up = channel(0, inclass == 1 || router == k - 1)",
    ".const down = channel(1, 2 + (inclass == 3 || router == 0))",
    "CMP dest, #router",
    "BEQ arrived",
    ...choice,
    "arrived: OUT local",
  );
const BY_MASK = turnsBack("OUT inclass < 2 && live & 1 ? up : down");

test("without the link from router 2 to router 3, X first cuts off the pairs that cross it", () => {
  const { undeliveredPairs, failures } = verify({ network: "mesh:k=4", faults: [link(2, 0)] });
  const all = [...Array(16).keys()];
  const crossing = all.flatMap((to) =>
    all.filter((from) => from < 4 && (from === 3) !== (to % 4 === 3)).map((from) => [from, to]),
  );
  expect(undeliveredPairs).toEqual(crossing);
  expect(failures[0].kind).toBe("dead end");
  expect(route({ network: "mesh:k=4", faults: [link(3, 1)] }, 0, 3)).toMatchObject({
    delivered: false,
    fault: { router: 2 },
  });
});

test("those pairs' packets are dropped, and latency is of the rest", () => {
  const result = run({ network: "mesh:k=4", ...wired, load: 0.2, faults: [link(2, 0)] });
  expect(result.status).toBe("ok");
  expect(result.droppedFraction).toBeCloseTo(24 / 256, 2);
  expect(result.acceptedLoad).toBeCloseTo(0.2 * (1 - 24 / 256), 2);
});

test("a link fails between packets: one that has been granted it crosses, and the next is dropped", () => {
  const traffic = packets([0, 0, 1, 50], [100, 0, 1], [100, 1, 0], [100, 0, 2]);
  const result = run({ network: "mesh:k=2", ...wired, traffic, faults: [link(0, 0, 20)] });
  expect(result.packets).toMatchObject({ created: 4, delivered: 2, dropped: 2, inFlight: 0 });
  expect(result.latency.max).toBe(2 * 5 + 2 + 49);
});

test("a candidate on a failed link is skipped, even by a head that was routed before the fault", () => {
  const experiment = {
    network: "mesh:k=2",
    program: "west-first",
    selection: "first",
    routingDelay: 30,
    traffic: packets([0, 0, 3]),
  };
  const firstOutput = (faults) => {
    const rows = [];
    run({ ...experiment, faults, cycles: 50 }, { hops: { write: (row) => rows.push(row) } });
    return rows.length === 3 ? rows[0].output : "lost";
  };
  const usual = firstOutput([]);
  for (const cycle of [0, 10]) expect(firstOutput([link(0, usual, cycle)])).toBe(2 - usual);
});

test("live changes when a link fails, so firmware that reads it loses nothing", () => {
  const result = run({ program: BY_MASK, load: 0.02, faults: [link(2, 0, 3000)] });
  expect(result.packets.dropped).toBeLessThanOrEqual(1);
  expect(result.meanHops).toBeGreaterThan(run({ program: BY_MASK, load: 0.02 }).meanHops);
  expect(verify({ program: BY_MASK, faults: [link(2, 0, 3000)] })).toMatchObject({
    passed: false,
    deadlockFree: null,
  });
});

test("any-faults tries every link once", () => {
  expect(verify({ program: BY_MASK }, { anyFaults: 1 })).toMatchObject({
    passed: true,
    anyFaults: { tried: 6, failing: [] },
  });
  const { passed, anyFaults } = verify({ program: BY_MASK }, { anyFaults: 2 });
  expect([passed, anyFaults.tried, anyFaults.failing.length]).toEqual([false, 15, 15]);
  expect(verify({ network: "mesh:k=3" }, { anyFaults: 1 }).anyFaults.failing).toHaveLength(12);
});

test("a failed router's terminals are left out of a proof", () => {
  // X first crosses a corner only to turn there: from 1 or 2 to 3 or 6.
  expect(verify({ network: "mesh:k=3", faults: [{ router: 0 }] })).toMatchObject({
    pairs: 64,
    undelivered: 4,
  });
});

test("random faults keep a network connected, repeat with their seed, and grow by adding", () => {
  const failed = (random, seed) =>
    run({ network: "mesh:k=4", faults: [{ random, seed }], load: 0, cycles: 1 }).failed;
  // A tree on 16 routers has 15 of the 24 links.
  expect(verify({ network: "mesh:k=4", faults: failed(9, 5) }).meanDistance).toBeGreaterThan(3);
  expect(failed(9, 5).slice(0, 4)).toEqual(failed(4, 5));
  expect(failed(4, 6)).not.toEqual(failed(4, 5));
  expect(() => failed(10, 5)).toThrow(/only 9 links/);
  expect(() => run({ network: "omega:n=3", faults: [{ random: 1 }] })).toThrow(/only 0 links/);
});

const anyExperiment = fc.record({
  network: fc.constantFrom(
    "mesh:k=3",
    "torus:k=3",
    "benes:n=3",
    "smac:k=3,n=2",
    "fat-tree:k=2,n=3",
  ),
  packetFlits: fc.constantFrom(1, 4, 20),
  switchAllocator: fc.constantFrom("separable", "islip"),
  faults: fc.array(
    fc.oneof(
      fc.record({ router: fc.nat(8), cycle: fc.nat(200) }),
      fc.record({ random: fc.constant(1), seed: fc.nat(), cycle: fc.nat(200) }),
    ),
    { minLength: 1, maxLength: 2 },
  ),
  rows: fc.array(fc.tuple(fc.nat(300), fc.nat(7), fc.nat(7)), { minLength: 30, maxLength: 150 }),
});

test("fuzz: whatever fails and when, each packet is delivered or dropped, and a replay is the same", () => {
  let dropped = 0;
  fc.assert(
    fc.property(anyExperiment, ({ rows, ...rest }) => {
      const experiment = { ...rest, traffic: packets([300, 0, 0], ...rows) };
      let result;
      try {
        result = run(experiment);
      } catch (error) {
        fc.pre(!/can fail before/.test(error.message));
        throw error;
      }
      expect(result).toMatchObject({
        status: result.packets.dropped > 0 ? "incomplete" : "ok",
        packets: { created: rows.length + 1, inFlight: 0 },
      });
      expect(result.packets.delivered + result.packets.dropped).toBe(rows.length + 1);
      dropped += result.packets.dropped;
      const debug = new Debugger(network(() => experiment, {}));
      for (const cycle of [250, 40, Infinity]) finished(debug.goto(cycle));
      expect(debug.target.result()).toEqual({ ...result, cautions: [] });
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 4 },
  );
  expect(dropped).toBeGreaterThan(100);
});

test.each([
  ["--fail-link 2", /write ROUTER:PORT/],
  [
    "--fail-link 3:0",
    /--fail-link: port 0 of router 3 does not exist; its links are on ports 1, 2/,
  ],
  ["--fail-link 3:4", /leads to terminal 3/],
  ["--fail-router 16", /--fail-router: there is no router 16 .* 0–15/],
  ["--fail-router 1@99999", /the measured window ends before that/],
  ["--fault-seed 3", /without --fail-random/],
])("%s is refused", (flags, message) => {
  expect(flitwork(`run mesh:k=4 ${flags}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test.each([0, 3000])("a router that fails in cycle %i neither sends nor is addressed", (cycle) => {
  const rows = [];
  const experiment = { network: "complete:k=4", ...wired, load: 0.2, warmup: 0, cycles: 20_000 };
  const result = run(
    { ...experiment, packetFlits: 1, faults: [{ router: 3, cycle }] },
    { hops: { write: (row) => rows.push(row) } },
  );
  expect(result.packets.dropped).toBeLessThanOrEqual(cycle && 5);
  expect(result.packets.measured / (0.2 * (3 * 20_000 + cycle))).toBeCloseTo(1, 1);
  expect(result.acceptedLoad).toBeCloseTo(0.2, 2);
  expect(rows.filter((row) => row.router === 3 && row.cycle > cycle + 20)).toEqual([]);
});

test("a batch ends although a terminal has failed, whose share is dropped", () => {
  const traffic = { batch: { size: 10 } };
  expect(run({ network: "complete:k=4", traffic, faults: [{ router: 3 }] })).toMatchObject({
    status: "incomplete",
    packets: { delivered: 30, dropped: 10 },
  });
});

test("the debugger says where a packet is dropped, and why", () => {
  const commands = ["hop", "hop", "finish", "hop"].flatMap((command) => ["--ex", command]);
  const { stdout } = flitwork(
    "debug mesh:k=4 --packet 0:3 --fail-link 2:0".split(" ").concat(commands),
  );
  expect(stdout).toMatch(/port 0, class 0, to router 3, by a link that has failed/);
  expect(stdout).toMatch(/Packet 0 had no working link to take, and was dropped/);
});

test("synthesised firmware serves every pair without the link from router 2 to router 3", () => {
  const { proof } = synth({ network: "mesh:k=4", faults: [link(2, 0)] });
  expect(proof).toMatchObject({ passed: true, pairs: 256, undelivered: 0 });
});

test("firmware never sees a packet from or for a failed terminal", () => {
  const faults = [{ router: 5 }];
  const program = { source: synth({ network: "mesh:k=4", faults }).source };
  const traffic = packets([0, 5, 0], [0, 10, 5], [0, 10, 4], [0, 10, 5]);
  expect(run({ program, faults, traffic })).toMatchObject({
    status: "incomplete",
    packets: { created: 4, delivered: 1, dropped: 3 },
  });
});

test("a graph with no program is routed round the faults that it starts with", () => {
  const network = {
    links: [
      [0, 1],
      [1, 2],
      [2, 0],
    ],
  };
  const hops = (faults) => route({ network, faults }, 0, 1).hops;
  expect([hops([]), hops([link(0, 0)])]).toEqual([1, 2]);
  expect(run({ network, faults: [link(0, 0, 5000)] }).packets.dropped).toBeGreaterThan(0);
});

test("where faults split a graph, verify lists the pairs and synth says why it cannot help", () => {
  const experiment = {
    network: {
      links: [
        [0, 1],
        [1, 2],
      ],
    },
    faults: [link(0, 0)],
  };
  expect(verify(experiment).undeliveredPairs).toEqual([
    [1, 0],
    [2, 0],
    [0, 1],
    [0, 2],
  ]);
  expect(() => synth(experiment)).toThrow(/the faults split the network/);
});

test("with a failed router, the default load is still about a third of the bound", () => {
  const experiment = { network: "torus:k=4", faults: [{ router: 5 }] };
  const { source, proof } = synth(experiment);
  const { offeredLoad } = run({ ...experiment, program: { source }, warmup: 0, cycles: 1 });
  expect(offeredLoad / proof.throughput.bound).toBeCloseTo(1 / 3, 1);
});

test("a graph's routers fail by name", () => {
  const network = {
    links: [
      ["north", "east"],
      ["east", "south"],
      ["south", "north"],
    ],
  };
  const failed = (router) => verify({ network, faults: [{ router }] }).failed;
  expect(failed("south")).toEqual([{ router: 2, cycle: 0 }]);
  expect(() => failed("eest")).toThrow(/no router named "eest".*did you mean "east"/);
});
