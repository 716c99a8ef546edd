import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { run } from "../../index.js";
import { packets } from "../helpers.js";
import { latencies, rowsFor } from "./fates.js";

const RUNS = { numRuns: Math.ceil((fc.readConfigureGlobal().numRuns ?? 200) / 8) };

describe("queues at the inputs and the outputs", () => {
  test("a packet that meets no other takes a cycle for each router, plus its flits − 1", () => {
    const traffic = packets([0, 0, 3, 1], [20, 0, 3, 5]);
    expect(latencies({ network: "mesh:k=4,n=1", queues: "input-output", traffic })).toEqual([4, 8]);
  });

  test("an output with a second slot takes the loser, which unblocks the packet behind it", () => {
    const experiment = {
      network: "crossbar:k=3",
      arbiter: "fixed",
      traffic: packets([0, 0, 2, 4], [0, 1, 2, 4], [0, 1, 0, 4]),
    };
    expect(latencies({ ...experiment, outputPackets: 1 })).toEqual([4, 8, 12]);
    expect(latencies({ ...experiment, outputPackets: 2 })).toEqual([4, 8, 8]);
  });

  test.each([
    [1, 1],
    [3, 1],
    [2, 4],
  ])(
    "a blocked link holds %i packets at its input and %i at its output",
    (bufferPackets, outputPackets) => {
      // A packet that takes 60 cycles fills each slot of the way to terminal 1. Terminal 0's last packet is for itself,
      // so it arrives early only if all those before it have left their first input.
      const isPassed = (count) => {
        const traffic = packets(
          ...Array(outputPackets).fill([0, 1, 1, 60]),
          ...Array(count).fill([60 * (outputPackets - 1) + 2, 0, 1, 1]),
          [60 * (outputPackets - 1) + 2, 0, 0, 1],
        );
        return (
          latencies({ network: "mesh:k=2,n=1", bufferPackets, outputPackets, traffic }).at(-1) < 30
        );
      };
      // Only the latest long packet is still there, so the terminal's other slots take packets too.
      const room = bufferPackets + outputPackets + outputPackets - 1;
      expect([room, room + 1].map(isPassed)).toEqual([true, false]);
    },
  );

  test("fuzz: while no input fills, one slot at each output changes nothing", () => {
    fc.assert(
      fc.property(rowsFor(9, 4), (rows) => {
        const experiment = {
          network: "mesh:k=3",
          arbiter: "fixed",
          bufferPackets: 64,
          traffic: { packets: rows },
        };
        expect(latencies({ ...experiment, outputPackets: 1 })).toEqual(latencies(experiment));
      }),
      RUNS,
    );
  });

  test("a deadlock is found, and a link that is only busy is not taken for one", () => {
    const experiment = {
      network: "ring:k=6",
      bufferPackets: 1,
      outputPackets: 1,
      load: 1,
      packetFlits: 4,
      cycles: 3000,
    };
    const { status, deadlock } = run({ ...experiment, program: "ring-no-dateline" });
    expect([status, deadlock.cycle.length]).toEqual(["deadlocked", 6]);
    expect(run(experiment).deadlock).toBeUndefined();
    // Six long packets each wait for a link that the next is crossing, and all have room beyond it.
    const traffic = packets(
      ...[0, 1, 2, 3, 4, 5].map((source) => [0, source, (source + 2) % 6, 1000]),
    );
    const busy = { network: "ring:k=6", program: "ring-no-dateline", outputPackets: 1, traffic };
    expect(run(busy).status).toBe("ok");
  });

  test.each([
    [{ queues: "packet", outputPackets: 2 }, "no effect unless the queues are input-output"],
    [{ outputPackets: 2, flowControl: "drop" }, "use back-pressure"],
    [{ outputPackets: 2, bufferFlits: 3 }, "give bufferPackets"],
  ])("%j is refused", (settings, reason) => {
    expect(() => run({ network: "omega:n=2", ...settings })).toThrow(reason);
  });
});

describe.each(["pipelined", "slotted"])("the ageing arbiter on the %s core", (core) => {
  const order = (arbiter, ...rows) => {
    const experiment = { network: "crossbar:k=4", core, arbiter, vcs: 1, routingDelay: 0 };
    const arrivals = latencies({ ...experiment, traffic: packets(...rows) }).map(
      (each, at) => each + rows[at][0],
    );
    return [...rows.keys()].sort((a, b) => arrivals[a] - arrivals[b]).map((at) => rows[at][1]);
  };

  test("each loss raises a packet above those that come later, and ties go to the lowest input", () => {
    const rows = [0, 0, 0, 1, 1, 2].map((source) => [0, source, 3, 4]);
    expect(order("ageing", ...rows)).toEqual([0, 1, 2, 0, 1, 0]);
    expect(order("fixed", ...rows).at(-1)).toBe(2);
  });

  test("a packet does not inherit the losses of the one before it", () => {
    const rows = [
      [0, 0, 3, 4],
      [0, 1, 3, 4],
      [0, 2, 3, 4],
      [60, 2, 3, 4],
      [60, 1, 3, 4],
    ];
    expect(order("ageing", ...rows)).toEqual([0, 1, 2, 1, 2]);
  });
});
