import { describe, expect, test } from "vitest";
import { run, verify } from "../../index.js";
import { verifyReport } from "../../reports/text/verify-report.js";
import { lines } from "../helpers.js";
import { xFirst } from "./x-first.js";

/** Delivers packets too early, wherever the opening does not branch to `go`. */
const earlyUnless = (...opening) => verify({ program: xFirst(...opening, "OUT local") });

describe("delivery", () => {
  test("with no way on from router 4 to terminal 5, it names the router, input, destination and line", () => {
    const program = xFirst(
      "CMP #router, #4",
      "BNE go",
      "CMP dx, #1",
      "BNE go",
      "CMP dy, #1",
      "BNE go",
      "OUT 1",
    );
    const result = verify({ program });
    expect(result.undeliveredPairs).toEqual([[4, 5]]);
    expect(result.failures).toMatchObject([
      { kind: "program check", router: 4, inport: 4, destination: 5, line: 11 },
    ]);
    expect(verifyReport(result).join("\n")).toMatch(
      /to terminal 5 goes wrong at router 4, input 4[^]*:11: program check/,
    );
  });

  test("a program that never ends is reported with its line", () => {
    expect(verify({ program: lines(".topology ring:k=3", "loop: B loop") })).toMatchObject({
      undelivered: 9,
      failures: [{ line: 2, message: expect.stringContaining("budget") }],
    });
  });

  test.each([
    ["random", [".header coin = random(1000)", "CMP coin, #999", "BNE go"]],
    ["RND", [".reg coin", "RND #1000, coin", "CMP coin, #999", "BNE go"]],
    [".state", [".state turn = 0, 7", "CMP turn, #6", "BNE go"]],
    ["OCC", [".reg busy", "OCC #local, busy", "ADD busy, #1, busy", "CMP busy, #20", "BLT go"]],
  ])("a mistake behind one value of %s is found", (_, opening) => {
    expect(earlyUnless(...opening)).toMatchObject({
      undelivered: 16 * 15,
      failures: [{ kind: "wrong terminal" }],
    });
  });

  test("a draw that cannot come is not tried", () => {
    const result = earlyUnless(".reg coin", "RND #10, coin", "CMP coin, #10", "BNE go");
    expect(result.passed).toBe(true);
    expect(result.cost.neverRan).toMatchObject([{ line: 9, address: 3 }]);
  });

  test("a header that counts for ever is stopped by the limit on hops", () => {
    const program = lines(".topology ring:k=3", ".header hops = 0", "ADD hops, #1, hops", "OUT 0");
    expect(verify({ program }).failures[0].message).toContain("more than 12 hops");
  });

  test("a local processor's routine is part of the proof", () => {
    expect(verify({ network: "mesh:k=4", program: "figure-9" }).passed).toBe(true);
  });
});

describe("what cannot be settled is null, and no pass", () => {
  const undecided = { passed: false, deadlockFree: null, undelivered: null, cost: null };

  test("a MSG that goes to a function", () => {
    const processor = { delayCycles: 1, answer: () => ({ resume: "go" }) };
    const program = xFirst("MSG dx, dx, dx");
    expect(verify({ program }, { processor })).toMatchObject(undecided);
  });

  test("more than 2^22 states for one destination", () => {
    const result = verify({ program: xFirst(".header noise = random(1 << 23)") });
    expect(result).toMatchObject({ ...undecided, undecided: expect.stringContaining("4,194,304") });
  });
});

