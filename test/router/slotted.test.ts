import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Debugger, flitsIn, network as figureSources } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { route, run, verify } from "../../index.js";
import { flitwork, packets } from "../helpers.js";
import { fates, latencies, rowsFor } from "./fates.js";
import { inputQueued, outputQueued } from "./slotted-reference.js";

const RUNS = { numRuns: Math.ceil((fc.readConfigureGlobal().numRuns ?? 200) / 4) };

describe("the classical results", () => {
  test.each([
    [2, 6, 1],
    [4, 3, 0.5],
    [8, 2, 1],
  ])(
    "Patel's recurrence holds for a delta network of radix %i and %i stages at load %d",
    (k, n, load) => {
      let expected = load;
      for (let stage = 0; stage < n; stage++) expected = 1 - (1 - expected / k) ** k;
      const { acceptedLoad, meanLatency } = run({
        network: `delta:k=${k},n=${n}`,
        queues: "none",
        load,
        warmup: 20,
        cycles: 3000,
      });
      expect(Math.abs(acceptedLoad / expected - 1)).toBeLessThan(0.01);
      expect(meanLatency).toBe(n);
    },
  );

  // Table I of Karol, Hluchyj and Morgan, whose limit is 2 − √2.
  test.each([
    [2, 0.75, 40_000],
    [8, 0.6184, 15_000],
    [256, 2 - Math.SQRT2, 1000],
  ])("an input-queued crossbar of %i ports saturates at %d", (k, expected, cycles) => {
    const { status, acceptedLoad } = run({
      network: `crossbar:k=${k}`,
      core: "slotted",
      load: 1,
      warmup: 200,
      cycles,
    });
    expect(status).toBe("saturated");
    expect(Math.abs(acceptedLoad - expected)).toBeLessThan(0.004);
  });

  test.each([
    [2, 0.5, 200_000],
    [16, 0.8, 60_000],
  ])(
    "packets wait at an output of %i ports, at load %d, as Karol, Hluchyj and Morgan found",
    (k, load, cycles) => {
      const { meanLatency, droppedFraction } = run({
        network: `crossbar:k=${k}`,
        queues: "output",
        bufferFlits: 500,
        load,
        cycles,
      });
      expect(droppedFraction).toBe(0);
      expect(
        Math.abs((meanLatency - 1) / (((k - 1) / k) * (load / (2 * (1 - load)))) - 1),
      ).toBeLessThan(0.02);
    },
  );
});

