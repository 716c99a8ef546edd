import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { prepare } from "../../experiments/index.js";
import { run } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { flitwork, packets } from "../helpers.js";
import { latencies, rowsFor } from "./fates.js";

/** The most that `measure` gives at the start of any cycle. */
function peak(experiment, measure) {
  const { arena, plan } = prepare({ warmup: 0, cycles: 300, ...experiment }, {});
  const simulation = new Simulation(arena, plan);
  let most = 0;
  while (simulation.cycle < 300 && !simulation.advance(1))
    most = Math.max(most, measure(simulation.network.core.inspector));
  return most;
}

describe("parking", () => {
  // The first holds terminal 3's link up to cycle 20. The second waits for that, across the third's path.
  const line = {
    network: "mesh:k=4,n=1",
    bufferFlits: 1,
    traffic: packets([0, 3, 3, 20], [0, 0, 3, 4], [6, 1, 2, 4]),
  };

  test("a blocked packet frees the links behind it", () => {
    expect(latencies({ ...line, queues: "input" })).toEqual([20, 24, 21]);
    expect(latencies({ ...line, parkingPackets: "router == 3" })).toEqual([20, 24, 5]);
  });

  test("a packet that has a choice does not park", () => {
    const source = (last) => `.topology mesh:k=4,n=1
.extension adaptive
       CMP dest, #router
       BEQ here
       OUT 0
here:  ${last}
       OUT local`;
    const third = (last) =>
      latencies({ ...line, program: source(last), parkingPackets: "router == 3" })[2];
    expect([third(""), third("ALT local")]).toEqual([5, 21]);
  });

  test("an input holds its slots' packets and its own flits, and no more", () => {
    const crowded = { network: "crossbar:k=4", traffic: "hot-spot:fraction=1", load: 1 };
    const most = (parkingPackets) =>
      peak(
        { ...crowded, packetFlits: 5, bufferFlits: 2, parkingPackets },
        (inspector) => inspector.atInput(1)[0].flits,
      );
    expect([0, 1, 3].map(most)).toEqual([2, 7, 17]);
  });

  test("fuzz: with no slots it is wormhole switching, cycle for cycle", () => {
    fc.assert(
      fc.property(rowsFor(9, 5), fc.constantFrom("same-cycle", "next-cycle"), (rows, slotReuse) => {
        const experiment = {
          network: "mesh:k=3",
          program: "mesh-adaptive",
          traffic: { packets: rows },
          bufferFlits: 1,
          slotReuse,
        };
        expect(latencies({ ...experiment, parkingPackets: 0 })).toEqual(latencies(experiment));
      }),
      { numRuns: 10 },
    );
  });
});

describe("a central buffer", () => {
  // The second loses to the first, and the third is behind it.
  const blocked = {
    network: "crossbar:k=3",
    arbiter: "fixed",
    traffic: packets([0, 0, 2, 10], [0, 1, 2, 4], [0, 1, 0, 1]),
  };

  test.each([
    [{ queues: "input" }, 15],
    [{ queues: "central" }, 6],
    // Each of the three outputs has a flit of its own.
    [{ centralFlits: 6 }, 6],
    [{ centralFlits: 0 }, 15],
  ])("with %j, a packet behind a blocked one takes %i cycles", (options, third) => {
    expect(latencies({ ...blocked, ...options })).toEqual([10, 14, third]);
  });

  test("it takes a crossbar past the limit of input queues, and never overfills", () => {
    const crowded = { network: "crossbar:k=8", load: 1, bufferFlits: 4, packetFlits: 16 };
    const carried = (options) => run({ ...crowded, cycles: 4000, ...options }).acceptedLoad;
    expect(carried({ queues: "input" })).toBeLessThan(0.65);
    expect(carried({ centralFlits: 1000 })).toBeGreaterThan(0.8);
    const stored = (inspector) => inspector.inside(0).reduce((sum, { flits }) => sum + flits, 0);
    const most = peak({ ...crowded, centralFlits: 40 }, stored);
    expect(most > 32 && most <= 40).toBe(true);
  });

  test("the debugger shows it", () => {
    const args = "debug crossbar:k=4 --queues central --packet-flits 8 --load 0.9 --ex";
    const { stdout } = flitwork([...args.split(" "), "goto 100", "--ex", "info router 0"]);
    expect(stdout).toContain("central buffer");
  });
});

