import { expect, test } from "vitest";
import { assemble, formatDiagnostics, route, run } from "../../index.js";
import { lines, packets, read } from "../helpers.js";

const XY = read("programs/cubes/mesh.rasm");
const routers = (experiment, source, destination) =>
  route(experiment, source, destination).path.map(({ router }) => router);

test("Y before X takes other paths", () => {
  expect(routers({ network: "mesh:k=4" }, 0, 10)).toEqual([0, 1, 2, 6, 10]);
  expect(routers({ network: "mesh:k=4", program: "mesh-yx" }, 0, 10)).toEqual([0, 4, 8, 9, 10]);
});

test("ten more instructions add ten cycles at each router", () => {
  const latency = (source) =>
    run({ program: { source }, traffic: packets([0, 0, 63]) }).meanLatency;
  expect(latency(lines(".repeat 10", "CMP R1, R1", ".endr", XY)) - latency(XY)).toBe(10 * 15);
});

test.each([
  ["a loop", ["", "loop: B loop"], 3, /instruction budget/],
  [
    "a port off the edge",
    ["OUT 1"],
    2,
    /port 1 does not exist on router 0, which has ports 0, 2, 4/,
  ],
  ["a branch past the end", [".word 0x0af00009", "OUT 0"], 2, /ran off its end, to address 9/],
  ["a port past the last", ["OUT 9"], 2, /port 9 does not exist/],
  ["a class that is not declared", ["OUT channel(0, 1)"], 2, /class 1 is not declared/],
  ["the wrong terminal", ["OUT local"], 2, /leads to terminal 0, but the packet is for terminal 3/],
  ["a route that never ends", ["OUT router % 2"], 2, /more than 16 hops/],
  [
    "a missing port in an ALT",
    [".extension adaptive", "ALT 3", "OUT 0"],
    3,
    /port 3 does not exist/,
  ],
  [
    "a missing port in an OCC",
    [".extension adaptive", "OCC #3, R2", "OUT 0"],
    3,
    /port 3 does not exist/,
  ],
  ["a header with no value", [".header h = 1 / (dest - 3)", "OUT 0"], 2, /division by zero/],
])("%s stops run and route with its source line", (_, source, line, message) => {
  const program = { name: "bad.rasm", source: lines(".topology mesh:k=2", ...source) };
  const fault = {
    file: "bad.rasm",
    line,
    text: source[line - 2],
    message: expect.stringMatching(message),
    source: 0,
    destination: 3,
  };
  expect(run({ program, traffic: packets([0, 0, 3]) })).toMatchObject({
    status: "faulted",
    meanLatency: null,
    fault,
    packets: { created: 1, inFlight: 1 },
  });
  expect(route({ program }, 0, 3)).toMatchObject({ delivered: false, fault });
  expect(run({ program }).status).toMatch(/faulted|deadlocked/);
});

test("ejection ignores the class", () => {
  expect(
    run({ network: "mesh:k=2", program: "OUT channel(local, 9)", traffic: packets([0, 1, 1]) })
      .status,
  ).toBe("ok");
});