describe("timing", () => {
  // From 0 to 5 on a 3×3 mesh, a packet of 3 flits passes 4 routers.
  test.each([
    [{ core: "slotted" }, 4 + 2],
    [{ core: "slotted", bufferFlits: 1, linkLatency: 3, routingDelay: 2 }, 4 * 2 + 3 * 3 + 1 + 2],
    [{ core: "slotted", switching: "store-and-forward" }, 4 * 3 + 2],
    [{ flowControl: "drop", linkLatency: 2 }, 3 * 2 + 1 + 2],
    [{ queues: "output", flowControl: "back-pressure", bufferFlits: 0 }, 4 + 2],
    [{ queues: "circuit", routingDelay: 1 }, 4 * 2 + 2],
  ])("a lone packet with %j takes %i cycles", (settings, expected) => {
    const experiment = { network: "mesh:k=3", packetFlits: 3, ...settings };
    expect([
      run({ ...experiment, traffic: packets([7, 0, 5]) }).meanLatency,
      route(experiment, 0, 5).latency,
    ]).toEqual([expected, expected]);
  });

  test("a one-flit queue that is not refilled at once passes a flit every other cycle", () => {
    const experiment = {
      network: "mesh:k=3",
      bufferFlits: 1,
      slotReuse: "next-cycle",
      traffic: packets([0, 0, 2, 4]),
    };
    expect(latencies(experiment)).toEqual([3 + 2 * 3]);
  });

  test("a loser takes its next candidate in the same cycle", () => {
    // Terminals 0 and 1 share a switch of the fat tree, which has two ways up.
    const experiment = {
      network: "fat-tree:k=2,n=2",
      queues: "none",
      traffic: packets([0, 0, 2], [0, 1, 3]),
    };
    expect(latencies({ ...experiment, program: "fat-tree-anca" })).toEqual([3, 3]);
  });

  test("a blocked circuit frees its path, where a dropped packet holds it to its tail", () => {
    // The packet from 0 is blocked at router 1 in cycle 2. The next from 0 goes elsewhere.
    const traffic = packets([0, 1, 2, 10], [0, 0, 2, 10], [0, 0, 3, 1]);
    const experiment = { network: "mesh:k=3", flowControl: "drop", traffic };
    expect(latencies({ ...experiment, queues: "none" })).toEqual([11, null, 10 + 2]);
    expect(latencies({ ...experiment, queues: "circuit" })).toEqual([11, null, 3 + 2]);
  });

  test("a retry goes after its delay, keeps its creation time, and gives up at its limit", () => {
    const traffic = packets([0, 0, 0], [0, 1, 0], [0, 2, 0]);
    const experiment = {
      network: "crossbar:k=3",
      queues: "none",
      flowControl: "retry",
      arbiter: "fixed",
      retryDelay: 4,
      retrySpread: 0,
      traffic,
    };
    expect(latencies(experiment)).toEqual([1, 6, 11]);
    expect(run(experiment).retries).toBe(3);
    expect(latencies({ ...experiment, retryLimit: 1 })).toEqual([1, 6, null]);
  });

  test.each([
    ["fixed", [1, 1, 1, 4, 4]],
    ["round-robin", [1, 2, 3, 2, 3]],
    ["oldest", [1, 2, 3, 2, 3]],
  ])("the %s arbiter", (arbiter, expected) => {
    const traffic = packets([0, 0, 0], [1, 0, 0], [2, 0, 0], [0, 1, 0], [1, 1, 0]);
    expect(latencies({ network: "crossbar:k=2", core: "slotted", arbiter, traffic })).toEqual(
      expected,
    );
  });

  test("a bus passes one flit a cycle, and each queue may have its own depth", () => {
    const crossbar = { network: "crossbar:k=4", core: "slotted", arbiter: "fixed" };
    expect(
      latencies({
        ...crossbar,
        sharedBus: "all",
        traffic: packets([0, 0, 1], [0, 1, 2], [0, 2, 3]),
      }),
    ).toEqual([1, 2, 3]);
    const crowd = (destination) =>
      packets(...[0, 1, 2, 3].map((source) => [0, source, destination]));
    const byPort = (port) =>
      latencies({ ...crossbar, queues: "output", bufferDepths: "2 * port", traffic: crowd(port) });
    expect([byPort(0), byPort(1)]).toEqual([
      [1, null, null, null],
      [1, 2, 3, null],
    ]);
  });

  test("a terminal that discards sends only what finds room as it is created", () => {
    const traffic = packets([0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0], [3, 1, 0]);
    expect(
      latencies({
        network: "crossbar:k=2",
        core: "slotted",
        arbiter: "fixed",
        bufferFlits: 1,
        sourceQueue: "discard",
        traffic,
      }),
    ).toEqual([1, 1, 3, null, 1]);
  });
});

test("fuzz: each packet fares as in plain switches that are settled from the last stage back", () => {
  const settings = fc.oneof(
    fc.record({
      queues: fc.constant("input"),
      bufferFlits: fc.integer({ min: 1, max: 3 }),
      slotReuse: fc.constantFrom("same-cycle", "next-cycle"),
      flowControl: fc.constantFrom("back-pressure", "drop"),
    }),
    fc.record({ queues: fc.constant("output"), bufferFlits: fc.nat(2) }),
  );
  fc.assert(
    fc.property(
      fc.constantFrom("omega:n=3", "baseline:n=3"),
      rowsFor(8, 1),
      settings,
      (network, rows, chosen) => {
        const plain = (chosen.queues === "input" ? inputQueued : outputQueued)(
          network,
          rows,
          chosen,
        );
        expect(
          latencies({
            network,
            core: "slotted",
            arbiter: "fixed",
            ...chosen,
            traffic: { packets: rows },
          }),
        ).toEqual(plain);
      },
    ),
    { numRuns: Math.ceil(RUNS.numRuns / 2) },
  );
});