describe("cost", () => {
  const fixed = (traffic, program) =>
    verify({ network: "mesh", program, traffic, routingDelay: 1 }).throughput;

  // Dally and Towles, "Principles and practices of interconnection networks": the channel loads are k/4 and k − 1.
  test("X first on the 8×8 mesh is bounded by 1/2 under uniform traffic, and 1/7 under transpose", () => {
    expect(fixed("uniform")).toMatchObject({ bound: 0.5, handlerBound: null });
    expect(fixed("transpose").bound).toBe(1 / 7);
  });

  test("O1TURN halves the load of transpose, and Valiant makes any pattern two rounds of uniform", () => {
    expect(fixed("transpose", "o1turn").bound).toBe(2 / 7);
    expect(fixed("transpose", "valiant").bound).toBe(1 / 4);
  });

  test("on a line of two routers, each figure is the hand calculation's", () => {
    // Up takes 3 instructions, and down and delivery take 4. The four pairs make six visits.
    const { cost, throughput } = verify({ network: "mesh:k=2,n=1", packetFlits: 2 });
    expect(cost).toMatchObject({ words: 6, headerBits: 1, worstInstructions: 4, neverRan: [] });
    expect(cost.meanInstructions).toBeCloseTo((3 + 5 * 4) / 6, 9);
    // Router 1's injection handler spends 4 cycles on each packet of 2 flits.
    expect(throughput).toMatchObject({ channelBound: 1, handlerBound: 0.5, bound: 0.5 });
  });

  test("with replies, a handler's load counts the packets of both kinds", () => {
    // Five flits are two packets, and router 1's injection handler spends 4 cycles on each.
    const traffic = "uniform:request=2,reply=3";
    expect(verify({ network: "mesh:k=2,n=1", traffic }).throughput).toMatchObject({
      channelBound: 1,
      busiestHandler: { router: 1, port: 2, load: (2 * 4) / 5 },
    });
  });

  test.each(["mesh-romm", "mesh-valiant"])(
    "%s's mean hops and instructions are a run's",
    (program) => {
      const { meanHops, cost } = verify({ network: "mesh:k=4", program });
      const measured = run({ network: "mesh:k=4", program, load: 0.05, cycles: 60_000 });
      expect(cost.meanInstructions / measured.meanInstructions).toBeCloseTo(1, 1.7);
      // A run also counts packets for their own terminal. Valiant sends those to a waypoint and back.
      const own = program === "mesh-valiant" ? 5 : 0;
      expect((15 * meanHops + own) / 16 / measured.meanHops).toBeCloseTo(1, 1.5);
    },
  );
});

describe("expectations", () => {
  const marked = (program, terms) => verify({ network: "mesh:k=4", program }, { expect: [terms] });

  test("each is met or missed, and a miss fails the whole", () => {
    expect(marked("adaptive", "minimal,adaptive,classes=2").passed).toBe(true);
    expect(marked("valiant", "minimal, oblivious, classes<2, hops<=12")).toMatchObject({
      passed: false,
      expectations: [
        { met: false },
        { met: true },
        { met: false, found: 2 },
        { met: true, found: 11 },
      ],
    });
  });

  test.each([
    ["minimle", /did you mean "minimal"/],
    ["classes", /classes=2/],
    ["minimal=1", /minimal alone/],
  ])("%s is refused", (terms, message) => {
    expect(() => marked("mesh", terms)).toThrow(message);
  });
});

