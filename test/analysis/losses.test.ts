/** Designs whose routes all arrive, and whose runs lose packets all the same. Each verdict is held to a run that shows it. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { verdictOf } from "../../commands/verify/verify-result.js";
import { route, run, size, synth, verify } from "../../index.js";
import { runReport } from "../../reports/text/run-report.js";
import { verifyReport } from "../../reports/text/verify-report.js";
import { lines, packets, read } from "../helpers.js";
import { range } from "../random-graphs.js";

const VIA_0 = { name: "via0.rasm", source: read("test/fixtures/proofs/via0.rasm") };
const SHORT = { warmup: 0, cycles: 400 };

const alone = (experiment, source, destination) =>
  run({ ...experiment, traffic: packets([0, source, destination]) });

/** Neither the result nor any line of its report may say that it is proven. */
function expectVerdict(experiment, verdict, options = {}) {
  const result = verify(experiment, options);
  expect([result.passed, verdictOf(result)]).toEqual([false, verdict]);
  expect(verifyReport(result).join("\n")).not.toMatch(/proven/i);
  if (verdict === "undecided") expect(result.undecided).toBeTruthy();
  return result;
}

describe("a fault near a change of program", () => {
  const link = { router: 5, port: 0 };
  const { source } = synth({ network: "mesh:k=4", faults: [link] });
  const late = (cycle, program = "mesh") => ({
    network: "mesh:k=4",
    program,
    load: 0.3,
    ...SHORT,
    reprogram: [{ cycle: 200, program: { source } }],
    faults: [{ ...link, cycle }],
  });

  test("loses the old program's packets while they drain", () => {
    expect(run(late(201)).packets.dropped).toBeGreaterThan(0);
    // X first crosses that link from the 2 routers on one side of its row to the 8 in the far columns, and back.
    expect(expectVerdict(late(201), "undecided").undecided).toMatch(
      /^mesh goes on routing from cycle 200 .* fault of cycle 201, after which it fails for 32 pairs/,
    );
  });

  test("is undecided however much later it comes, since no drain has a known length", () => {
    expectVerdict(late(399), "undecided");
  });

  test("fails if the old program is certainly there, and is proven if that goes round it too", () => {
    expect(expectVerdict(late(200), "failed").undelivered).toBe(32);
    expect(verify(late(201, { source })).passed).toBe(true);
    expect(run(late(201, { source })).packets.dropped).toBe(0);
  });

  test("sets of failed links are not proven for a program that was not tried with them", () => {
    const tolerant = { network: "multibutterfly:n=3" };
    expect(verify(tolerant, { anyFaults: 1 }).passed).toBe(true);
    const reprogram = [{ cycle: 9, program: "multibutterfly" }];
    expectVerdict({ ...tolerant, reprogram }, "undecided", { anyFaults: 1 });
  });
});

test("a packet that is under way can be stranded by faults that a new packet would go round", () => {
  // From a to d there are two ways, by b and by c, and then both links of the way by b fail.
  const network = {
    routers: [{ name: "a" }, { name: "b", terminals: 0 }, { name: "c", terminals: 0 }, "d"],
    links: ["ab", "ac", "bd", "cd"].map((ends) => [...ends]),
  };
  const source = lines(
    ".extension adaptive",
    "CMP dest, #(router == 0 ? 0 : router == 3 ? 1 : 2)",
    "BEQ home",
    "CMP dest, #(router == 0 ? 1 : router == 3 ? 0 : 2)",
    "BEQ away",
    "OUT dest",
    "away: ALT 0",
    "OUT 1",
    "home: OUT 2",
  );
  const failing = (cycle) => ({
    network,
    program: { source },
    faults: [0, 1].map((port) => ({ router: "b", port, cycle })),
  });
  expect(verify(failing(0)).passed).toBe(true);
  expect(expectVerdict(failing(100), "undecided").undecided).toMatch(/left at router b with no/);
  expect(run({ ...failing(100), ...SHORT, load: 0.9 }).packets.dropped).toBeGreaterThan(0);
});

