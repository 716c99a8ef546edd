import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../../experiments/index.js";
import { route, run } from "../../index.js";
import { classBounds } from "../../router/classes.js";
import { lines, packets } from "../helpers.js";
import { Ledger } from "./ledger.js";
import { referenceLatencies } from "./reference.js";

test("fuzz: under contention, the core gives the plain model's latencies to the cycle", () => {
  const router = fc.record({
    vcs: fc.integer({ min: 1, max: 3 }),
    bufferFlits: fc.integer({ min: 1, max: 8 }),
    switching: fc.constantFrom("wormhole", "wormhole", "cut-through", "store-and-forward"),
    routingDelay: fc.constantFrom("firmware", 0, 1, 3, 40),
    linkLatency: fc.constantFrom(1, 1, 4),
    creditDelay: fc.constantFrom(0, 2),
    waitForTailCredit: fc.boolean(),
  });
  const packet = fc.record({
    cycle: fc.nat(25),
    source: fc.nat(8),
    destination: fc.nat(8),
    flits: fc.integer({ min: 1, max: 6 }),
  });
  fc.assert(
    fc.property(
      router,
      fc.array(packet, { minLength: 1, maxLength: 60, size: "max" }),
      (router, list) => {
        const packets = list.map((each) =>
          router.switching === "wormhole"
            ? each
            : { ...each, flits: Math.min(each.flits, router.bufferFlits) },
        );
        const expected = referenceLatencies({ k: 3, ...router }, packets);
        const at = (percent) => expected[Math.ceil((percent * expected.length) / 100) - 1];
        expect(run({ network: "mesh:k=3", ...router, traffic: { packets } }).latency).toMatchObject(
          {
            mean: expected.reduce((a, b) => a + b) / expected.length,
            min: expected[0],
            p50: at(50),
            p95: at(95),
            max: expected.at(-1),
          },
        );
      },
    ),
  );
});

test.each(["separable-output-first", "islip"])(
  "with one virtual channel, %s grants it as the plain model does: only with room for the packet",
  (vcAllocator) => {
    const router = { vcs: 1, bufferFlits: 4, switching: "cut-through", routingDelay: 1 };
    const others = { k: 3, linkLatency: 1, creditDelay: 0, waitForTailCredit: false };
    const list = Array.from({ length: 40 }, (_, at) => ({
      cycle: at >> 2,
      source: at % 9,
      destination: (at * at) % 9,
      flits: 1 + (at % 4),
    }));
    const expected = referenceLatencies({ ...router, ...others }, list);
    expect(
      run({ network: "mesh:k=3", ...router, vcAllocator, traffic: { packets: list } }).meanLatency,
    ).toBe(expected.reduce((a, b) => a + b) / expected.length);
  },
);

const alone = (settings, flits = 4) =>
  run({ network: "mesh", ...settings, traffic: packets([5, 0, 63, flits]) }).meanLatency;

// Corner to corner is 15 routers: 7 going east at 3 instructions, 7 going north at 6, and 7 to deliver.
test.each([
  [{ routingDelay: 1 }, 15 * 5 + 2 + 3],
  [{ routingDelay: 0 }, 15 * 4 + 2 + 3],
  [{ routingDelay: 1000 }, 15 * 1004 + 2 + 3],
  [{}, 7 * 3 + 7 * 6 + 7 + 15 * 4 + 2 + 3],
  [{ ipc: 4 }, 7 * 1 + 7 * 2 + 2 + 15 * 4 + 2 + 3],
  [{ ipc: 0.1 }, 700 + 15 * 4 + 2 + 3],
  [{ routingDelay: 1, linkLatency: 3 }, 80 + 14 * 2],
  [{ routingDelay: 1, linkLatency: 500 }, 80 + 14 * 499],
  [{ routingDelay: 1, switching: "cut-through", bufferFlits: 4 }, 80],
  [{ routingDelay: 1, switching: "store-and-forward" }, 80 + 15 * 3],
  [{ routingDelay: 1, vcAllocator: "islip", switchAllocator: "islip", vcs: 64 }, 80],
])("one packet alone, with %j, takes %d cycles", (settings, latency) => {
  expect(alone(settings)).toBe(latency);
  expect(route({ network: "mesh", ...settings }, 0, 63).latency).toBe(latency);
});

test("with one-flit buffers, each further flit takes the five cycles of the credit loop", () => {
  expect(
    alone({ routingDelay: 0, bufferFlits: 1 }, 10) - alone({ routingDelay: 0, bufferFlits: 1 }, 9),
  ).toBe(5);
});

test("two heads at one input take turns at its handler, but not at wired logic", () => {
  const program = lines(".topology mesh:k=2", ".repeat 19", "CMP R1, R1", ".endr", "OUT local");
  const latency = (routingDelay) =>
    run({ program, routingDelay, traffic: packets([0, 0, 0, 1], [0, 0, 0, 1]) }).latency;
  expect(latency("firmware")).toMatchObject({ min: 26, max: 46 });
  expect(latency(20)).toMatchObject({ min: 26, max: 27 });
});

test.each([
  [4, 1, [], [0, 4]],
  [3, 2, [], [0, 2, 3]],
  [8, 3, [], [0, 3, 6, 8]],
  [4, 2, [0], [0, 1, 4]],
  [7, 4, [1, 2], [0, 3, 4, 5, 7]],
])(
  "%d VCs among %d classes, with the escapes %j, are split at %j",
  (vcs, classes, escapeClasses, bounds) => {
    expect([...classBounds(vcs, { classes, escapeClasses })]).toEqual(bounds);
  },
);

test("a network whose lanes are sorted and read ahead gives the plain model's latencies", () => {
  // These make 131,712 lanes.
  const router = { vcs: 28, bufferFlits: 2, switching: "wormhole", routingDelay: "firmware" };
  const [k, others] = [28, { linkLatency: 1, creditDelay: 0, waitForTailCredit: false }];
  const list = Array.from({ length: 6 * k * k }, (_, at) => {
    const source = (at * 389) % (k * k);
    return { cycle: at % 3, source, destination: source ^ (at % 4), flits: 1 + (at % 5) };
  });
  const expected = referenceLatencies({ k, ...router, ...others }, list);
  const { latency } = run({ network: `mesh:k=${k}`, ...router, traffic: { packets: list } });
  expect(latency).toMatchObject({
    mean: expected.reduce((a, b) => a + b) / expected.length,
    max: expected.at(-1),
  });
});

test("a packet that comes round behind its own tail is shown twice in that buffer", () => {
  // Its head goes to and fro between the two routers.
  const looping = { network: "mesh:k=2,n=1", program: lines("OUT router"), routingDelay: 0 };
  const ledger = new Ledger(prepare({ ...looping, vcs: 1, traffic: packets([0, 0, 1, 8]) }, {}));
  const { inspector } = ledger.simulation.network.core;
  let most = 0;
  for (; !ledger.simulation.advance(1); ledger.audit())
    most = Math.max(most, ...inspector.holding(() => true).map(({ packets }) => packets.length));
  expect(most).toBe(2);
});
