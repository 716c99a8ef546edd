import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../index.js";
import { lines, packets } from "../helpers.js";

const toYx = (cycle, drain) => [{ cycle, program: "mesh-yx", drain }];

test("X first changes to Y first: the same pair then takes the other path", () => {
  const busiest = (warmup) =>
    run({
      network: "mesh:k=2",
      warmup,
      cycles: 100,
      reprogram: warmup > 0 ? toYx(50) : [],
      traffic: packets([warmup, 0, 3]),
    }).busiestChannel;
  expect(busiest(0)).toMatchObject({ router: 0, peer: "router 1" });
  expect(busiest(100)).toMatchObject({ router: 0, peer: "router 2" });
});

test("a drain waits for the network to empty, and loading costs the control program and the words", () => {
  // The first packet arrives in cycle 80. LPG, three LRs, LSR and ECP copy 11 words.
  const result = run({
    network: "mesh",
    routingDelay: 1,
    reprogram: toYx(10),
    traffic: packets([0, 0, 63], [20, 0, 63]),
  });
  expect(result.reprogramming).toMatchObject([
    { startCycle: 10, loadCycle: 81, resumeCycle: 81 + 6 + 11 },
  ]);
  expect(result.latency).toMatchObject({ min: 80, max: 98 - 20 + 80 });
});

test("with no drain, a head waits where it is, and the new program finishes its route", () => {
  // The head reaches its second router in cycle 7, while the handlers are loading from 4 to 21.
  const result = run({
    network: "mesh",
    routingDelay: 1,
    reprogram: toYx(4, false),
    traffic: packets([0, 0, 63]),
  });
  expect(result).toMatchObject({
    meanLatency: 80 + 21 - 7,
    reprogramming: [{ loadCycle: 4, resumeCycle: 21 }],
  });
});

test("fuzz: no packet is lost, whenever and however often the firmware changes", () => {
  const list = fc.array(fc.tuple(fc.nat(150), fc.nat(15), fc.nat(15)), {
    minLength: 1,
    maxLength: 80,
    size: "max",
  });
  const change = fc.record({
    cycle: fc.nat(200),
    program: fc.constantFrom("mesh", "mesh-yx", "figure-9"),
    drain: fc.boolean(),
  });
  fc.assert(
    fc.property(
      list,
      fc.array(change, { maxLength: 3 }),
      fc.constantFrom("firmware", 0, 1),
      (rows, changes, routingDelay) => {
        const reprogram = changes.sort((a, b) => a.cycle - b.cycle);
        // Buffers this deep never fill, so even mixed programs cannot deadlock.
        const result = run({
          network: "mesh:k=4",
          bufferFlits: 400,
          routingDelay,
          reprogram,
          traffic: packets(...rows),
        });
        expect(result).toMatchObject({
          status: "ok",
          packets: { created: rows.length, delivered: rows.length },
        });
      },
    ),
    { numRuns: fc.readConfigureGlobal().numRuns / 4 },
  );
});

test("two safe programs can deadlock while mixed, and a drain prevents it", () => {
  const statuses = (drain) =>
    [1, 2, 3, 4, 5, 6].map(
      (seed) =>
        run({
          network: "mesh:k=6",
          vcs: 1,
          bufferFlits: 2,
          load: 1,
          routingDelay: 1,
          cycles: 500,
          seed,
          reprogram: toYx(1100, drain),
        }).status,
    );
  expect(statuses(false)).toContain("deadlocked");
  expect(new Set(statuses(true))).toEqual(new Set(["saturated"]));
});

test("after a drain, headers and classes may change; without one, they are refused", () => {
  const experiment = (drain) => ({
    network: "ring:k=8",
    program: "ring-no-dateline",
    load: 0.1,
    cycles: 2000,
    reprogram: [{ cycle: 1500, program: "torus", drain }],
  });
  expect(run(experiment(true))).toMatchObject({
    status: "ok",
    reprogramming: [{ program: "cubes/torus.rasm" }],
  });
  expect(() => run(experiment(false))).toThrow(
    /reprogram\[0\]\.drain: .* headers \(dest; then coord\(dest, 0\)\) and classes \(1, then 2\)/,
  );
});

test("a fault after a change is blamed on the new program", () => {
  const reprogram = [{ cycle: 1200, program: { name: "new.rasm", source: lines("", "OUT 77") } }];
  expect(run({ network: "mesh:k=3", load: 0.1, reprogram }).fault).toMatchObject({
    file: "new.rasm",
    line: 2,
  });
});