describe("a router that fails later", () => {
  test("loses the packets in it, though every pair has another way", () => {
    const failing = (cycle) => ({ network: "multibutterfly:n=4", faults: [{ router: 20, cycle }] });
    expect(verify(failing(0)).passed).toBe(true);
    expect(expectVerdict(failing(300), "failed")).toMatchObject({
      undelivered: 0,
      losses: [{ kind: "failed router", message: expect.stringMatching(/router 20 .* are lost/) }],
    });
    expect(run({ ...failing(300), ...SHORT, load: 0.4 }).packets.dropped).toBeGreaterThan(0);
  });

  test("loses the packets for its terminal, and nothing if no route passes it", () => {
    const network = {
      routers: ["a", "b", "c", { name: "spare", terminals: 0 }],
      links: ["ab", "bc"].map((ends) => [...ends]).concat([["b", "spare"]]),
    };
    const failing = (router) => ({ network, faults: [{ router, cycle: 100 }] });
    expect(expectVerdict(failing("c"), "failed").losses[0].message).toMatch(/^router c fails/);
    expect(run({ ...failing("c"), ...SHORT, load: 0.5 }).packets.dropped).toBeGreaterThan(0);
    expect(verify(failing("spare")).passed).toBe(true);
  });
});

describe("a terminal that has failed from the start", () => {
  const base = { network: "mesh:k=3", faults: [{ router: 2 }] };
  const design = { ...base, program: { source: synth(base).source } };

  test.each([
    ["a permutation", "transpose", { load: 0.2 }],
    ["a hot spot", { pattern: "hot-spot", terminals: [2], fraction: 0.99 }, { load: 0.2 }],
    ["a list", packets([0, 0, 1], [0, 4, 2]), {}],
    ["a batch", { batch: { size: 2 } }, {}],
    ["flows", { flows: [{ source: 0, period: 5 }] }, {}],
    ["a machine", { machine: {} }, {}],
  ])("loses the packets of %s that names it", (_, traffic, load) => {
    const [network, routers] = traffic === "transpose" ? ["mesh:k=4", [3]] : ["mesh:k=3", [2]];
    const faulty = { network, faults: routers.map((router) => ({ router })) };
    const experiment = { ...faulty, program: { source: synth(faulty).source }, traffic, ...load };
    expect(expectVerdict(experiment, "failed").losses).toMatchObject([{ kind: "failed terminal" }]);
    expect(run({ ...experiment, ...SHORT }).packets.dropped).toBeGreaterThan(0);
  });

  test("loses nothing where sources draw again, each from the phase of its packet", () => {
    const silent = range(9).map(() => range(9).map(() => 0));
    const schedule = [{ load: 0.5 }, { cycle: 40, rates: silent }];
    for (const traffic of ["uniform", packets([0, 0, 1]), { schedule }]) {
      expect(verify({ ...design, traffic }).passed).toBe(true);
      expect(run({ ...design, traffic, ...SHORT }).packets.dropped).toBe(0);
    }
  });
});

describe("a design that drops by intent", () => {
  test.each([
    [{ queues: "none" }, "flow control"],
    [{ flowControl: "drop", bufferFlits: 1 }, "flow control"],
    [{ queues: "circuit", retryLimit: 2 }, "retry limit"],
    [{ sourceQueue: "discard" }, "source queue"],
    [{ sourceQueue: "bounded" }, "source queue"],
    [{ queues: "priority" }, "source queue"],
  ])("with %j is undecided, and what does hold is given", (options, kind) => {
    const experiment = { network: "omega:n=3", ...options };
    expect(expectVerdict(experiment, "undecided")).toMatchObject({
      undelivered: 0,
      deadlockFree: true,
      losses: [{ kind }],
    });
    expect(run({ ...experiment, ...SHORT, load: 1 }).packets.dropped).toBeGreaterThan(0);
  });

  test("a bounded queue loses nothing of traffic that waits outside it", () => {
    const experiment = { network: "omega:n=3", sourceQueue: "bounded", sourcePackets: 1 };
    const traffic = { batch: { size: 30 } };
    expect(verify({ ...experiment, traffic }).passed).toBe(true);
    expect(run({ ...experiment, traffic }).packets).toMatchObject({ delivered: 8 * 30 });
  });

  test("its handlers can still be sized", () => {
    const { needs } = size({ network: "mesh:k=3" });
    expect(size({ network: "mesh:k=3", sourceQueue: "discard" }).needs).toEqual(needs);
  });
});