const PROVEN = [
  { network: "torus:k=3" },
  { network: "mesh:k=3", program: "mesh-adaptive" },
  { network: "mesh:k=3", program: "mesh-valiant" },
  { network: "benes:n=4" },
  { network: "ring:k=9" },
];

const anySettings = fc
  .tuple(
    fc.constantFrom(
      { bufferFlits: 1 },
      { bufferFlits: 2, slotReuse: "next-cycle" },
      { bufferFlits: 4, switching: "cut-through" },
      { bufferFlits: 4, switching: "store-and-forward", slotReuse: "next-cycle" },
      { bufferFlits: 4, flowControl: "drop" },
      { bufferFlits: 5, flowControl: "retry", switching: "store-and-forward" },
      { queues: "output", bufferFlits: 3 },
      { queues: "output", bufferFlits: 0, flowControl: "back-pressure" },
      { queues: "output", bufferFlits: 2, flowControl: "back-pressure", slotReuse: "next-cycle" },
      { queues: "none", flowControl: "retry" },
      { queues: "circuit" },
      { queues: "circuit", flowControl: "drop" },
      { queues: "packet", bufferPackets: 1 },
      { queues: "packet", bufferPackets: 2, flowControl: "retry" },
      { queues: "priority", bufferPackets: 3, slotReuse: "next-cycle" },
      { queues: "parking", bufferFlits: 1, parkingPackets: "port" },
      { queues: "parking", bufferFlits: 2, parkingPackets: 2, slotReuse: "next-cycle" },
      { queues: "central", bufferFlits: 1, centralFlits: 0 },
      { queues: "central", bufferFlits: 2, centralFlits: 20, slotReuse: "next-cycle" },
    ),
    fc.record({
      core: fc.constant("slotted"),
      arbiter: fc.constantFrom("random", "round-robin", "oldest", "fixed", "priority", "matrix"),
      selection: fc.constantFrom("first", "random", "credits"),
      sharedBus: fc.constantFrom("none", "none", "all"),
      linkLatency: fc.constantFrom(1, 1, 3),
      routingDelay: fc.constantFrom(0, 0, 2),
      seed: fc.nat(1000),
    }),
    fc.constantFrom(...PROVEN),
  )
  .map((parts) => Object.assign({}, ...parts))
  .filter(({ queues, arbiter }) => queues !== "central" || arbiter !== "matrix");

test("fuzz: proven firmware never deadlocks, loses a packet only where it may, and leaves every queue empty", () => {
  fc.assert(
    fc.property(anySettings, rowsFor(9, 4), (experiment, rows) => {
      const found = fates({ ...experiment, traffic: { packets: rows } });
      const { network } = found.simulation;
      expect(found.simulation.measurement().status).toBe(
        Object.values(found).includes(null) ? "incomplete" : "ok",
      );
      expect(Object.keys(found).length - 1).toBe(rows.length);
      if (network.settings.flowControl !== "drop") expect(found).not.toContain(null);
      const { outputPeer, inputPeer } = network.graph;
      const ejected = network.core.flitsSent.reduce(
        (sum, flits, output) => (outputPeer[output] < -1 ? sum + flits : sum),
        0,
      );
      expect(ejected).toBe(
        rows.reduce((sum, { flits }, at) => (found[at] === null ? sum : sum + flits), 0),
      );
      const buffers = [...inputPeer.keys()].flatMap((input) =>
        network.core.inspector.atInput(input),
      );
      expect(
        buffers.filter(
          ({ packets, credits, depth, holder }) =>
            packets.length > 0 || credits < depth || holder !== undefined,
        ),
      ).toEqual([]);
    }),
    RUNS,
  );
});

