import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { route, run } from "../../index.js";
import { packets } from "../helpers.js";
import { latencies, rowsFor } from "./fates.js";

describe("holdSwitch on the slotted core", () => {
  const bus = {
    network: "crossbar:k=3",
    core: "slotted",
    sharedBus: "all",
    arbiter: "round-robin",
  };

  test("a bus passes whole packets in turn, and not flits", () => {
    const traffic = packets([0, 0, 0, 4], [0, 1, 1, 4], [0, 2, 2, 4], [0, 0, 1, 2]);
    expect(latencies({ ...bus, traffic })).toEqual([10, 11, 12, 14]);
    expect(latencies({ ...bus, traffic, holdSwitch: true })).toEqual([4, 8, 12, 14]);
  });

  test("an arbiter that would favour a newcomer waits for the tail", () => {
    const late = { ...bus, arbiter: "fixed", traffic: packets([0, 2, 2, 6], [2, 0, 0, 3]) };
    expect(latencies(late)).toEqual([9, 3]);
    expect(latencies({ ...late, holdSwitch: true })).toEqual([6, 7]);
  });

  test("fuzz: a packet that cannot go on gives the bus up, so all arrive", () => {
    const queues = fc.constantFrom(
      { bufferFlits: 1 },
      { queues: "register" },
      { queues: "central" },
      { parkingPackets: 1, bufferFlits: 1 },
      { queues: "output", flowControl: "back-pressure" },
    );
    fc.assert(
      fc.property(rowsFor(9, 5), queues, (rows, options) => {
        const torus = { ...bus, network: "torus:k=3", holdSwitch: true, ...options };
        const found = latencies({ ...torus, traffic: { packets: rows } });
        expect(found.filter((latency) => latency > 0)).toHaveLength(rows.length);
      }),
      { numRuns: 15 },
    );
  });
});

describe("registers", () => {
  const line = { network: "mesh:k=4,n=1", queues: "register", switching: "store-and-forward" };

  test.each([
    ["store-and-forward", 4 * 20],
    ["cut-through", 4 + 19],
  ])("with %s, a lone packet is as quick as route says", (switching, cycles) => {
    expect(latencies({ ...line, switching, traffic: packets([0, 0, 3, 20]) })).toEqual([cycles]);
    expect(route({ ...line, switching, packetFlits: 20 }, 0, 3).latency).toBe(cycles);
  });

  test("one takes a packet only when the last has left it", () => {
    // The first leaves router 1 in cycles 6 to 10, so the second enters from cycle 10, or 11.
    const traffic = packets([0, 0, 1, 5], [0, 0, 1, 5]);
    expect(latencies({ ...line, traffic })).toEqual([10, 19]);
    expect(latencies({ ...line, traffic, slotReuse: "next-cycle" })).toEqual([10, 20]);
  });

  test("a packet that finds one full can be dropped", () => {
    const traffic = packets([0, 0, 1, 5], [0, 0, 1, 5]);
    expect(latencies({ ...line, traffic, flowControl: "drop" })).toEqual([10, null]);
  });

  test.each([
    [{ bufferFlits: 4 }, /any length; leave this out$/],
    [{ bufferPackets: 2 }, /packet or priority/],
    [{ core: "pipelined" }, /only the slotted core/],
  ])("%o is refused", (options, reason) => {
    expect(() => run({ ...line, ...options })).toThrow(reason);
  });
});