test("traffic between terminals that a machine's proof does not try is undecided", () => {
  const network = "cedar:k=2,n=2";
  expect(verify({ network, traffic: packets([0, 0, 4]) }).passed).toBe(true);
  const traffic = packets([0, 0, 1]);
  expect(expectVerdict({ network, traffic }, "undecided").undecided).toMatch(/0 to terminal 1/);
  expect(run({ network, traffic }).status).toBe("faulted");
  expect(() => run({ network, traffic: "uniform", messageFlits: 8 })).toThrow(/use machine/);
});

describe("a packet that blocks itself", () => {
  test("on a bus, is found wherever a waypoint turns it back", () => {
    const experiment = {
      network: "mesh:k=4",
      program: "mesh-valiant",
      queues: "none",
      sharedBus: "all",
      packetFlits: 16,
    };
    const result = expectVerdict(experiment, "failed");
    // Only from a corner to the opposite one is every waypoint on a shortest path.
    expect(result).toMatchObject({ undelivered: 256 - 4, failures: [{ kind: "blocks itself" }] });
    expect(alone(experiment, 0, 0).packets.dropped).toBe(1);
    expect(route(experiment, 0, 0).fault.kind).toBe("blocks itself");
  });

  test("on a circuit, is found if it is longer than the lap of four cycles", () => {
    const circuit = (packetFlits) => ({ program: VIA_0, queues: "circuit", packetFlits });
    // These pass their destination on the way to router 0, and so cross their first link twice.
    expect(expectVerdict(circuit(16), "failed").undeliveredPairs.map(String)).toEqual([
      "1,2",
      "1,3",
      "2,3",
    ]);
    expect(route(circuit(16), 1, 3)).toMatchObject({
      delivered: false,
      hops: 4,
      fault: { kind: "blocks itself", router: 1, line: 10 },
    });
    expect(alone(circuit(16), 1, 3).packets.dropped).toBe(1);
    expect([5, 4].map((flits) => verify(circuit(flits)).undelivered)).toEqual([3, 0]);
  });

  test("has the same name in a run that retries it", () => {
    const circuit = { program: VIA_0, queues: "circuit", packetFlits: 16 };
    const result = run({ ...circuit, traffic: packets([0, 1, 3, 16]) });
    expect(result.livelock).toMatchObject({ alone: true, lost: 1 });
    expect(runReport(result)).toContainEqual(expect.stringMatching(/^Lone packet +blocks itself/));
  });

  test("is found for the longest packet or reply of the traffic", () => {
    const sizes = [{ flits: 1, weight: 99 }, { flits: 5 }];
    const requests = [{ flits: 1, replyFlits: 5 }];
    for (const traffic of [{ sizes }, { requests }, packets([0, 1, 3, 5])])
      expect(verify({ program: VIA_0, queues: "none", traffic }).undelivered).toBe(3);
  });

  test("under back-pressure, waits for ever if it needs the virtual channel that it holds", () => {
    const source = lines(
      ".topology ring:k=4",
      ".header left = 6",
      "CMP left, #0",
      "BEQ home",
      "SUB left, #1, left",
      "OUT 0",
      "home: OUT local",
    );
    const worm = (vcs) => ({ program: { source }, vcs, bufferFlits: 1, packetFlits: 16 });
    expect(route(worm(1), 0, 2).fault.message).toMatch(/waits for ever/);
    expect(alone(worm(1), 0, 2).status).toBe("deadlocked");
    expect(route(worm(2), 0, 2).latency).toBe(alone(worm(2), 0, 2).meanLatency);
  });

  test("fuzz: verify and route find just the pairs whose lone packet a run drops", () => {
    const oneOf = (...each) => fc.constantFrom(...each);
    const routers = (packetFlits) =>
      fc.oneof(
        fc.record({ queues: oneOf("none", "circuit"), sharedBus: oneOf("none", "all") }),
        fc.record({ queues: oneOf("output"), bufferFlits: fc.nat(6) }),
        fc
          .record({
            slotReuse: oneOf("same-cycle", "next-cycle"),
            switching: oneOf("wormhole", "wormhole", "store-and-forward"),
          })
          .chain((rest) =>
            oneOf(
              { bufferFlits: packetFlits },
              { bufferFlits: packetFlits + 1 },
              { queues: "register" },
              { bufferPackets: 1 },
            ).map((queues) => ({ ...queues, ...rest })),
          ),
      );
    const designs = fc.integer({ min: 2, max: 14 }).chain((packetFlits) =>
      fc
        .tuple(
          routers(packetFlits),
          fc.record({ linkLatency: oneOf(1, 1, 2), routingDelay: oneOf(0, 0, 1) }),
        )
        .map(([queues, timing]) => ({
          program: VIA_0,
          flowControl: "drop",
          packetFlits,
          ...queues,
          ...timing,
        })),
    );
    const examples = [
      { bufferFlits: 6, slotReuse: "next-cycle" },
      { queues: "output", bufferFlits: 1 },
      { queues: "output", bufferFlits: 2 },
    ].map((queues) => [{ program: VIA_0, flowControl: "drop", packetFlits: 6, ...queues }]);
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.noBias(designs), (design) => {
        const found = verify(design).undeliveredPairs.map(String);
        for (const [from, to] of [
          [1, 1],
          [1, 3],
          [3, 1],
        ]) {
          const { packets, meanLatency } = alone(design, from, to);
          const { delivered, latency } = route(design, from, to);
          const isLost = packets.dropped > 0;
          expect([found.includes(`${from},${to}`), !delivered]).toEqual([isLost, isLost]);
          if (latency !== null) expect(latency).toBe(meanLatency);
          outcomes.add(`${design.queues ?? "input"} ${isLost}`);
        }
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 4, examples },
    );
    expect(outcomes).toContain("input true");
    expect(outcomes).toContain("output true");
  });
});