describe("the same decisions", () => {
  const compared = (program, sameAs) => verify({ network: "mesh:k=4", program }, { sameAs }).sameAs;
  const threshold = (compare) =>
    xFirst(".reg busy", "OCC #local, busy", ...compare, "CMP dy, #router / k", "BGT north");

  test("two programs with other headers can be the same", () => {
    const program = xFirst(".header unused = src");
    expect(compared(program, "mesh").same).toBe(true);
  });

  test("X first and Y first differ on a packet that must turn", () => {
    const { same, difference } = compared("mesh", "mesh-yx");
    expect(same).toBe(false);
    expect(difference).toMatchObject({
      source: 5,
      destination: 0,
      router: 5,
      first: { candidates: [{ port: 1 }] },
      second: { candidates: [{ port: 3 }] },
    });
  });

  test("thresholds on OCC are compared value by value", () => {
    const below9 = threshold(["CMP busy, #9", "BLT go"]);
    expect(compared(below9, threshold(["CMP #8, busy", "BGE go"])).same).toBe(true);
    expect(compared(below9, threshold(["CMP busy, #9", "BLE go"])).difference.given).toEqual([
      "OCC of port 4 is 9",
    ]);
  });

  const onRing = (...programs) => {
    const [program, sameAs] = programs.map((opening) =>
      lines(
        ".topology ring:k=3",
        ".extension adaptive",
        ".header target = dest",
        ".reg a, b",
        "CMP target, #router",
        "BEQ here",
        ...opening,
        "OUT 0",
        "down: OUT 1",
        "here: OUT local",
      ),
    );
    return verify({ program }, { sameAs }).sameAs;
  };

  test("the two get the same draws in order, and each draw has a value of its own", () => {
    const by = (coin) => ["RND #2, a", "RND #2, b", `CMP ${coin}, #1`, "BEQ down"];
    expect(onRing(by("b"), by("b")).same).toBe(true);
    expect(onRing(by("a"), by("b")).difference.given).toEqual([
      "draw 1, below 2, is 0",
      "draw 2, below 2, is 1",
    ]);
  });

  test("OCC is tried up to a full port, of 4 virtual channels of 8 flits", () => {
    const from = (flits) => ["OCC #1, a", `CMP a, #${flits}`, "BGE down"];
    expect(onRing(from(32), []).difference.given).toEqual(["OCC of port 1 is 32"]);
    expect(onRing(from(33), [])).toMatchObject({ same: true, mostOccupancy: 32 });
  });

  test("a later candidate can differ", () => {
    expect(onRing(["ALT 1"], ["ALT 1"]).same).toBe(true);
    expect(onRing(["ALT 1"], ["ALT 1", "B down"]).difference).toMatchObject({
      router: 1,
      inport: 2,
      first: { candidates: [{ port: 1 }, { port: 0 }] },
      second: { candidates: [{ port: 1 }, { port: 1 }] },
    });
  });

  test("a header that has no value in only one is a difference", () => {
    expect(onRing([], [".header odd = 1 / (src - 2)"]).difference).toMatchObject({
      source: 2,
      second: { fault: expect.stringContaining("division by zero") },
    });
  });

  test("the same channels among other classes are undecided", () => {
    expect(onRing([], [".classes 2"]).same).toBe(null);
  });
});

describe("a run verifies a small network first", () => {
  const cautions = (network, program) =>
    run({ network, program, load: 0.01, warmup: 0, cycles: 10 }).cautions;

  test("and warns of a cycle or a lost packet", () => {
    expect(cautions("ring:k=8", "ring-no-dateline")).toEqual([
      expect.stringContaining("cycle of 8 channels"),
    ]);
    expect(cautions("ring:k=8", "ring-narrow-header")).toEqual([
      expect.stringContaining("32 pairs"),
    ]);
    expect(cautions("mesh:k=4", xFirst())).toEqual([]);
  });

  test("but not a large one", () => {
    expect(cautions("ring:k=200", "ring-no-dateline")).toEqual([]);
  });
});

test("a cycle that no packets can close is left unconfirmed", () => {
  // The verifier tries every value of a .state, but this one stays 0, and so Y never goes first.
  const program = xFirst(
    ".state mood = 0, 2",
    "CMP mood, #0",
    "BEQ go",
    "CMP dy, #router / k",
    "BGT north",
    "BLT south",
  );
  expect(verify({ network: "mesh:k=2", program }, { witness: true })).toMatchObject({
    deadlockFree: false,
    witness: null,
  });
});

test("every program of an experiment that reprograms must be proven, and a mix is undecided", () => {
  const changingTo = (program, drain) =>
    verify({ network: "mesh:k=3", reprogram: [{ cycle: 9, program, drain }] });
  expect(changingTo("mesh-yx", true).passed).toBe(true);
  expect(changingTo("mesh-no-escape", true)).toMatchObject({
    program: "mesh-no-escape",
    deadlockFree: false,
  });
  expect(changingTo("mesh-yx", false)).toMatchObject({ passed: false, deadlockFree: null });
});

