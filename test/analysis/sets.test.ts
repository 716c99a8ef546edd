import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DEFAULTS } from "../../experiments/schema/fields.js";
import { verify } from "../../index.js";
import { Arena, RandomStreams } from "../../support/index.js";
import { lines } from "../helpers.js";
import { expectSameComparison, expectSameProof, prepared } from "./both-ways.js";
import { loadable, randomRouting } from "./random-routing.js";
import { xFirst } from "./x-first.js";

const anyRouting = fc.noBias(fc.nat()).map((seed) => {
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  return randomRouting((bound) => random.below(0, bound));
});
const options = { ...DEFAULTS, sharedBus: "none", shares: () => 0.125 };

const TAG = lines(
  ".topology hypercube",
  ".header tag = src ^ dest",
  ".reg port, bit",
  "CMP tag, #0",
  "BEQ home",
  "PLO tag, port",
  "SHL #1, port, bit",
  "XOR tag, bit, tag",
  "OUT port",
  "home: OUT local",
);
const OFFSETS = lines(
  ".topology mesh",
  ".repeat i, n",
  ".header ahead[i] = coord(dest, i) - coord(src, i)",
  "CMP ahead[i], #0",
  "BEQ next",
  "BLT down",
  "SUB ahead[i], #1, ahead[i]",
  "OUT 2 * i",
  "down: ADD ahead[i], #1, ahead[i]",
  "OUT 2 * i + 1",
  "next:",
  ".endr",
  "OUT local",
);

describe("sets give the proof that pairs do", () => {
  test("fuzz: for random tables on random graphs", () => {
    const verdicts = new Set();
    fc.assert(
      fc.property(anyRouting, (routing) => {
        const proof = expectSameProof({ program: loadable(routing), options });
        if (proof)
          verdicts.add(proof.undelivered ? "fails" : `${proof.deadlockFree} ${proof.method}`);
      }),
      { numRuns: Math.ceil(0.6 * fc.readConfigureGlobal().numRuns) },
    );
    expect([...verdicts].sort()).toEqual([
      "fails",
      "false channel dependencies",
      "false escape channels",
      "true channel dependencies",
      "true escape channels",
    ]);
  });

  test.each([
    { network: "mesh:n=3,k0=3,k1=2,k2=5", program: "mesh-adaptive" },
    { network: "mesh:k=5", program: "mesh-congestion", routingDelay: 2 },
    { network: "mesh:k=5", program: "mesh-romm", ipc: 3 },
    { network: "mesh:k=4", program: "mesh-missing-escape" },
    { network: "mesh:k=4", program: "mesh-off-the-edge" },
    { network: "mesh:k=4", traffic: "transpose" },
    { network: "mesh:k=4", traffic: { requests: [{ flits: 1, replyFlits: 5 }] } },
    { network: "mesh:k=4", program: "mesh-west-first", faults: [{ router: 5, port: 2 }] },
    { network: "mesh:k=4", faults: [{ router: 15 }] },
    { network: "torus:k=5", program: "torus-valiant" },
    { network: "k-ary-n-cube-vc:k=3,n=3" },
    { network: "hypercube:n=4", traffic: "hot-spot" },
    { network: "hypercube:n=4", program: "figure-8" },
    { network: "fat-tree:k=3,n=3", program: "fat-tree-anca" },
    { network: "dragonfly:k=2", program: "dragonfly-ugal" },
    { network: "omega:n=4" },
    { network: "mesh:k=4", program: "mesh-livelock" },
    { network: "mesh:k=5", program: "mesh-blocks-one-escape" },
  ])("for %j", (experiment) => {
    expect(expectSameProof(prepared(experiment))).toBeDefined();
  });

  test.each([
    [".header coin = random(1000)", "CMP coin, #999", "BNE go"],
    [".header both = src * 16 + dest", "CMP both, #201", "BNE go"],
    [".header a = random(4)", ".header b = a + src", "SUB b, a, R20", "CMP R20, #15", "BNE go"],
    [".header place = inport + router / k", "CMP place, #7", "BNE go"],
    [".reg coin", "RND #50, coin", "CMP coin, #49", "BNE go"],
    [".state turn = 0, 7", "CMP turn, #6", "BNE go"],
    [".reg busy", "OCC #local, busy", "CMP busy, #20", "BLT go"],
    [".header hops = 0", "ADD hops, #1, hops", "CMP hops, #6", "BLT go"],
  ])("for a mistake that is hidden behind %s", (...opening) => {
    const proof = expectSameProof(prepared({ program: xFirst(...opening, "OUT local") }));
    expect(proof.undelivered).toBeGreaterThan(0);
  });

  test("with samples, where exact figures would take too long", () => {
    const experiment = prepared({ network: "mesh:k=4", program: "mesh-valiant" });
    const { estimates } = expectSameProof(experiment, { figureSteps: 0 });
    expect(Object.keys(estimates)).toEqual(
      expect.arrayContaining(["meanHops", "meanInstructions", "bound"]),
    );
    expect(estimates.bound[1] / estimates.bound[0]).toBeLessThan(1.1);
  });

  test.each([
    ["hypercube:n=5", TAG],
    ["mesh:k0=5,k1=3", OFFSETS],
  ])(
    "on %s, for a header that is relative to the router, and has one form there",
    (network, program) => {
      const { states } = expectSameProof(prepared({ network, program }));
      expect(states).toBe(verify({ network }).states);
      const { image } = prepared({ network }).program;
      expect(expectSameComparison(prepared({ network, program }), image).same).toBe(true);
    },
  );

  test.each([
    ["a MSG", { network: "mesh:k=4", program: "figure-9" }],
    ["a header with no value", { program: xFirst(".header odd = 7 / (dest - src - 1)") }],
    [
      "an offset that overflows",
      { program: xFirst(".header far = (src << 28) + (dest << 28)", "MOV far, #0") },
    ],
  ])("or leave %s to them", (_, experiment) => {
    expect(expectSameProof(prepared(experiment))).toBeUndefined();
  });
});