test("a queue of packets counts one of any length once, until its head has left", () => {
  const crowded = {
    network: "crossbar:k=4",
    traffic: "hot-spot:fraction=1,size=1,size=9",
    load: 1,
  };
  const waiting = (inspector) => {
    const [{ packets, state }] = inspector.atInput(1);
    return packets.length - Number(state === "forwarding");
  };
  expect([1, 3].map((bufferPackets) => peak({ ...crowded, bufferPackets }, waiting))).toEqual([
    1, 3,
  ]);
});

describe("priorities", () => {
  const listed = (...rows) => ({
    packets: rows.map(([cycle, source, destination, flits, priority]) => ({
      cycle,
      source,
      destination,
      flits,
      priority,
    })),
  });

  test.each([
    ["packet", [11, 12, 13, 14]],
    ["priority", [14, 11, 13, 12]],
  ])("with queues %s, four that wait leave in cycles %j", (queues, cycles) => {
    const waiting = [1, 2 ** 32 - 1, 2, 2 ** 32 - 1].map((priority, at) => [at, 1, 2, 1, priority]);
    const traffic = listed([0, 0, 2, 10, 0], ...waiting);
    const [, ...found] = latencies({ network: "crossbar:k=3", queues, arbiter: "fixed", traffic });
    expect(found.map((latency, created) => created + latency)).toEqual(cycles);
  });

  test.each([
    { queues: "priority", bufferPackets: 2 },
    { core: "slotted", bufferFlits: 2 },
  ])("with %j, lending ends an inversion on a mesh", (options) => {
    // Terminal 2 keeps the link to router 3 from terminal 0 for 300 cycles, and so the queue before it stays full.
    const floods = Array.from({ length: 300 }, (_, cycle) => [cycle, 2, 3, 1, 2]);
    const humble = [0, 1].map(() => [0, 0, 3, 1, 1]);
    const rows = [
      ...floods.slice(0, 1),
      ...humble,
      ...floods.slice(1, 50),
      [49, 1, 3, 1, 99],
      ...floods.slice(50),
    ];
    const urgent = (arbiter) =>
      latencies({ network: "mesh:k=4,n=1", ...options, arbiter, traffic: listed(...rows) })[52];
    expect(urgent("priority")).toBeGreaterThan(250);
    expect(urgent("lending")).toBeLessThan(10);
  });
});

test.each(["packet", "priority", "parking", "central"])(
  "with queues %s, a ring with no dateline deadlocks all the way round, and one with a dateline does not",
  (queues) => {
    const experiment = { network: "ring:k=6", queues, load: 1, packetFlits: 4, cycles: 3000 };
    if (queues === "central") experiment.centralFlits = 20;
    const { status, deadlock } = run({ ...experiment, program: "ring-no-dateline" });
    expect([status, deadlock.cycle.length]).toEqual(["deadlocked", 6]);
    expect(run(experiment).deadlock).toBeUndefined();
  },
);

test.each([
  [
    { queues: "input", centralFlits: 9 },
    "centralFlits: it has no effect unless the queues are central",
  ],
  [{ queues: "priority", bufferFlits: 32 }, "give bufferPackets"],
  [{ queues: "parking", flowControl: "drop" }, "is never dropped"],
  [{ queues: "central", switching: "cut-through" }, "a way to unblock worms"],
  [{ queues: "central", matching: "wave" }, "have left theirs"],
  [{ queues: "central", arbiterPolicy: "mrg" }, "ranks inputs"],
  [{ core: "pipelined", arbiter: "lending" }, "only the slotted core lends"],
  [{ queues: "none", arbiter: "lending" }, "waits for room"],
  [{ parkingPackets: "stage - 1" }, 'parkingPackets: in "stage - 1": it is -1'],
])("%j is refused", (settings, reason) => {
  expect(() => run({ network: "omega:n=2", ...settings })).toThrow(reason);
});
