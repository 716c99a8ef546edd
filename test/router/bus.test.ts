import { expect, test } from "vitest";
import { run, verify } from "../../index.js";
import { markBuses } from "../../router/allocators/bus.js";
import { createTopology } from "../../topology/index.js";
import { packets } from "../helpers.js";

const wired = { routingDelay: 1 };

test.each(["separable", "islip"])(
  "with %s, packets that cross a bus at once take turns, flit by flit",
  (switchAllocator) => {
    const traffic = packets([0, 0, 0, 8], [0, 1, 1, 8], [0, 2, 2, 8]);
    const latency = (sharedBus) =>
      run({ network: "crossbar:k=3", ...wired, switchAllocator, sharedBus, traffic }).latency;
    // Alone, each takes 5 + 2 + 7 cycles. On the bus, the tails are its 22nd, 23rd and 24th flits.
    expect(latency("none")).toMatchObject({ min: 14, max: 14 });
    expect(latency("all")).toMatchObject({ min: 14 + 14, max: 14 + 16 });
  },
);

test("smac is base-m-n-cube with buses for hubs, each of which carries one flit a cycle", () => {
  // Four nodes on a hub each send 3/4 of their flits through it.
  expect(verify({ network: "smac:k=4,n=2", ...wired }).throughput).toMatchObject({
    bound: 1 / 3,
    busiestBus: { router: 16 },
  });
  const overload = { ...wired, load: 1, cycles: 3000 };
  const bus = run({ network: "smac:k=4,n=1", ...overload });
  expect(bus.bottleneck).toMatchObject({ kind: "bus", router: 4, utilisation: 1 });
  expect(bus.acceptedLoad).toBeCloseTo(1 / 3, 1);
  expect(
    run({ network: "base-m-n-cube:k=4,n=1", ...overload, sharedBus: "hubs" }).acceptedLoad,
  ).toBe(bus.acceptedLoad);
  expect(run({ network: "base-m-n-cube:k=4,n=1", ...overload }).acceptedLoad).toBeGreaterThan(0.7);
});

test("a router is no hub if a terminal only sends to it, or only receives from it", () => {
  const { graph } = createTopology("omega:k=2,n=3");
  expect(markBuses(graph, "hubs").join("")).toBe("0000" + "1111" + "0000");
});

test.each([{}, { arbiter: "oldest" }, { holdSwitch: true }])(
  "with internal speedup and %j, a bus still passes one flit a cycle",
  (options) => {
    const traffic = packets([0, 0, 0, 8], [0, 1, 1, 8], [0, 2, 2, 8]);
    const bus = { sharedBus: "all", internalSpeedup: 2, ...options };
    // The first of the 24 flits takes 3 + 2 cycles.
    expect(run({ network: "crossbar:k=3", ...wired, ...bus, traffic }).latency.max).toBe(5 + 23);
  },
);