test("a failure gives the header, the .state and the draws that lead to it", () => {
  const opening = [
    ".state turn = 0, 3",
    ".reg coin",
    "RND #5, coin",
    "ADD coin, turn, coin",
    "CMP coin, #6",
    "BNE go",
  ];
  expect(earlyUnless(...opening).failures[0]).toMatchObject({
    header: { dx: 0, dy: 0 },
    given: ["turn is 2", "RND gives 4"],
  });
});

test("a loop that can outlast the budget is blamed on its branch, wherever the budget runs out", () => {
  const program = xFirst(".reg coin", "again: RND #2, coin", "CMP coin, #1", "BEQ again");
  expect(verify({ program, instructionBudget: 20 }).failures.map(({ line }) => line)).toEqual([8]);
});

test("two programs that go wrong in different ways are not the same", () => {
  const [early, endless] = ["OUT local", "here: B here"].map((line) =>
    lines(".topology ring:k=3", line),
  );
  const elsewhere = lines(".topology ring:k=3", "CMP dest, #router", "here: BNE here", "OUT local");
  expect(
    [early, endless, elsewhere].map((sameAs) => verify({ program: early }, { sameAs }).sameAs.same),
  ).toEqual([true, false, false]);
});

// Dally and Towles: uniform traffic loads each channel of a torus with k/8, and Valiant doubles that.
test.each([
  ["adaptive", 1],
  ["valiant", 0.5],
])("on the 8×8 torus, %s splits ties, and so is bounded by %d", (program, bound) => {
  expect(verify({ network: "torus", program, routingDelay: 1 }).throughput.bound).toBe(bound);
});

const Y_FIRST = ["CMP dy, #router / k", "BGT north", "BLT south"];
const BUSY = [".reg busy", "OCC #local, busy", "CMP busy, #1", "BLT go"];
const DRAWN = [".header coin = 0", "RND #2, coin", "CMP coin, #1", "BLT go"];
const TAGGED = [".header coin = random(2)", "CMP coin, #1", "BLT go"];

test.each([
  ["OCC", "adaptive", BUSY],
  ["RND", "oblivious", DRAWN],
  ["random", "oblivious", TAGGED],
])("%s makes routes %s only if it chooses a port", (_, kind, choice) => {
  const proofOf = (...opening) => verify({ network: "mesh:k=2", program: xFirst(...opening) });
  expect(proofOf(...choice)).toMatchObject({ adaptive: false, deterministic: true });
  expect(proofOf(...choice, ...Y_FIRST)).toMatchObject({
    adaptive: kind === "adaptive",
    deterministic: false,
  });
});

test("requests and replies may share an adaptive class only if each has its own escapes", () => {
  const sharing = (firstEscape) =>
    verify({
      traffic: "uniform:request=1,reply=2,reply-vcs=0",
      program: lines(
        ".topology ring:k=3",
        ".extension adaptive",
        ".classes 5",
        ".escape 0, 1, 2, 3",
        ".header target = dest",
        `.header escape = channel(0, ${firstEscape})`,
        ".reg exit",
        "CMP target, #router",
        "BEQ here",
        "ALT channel(0, 4)",
        "BLT wraps",
        "ADD escape, #channel(0, 1), exit",
        "OUT exit",
        "wraps: OUT escape",
        "here: OUT local",
      ),
    });
  expect(sharing("2 * reply")).toMatchObject({ passed: true, method: "escape channels" });
  expect(sharing("0")).toMatchObject({ deadlockFree: false, replies: { failing: "both" } });
});

test.each([{ messageFlits: 8 }, { effort: 2 }, { queues: "parking" }])(
  "a witness leaves out the settings that its list of packets could not be run with: %o",
  (settings) => {
    const experiment = { network: "mesh:k=4", program: "mesh-shared-class", ...settings };
    expect(run(verify(experiment, { witness: true }).witness).status).toBe("deadlocked");
  },
);