describe("sets compare two programs as pairs do", () => {
  test.each([
    ["mesh:k=5", "mesh-economical", "mesh-full-table", true],
    ["mesh:k=5", "mesh", "mesh-yx", false],
    ["mesh:k=3", "mesh-valiant", "mesh-valiant", true],
    ["mesh:k=4", "mesh-congestion", "mesh-congestion", true],
    ["mesh:k=4", "mesh-adaptive", "mesh-congestion", false],
    ["hypercube:n=4", "hypercube", "figure-8", false],
  ])("on %s, %s and %s", (network, program, other, same) => {
    const { image } = prepared({ network, program: other }).program;
    expect(expectSameComparison(prepared({ network, program }), image)).toMatchObject({ same });
  });

  test("fuzz: for a random table, and the same with one entry changed", () => {
    const answers = new Set();
    fc.assert(
      fc.property(
        anyRouting,
        fc.nat(),
        fc.nat(),
        fc.nat(1),
        (routing, router, destination, flag) => {
          const changed = structuredClone(routing);
          const { length } = routing.next;
          changed.rules[router % length][destination % length][0][flag][0].flag ^= 1;
          const first = { program: loadable(routing), options };
          answers.add(expectSameComparison(first, loadable(changed).image).same);
        },
      ),
      { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 8) },
    );
    expect(answers).toEqual(new Set([true, false]));
  });
});

describe("a large network", () => {
  test("is proven by sets, with the figures that are known for X first", () => {
    const stages = new Set();
    const k = 50;
    const result = verify(
      { network: `mesh:k=${k}` },
      { onProgress: ({ stage }) => stages.add(stage) },
    );
    expect(stages).not.toContain("exploring destinations");
    expect(result).toMatchObject({
      passed: true,
      minimal: true,
      deterministic: true,
      maxHops: 2 * (k - 1),
      meanHops: expect.closeTo((2 * k) / 3, 9),
      throughput: { channelBound: 4 / k },
      // For each destination, every router has an injection, and all but one a channel out.
      states: k ** 2 * (2 * k ** 2 - 1),
    });
    expect(result.estimates).toBeUndefined();
  });
});