test.each([
  [
    ".const c = 8 / (router - 2)",
    /:1:1: error: c has no value: division by zero \(loading router 2 of/,
  ],
  ['.require degree > 2, "no corners"', /:1:1: error: no corners \(loading router 0/],
  [".header d = coord(dest, 2)", /d has no value: a dimension must be from 0 to 1/],
  [".state s = inport, 3", /s starts at 4, outside its range of 0 to 2/],
])("%s refuses to load", (line, message) => {
  expect(() => run({ network: "mesh:k=3", program: lines(line, "OUT 0") })).toThrow(message);
  expect(
    formatDiagnostics(assemble(lines(line, "OUT 0"), { network: "mesh:k=3" }).diagnostics),
  ).toMatch(message);
});

test("a constant that has no value only at inputs which do not exist loads", () => {
  const program = lines(
    ".const c = 1 / (router + inport - 1 == 0 && router == 0 ? 0 : 1)",
    "OUT local",
  );
  expect(route({ network: "mesh:k=2", program }, 0, 0).delivered).toBe(true);
});

test("each input keeps its own .state, which sampling routes beforehand leaves alone", () => {
  // An input's third packet is sent to a port that does not exist.
  const program = lines(
    ".state seen = 0, 3",
    "CMP seen, #2",
    "BEQ third",
    "ADD seen, #1, seen",
    "OUT local",
    "third: OUT 99",
  );
  const status = (...sources) =>
    run({
      network: "ring:k=3",
      program,
      traffic: packets(...sources.map((source) => [0, source, source])),
    }).status;
  expect([status(0, 0, 1, 1), status(0, 0, 0)]).toEqual(["ok", "faulted"]);
  const { packets: counts } = run({
    network: "mesh:k=2,n=1",
    program,
    traffic: "tornado",
    load: 0.01,
    seed: 3,
  });
  expect(counts.delivered).toBeGreaterThanOrEqual(2);
});

test("Figure 9 runs in a loaded network, which pays the processor's delay", () => {
  // 0 to 9: east at 3 instructions, then two routers that each take 7 and wait 12 cycles.
  const alone = (settings) =>
    run({ program: "figure-9", ...settings, traffic: packets([0, 0, 9]) }).meanLatency;
  expect(alone({})).toBe(3 + 2 * (7 + 12) + 3 * 4 + 2 + 3);
  expect(alone({ routingDelay: 1 })).toBe(1 + 2 * (1 + 12) + 3 * 4 + 2 + 3);
  const loaded = { network: "mesh:k=4", load: 0.05, cycles: 3000 };
  const [delegating, plain] = [run({ ...loaded, program: "figure-9" }), run(loaded)];
  expect(delegating).toMatchObject({ status: "ok", meanHops: plain.meanHops });
  expect(delegating.meanLatency).toBeGreaterThan(plain.meanLatency + 12);
});

test("a function in the routine's place gives the same run", () => {
  const answer = ({ parameter, registers: [y] }) => ({
    resume: parameter > y ? "north" : parameter < y ? "south" : "arrived",
  });
  const experiment = { network: "mesh:k=4", program: "figure-9", load: 0.05, cycles: 2000 };
  expect(run(experiment, { processor: { delayCycles: 12, answer } })).toEqual(run(experiment));
});

const adaptive = (...ending) =>
  lines(
    ".extension adaptive",
    ".header dx = dest % k",
    ".header dy = dest / k",
    "  CMP dy, #router / k",
    "  BEQ across",
    "  BLT south",
    "  ALT 2",
    "  B across",
    "south: ALT 3",
    "across: CMP dx, #router % k",
    "  BGT east",
    "  BLT west",
    "  CMP dy, #router / k",
    "  BGT north",
    "  BLT down",
    "  OUT local",
    ...ending,
  );
const UNSAFE = adaptive("east: OUT 0", "west: OUT 1", "north: OUT 2", "down: OUT 3");
const ESCAPING = adaptive(
  ".classes 2",
  ".escape 1",
  "east: ALT 0",
  "OUT channel(0, 1)",
  "west: ALT 1",
  "OUT channel(1, 1)",
  "north: OUT channel(2, 1)",
  "down: OUT channel(3, 1)",
);

test.each(["first", "random", "credits"])(
  "fully adaptive routing, selecting by %s, deadlocks unless it has an escape class",
  (selection) => {
    const overload = {
      network: "mesh:k=5",
      selection,
      vcs: 2,
      bufferFlits: 2,
      load: 1,
      routingDelay: 1,
      cycles: 3000,
    };
    expect(run({ ...overload, program: UNSAFE, vcs: 1 }).status).toBe("deadlocked");
    expect(run({ ...overload, program: ESCAPING }).status).toBe("saturated");
  },
);

test("a head takes its next candidate when the first is held, with that candidate's header", () => {
  const program = lines(
    ".extension adaptive",
    ".header target = dest",
    ".header turned = 0",
    "CMP target, #router",
    "BEQ here",
    "CMP turned, #1",
    "BEQ down",
    "ALT 0",
    "MOV turned, #1",
    "down: OUT 1",
    "here: OUT local",
  );
  const hops = (...rows) =>
    run({
      network: "ring:k=5",
      program,
      vcs: 1,
      routingDelay: 1,
      selection: "first",
      traffic: packets(...rows),
    }).meanHops;
  expect(hops([10, 0, 1])).toBe(1);
  // A long worm from 4 to 1 holds the channel from 0 to 1, so the other packet goes four hops the other way.
  expect(hops([0, 4, 1, 100], [10, 0, 1])).toBe((2 + 4) / 2);
});

test("a header that the only candidate has changed goes on changed", () => {
  const program = lines(
    ".header left = 2",
    "CMP left, #0",
    "BEQ here",
    "SUB left, #1, left",
    "OUT 0",
    "here: OUT local",
  );
  expect(run({ network: "ring:k=5", program, traffic: packets([0, 0, 2]) }).meanHops).toBe(2);
});