test("fuzz: stepping back and forth, past a link that fails, changes nothing", () => {
  fc.assert(
    fc.property(anySettings, fc.nat(60), (settings, cycle) => {
      const faults = [{ router: 1, port: 0, cycle: 30 }];
      const experiment = {
        ...settings,
        ...(settings.flowControl === "retry" && { retryLimit: 3 }),
        faults,
        load: 0.3,
        packetFlits: 3,
        warmup: 0,
        cycles: 80,
      };
      const debug = new Debugger(figureSources(() => experiment, {}));
      finished(debug.goto(cycle));
      const flits = flitsIn(debug.target.network);
      for (const move of [
        () => debug.step("forward"),
        () => debug.hop("forward"),
        () => debug.hop("backward"),
        () => debug.goto(cycle),
      ])
        finished(move());
      expect(flitsIn(debug.target.network)).toEqual(flits);
      finished(debug.goto(1e6));
      const result = debug.target.result();
      expect({ ...run(result.experiment), cautions: [] }).toEqual(result);
      const { created, delivered, dropped, inFlight } = result.packets;
      expect(delivered + dropped + inFlight).toBe(created);
    }),
    { numRuns: Math.ceil(RUNS.numRuns / 2) },
  );
});

describe("deadlock", () => {
  const ring = { network: "ring:k=6", program: "ring-no-dateline" };

  test.each(["input", "output"])(
    "back-pressure at each %s has the cycle that the verifier finds",
    (queues) => {
      const { deadlockFree, witness } = verify(
        { ...ring, queues, flowControl: "back-pressure" },
        { witness: true },
      );
      const { status, deadlock, experiment } = run(witness);
      expect([deadlockFree, status, deadlock.cycle.length, experiment.queues]).toEqual([
        false,
        "deadlocked",
        6,
        queues,
      ]);
    },
  );

  test("where packets are dropped, there is none", () => {
    const experiment = { ...ring, flowControl: "drop", bufferFlits: 2 };
    expect(verify(experiment)).toMatchObject({
      passed: false,
      deadlockFree: true,
      method: "no waiting",
    });
    expect(run({ ...experiment, load: 0.6, cycles: 2000 })).toMatchObject({
      status: "ok",
      cautions: [],
    });
  });
});

test.each([
  [{ core: "pipelined", queues: "none" }, "queues: only the slotted core has this"],
  [{ queues: "none", flowControl: "back-pressure" }, "nowhere to wait; use drop or retry"],
  [
    { queues: "circuit", bufferFlits: 4 },
    'bufferFlits: with queues "circuit" there are no buffers',
  ],
  [{ core: "slotted", bufferFlits: 0 }, "at least 1 flit"],
  [{ bufferFlits: 0 }, "the pipelined core's buffers hold 1 to 65,535"],
  [{ core: "slotted", speculative: true }, "speculative: the slotted core has no credits"],
  [{ core: "slotted", routingDelay: "firmware" }, "a set number of cycles"],
  [{ core: "slotted", vcs: 4 }, "found 4, but the slotted core has 1 virtual channel"],
  [{ retryDelay: 4 }, "unless the flow control is retry"],
  [{ flowControl: "drop", bufferFlits: 2, packetFlits: 3 }, "holds a whole packet"],
  [{ bufferDepths: "stag + 1" }, 'did you mean "stage"'],
  [{ bufferDepths: "stage" }, "it is 0 at router 0, port 0, but must be from 1"],
])("%j is refused", (settings, reason) => {
  expect(() => run({ network: "omega:n=2", ...settings })).toThrow(reason);
});

test("a sweep compares the two cores", () => {
  const { curves } = flitwork(
    "sweep omega:n=2 --vary core=pipelined,slotted --vary packet-flits=1,4 --loads 0.01 --jobs 1 --json",
  ).json;
  // Two routers: R + 4 at each with three instructions, plus 2; or one cycle at each.
  expect(curves.map(({ rows }) => Math.round(rows[0].meanLatency))).toEqual([16, 19, 2, 5]);
});