describe("livelock under retries", () => {
  const retrying = { queues: "none", flowControl: "retry", retrySpread: 0, packetFlits: 8 };
  const tornado = { pattern: "tornado", batch: { size: 1 } };

  test.each(["ring-no-dateline", "ring"])("is found for %s, and its run reports it", (program) => {
    const experiment = { network: "ring:k=8", program, ...retrying, traffic: tornado };
    const result = expectVerdict(experiment, "failed");
    expect(result.livelock).toHaveLength(8);
    expect(verifyReport(result)).toContainEqual(expect.stringMatching(/^Livelock +not ruled out/));
    // Each of the 8 packets fails its first try and all 1,000 retries.
    const { livelock } = run(experiment);
    expect(livelock).toMatchObject({ drops: 8 * 1001, lost: 8 });
    expect(livelock.alone).toBeUndefined();
  });

  test("does not hide a later program's failure", () => {
    const reprogram = [{ cycle: 50, program: "ring-narrow-header" }];
    // A header of two bits cannot name the last 4 of the 8 terminals.
    expect(verify({ network: "ring:k=8", ...retrying, reprogram }).undelivered).toBe(8 * 4);
  });

  test("needs no cycle of links where routers are buses", () => {
    const line = { network: "mesh:k=2,n=1", ...retrying, traffic: packets([0, 0, 1], [0, 1, 0]) };
    expect(verify(line).livelockFree).toBe(true);
    expect(run(line).packets.delivered).toBe(2);
    expect(verify({ ...line, sharedBus: "all" }).livelock).toHaveLength(2);
    expect(run({ ...line, sharedBus: "all" }).livelock.lost).toBe(2);
  });

  test("is reported if it still goes on when the run ends, and not for a packet that waits behind a long one", () => {
    const ring = { network: "ring:k=8", ...retrying, retryLimit: 1e6, traffic: tornado };
    expect(run({ ...ring, cycles: 1000 }).livelock.lost).toBe(0);
    const traffic = packets([0, 0, 2, 900], [5, 1, 2, 1]);
    const starved = run({ network: "mesh:k=3,n=1", ...retrying, retryLimit: 200, traffic });
    expect([starved.packets.dropped, starved.livelock]).toEqual([1, undefined]);
  });
});

test.each([
  [{ traffic: packets([0, 0, 99, 1]) }, /no terminal 99/],
  [{ switching: "cut-through", packetFlits: 16, bufferFlits: 8 }, /use at least 16/],
  [{ switching: "cut-through", bufferFlits: 8, traffic: packets([0, 0, 1, 9]) }, /use at least 9/],
  [{ queues: "input", flowControl: "drop", packetFlits: 16 }, /use at least 16/],
  [{ traffic: packets([0, 0, 1, 1]), load: 0.1 }, /makes its own load/],
  [{ traffic: { sizes: [{ flits: 2 }] }, messageFlits: 8 }, /its own size/],
])("verify refuses %j, as run does", (more, message) => {
  for (const command of [run, verify])
    expect(() => command({ network: "mesh:k=3", ...more })).toThrow(message);
});
