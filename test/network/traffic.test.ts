import { expect, test } from "vitest";
import { Debugger, network } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { loadProgram, prepare } from "../../experiments/index.js";
import { run, startRun, verify } from "../../index.js";
import { PATTERNS, Simulation, createPattern, createShares } from "../../network/index.js";
import { Packet } from "../../router/index.js";
import { lines } from "../helpers.js";

const topologyOf = (name) => loadProgram({ network: name }, {}).topology;
const READS = { requests: [{ flits: 1, replyFlits: 5 }] };

test.each(PATTERNS.map(({ name, isRandom = false }) => [name, isRandom]))(
  "the verifier's shares of %s are what it draws",
  (pattern, isRandom) => {
    const topology = topologyOf("mesh:k=8");
    const [draw, shares] = [createPattern, createShares].map((make) =>
      make({ pattern }, topology, 1),
    );
    const drawn = new Array(64).fill(0);
    for (let at = 0; at < 5760; at++) drawn[draw(27, (at + 0.5) / 5760)] += 1 / 5760;
    drawn.forEach((share, destination) => expect(shares(27, destination)).toBeCloseTo(share, 3));
    expect(drawn.filter(Boolean).length > 1).toBe(isRandom);
  },
);

test.each([
  ["mesh:k=4", 0, [2, 8, 6, 1, 0, 11, 4, 5, 3, 14, 10, 7, 15, 12, 9, 13]],
  ["mesh:k=4", 77, [8, 13, 9, 15, 4, 3, 5, 1, 0, 2, 7, 11, 12, 10, 14, 6]],
  ["mesh:k=16", 5, [120, 51, 46, 182, 216, 20, 200, 190]],
])("on %s, seed %i gives the permutation of BookSim2, commit 28f43299", (name, seed, expected) => {
  const pattern = createPattern({ pattern: "randperm", seed }, topologyOf(name), 1);
  expect(expected.map((_, source) => pattern(source, 0))).toEqual(expected);
});

test.each([2, 0])(
  "with %i virtual channels for replies, a lone round trip is two latencies and a cycle",
  (replyVcs) => {
    const traffic = {
      pattern: "bit-complement",
      ...READS,
      replyVcs,
      batch: { size: 3, count: 2 },
      outstanding: 1,
    };
    const result = run({ network: "mesh:k=2,n=1", routingDelay: 1, traffic });
    // Two routers of 5 cycles, 2 more, and the flits after the head.
    const trip = 12 + 1 + (12 + 4);
    expect(result.roundTrip).toMatchObject({ min: trip, max: trip });
    expect(result.batchCycles).toEqual([3 * (trip + 1), 3 * (trip + 1)]);
    expect(result.packets).toMatchObject({ created: 24, delivered: 24, inFlight: 0 });
  },
);

test("requests and replies keep to their own virtual channels and classes, injection and ejection too", () => {
  const experiment = {
    network: "torus:k=4",
    load: 0.9,
    vcs: 6,
    traffic: { ...READS, replyVcs: 4 },
  };
  const { arena, plan } = prepare(experiment, {});
  const simulation = new Simulation(arena, plan);
  const seen = new Set();
  for (let look = 0; look < 30; look++) {
    simulation.advance(20);
    const { core, packets } = simulation.network;
    for (const { vc, packets: queue } of core.inspector.holding(() => true))
      for (const packet of queue)
        seen.add(`${packets.data[packet + Packet.ReplyFlits] < 0 ? "reply" : "request"} ${vc}`);
  }
  expect([...seen].sort()).toEqual([
    "reply 2",
    "reply 3",
    "reply 4",
    "reply 5",
    "request 0",
    "request 1",
  ]);
});

test("a dropped request or reply frees its place, so the batch ends", () => {
  const traffic = { ...READS, outstanding: 1, batch: { size: 30 } };
  const { status, packets } = run({
    network: "mesh:k=3",
    traffic,
    faults: [{ router: 4, port: 0 }],
  });
  expect(status).toBe("incomplete");
  expect(packets.dropped).toBeGreaterThan(10);
  expect(packets).toMatchObject({ inFlight: 0, created: packets.delivered + packets.dropped });
});

test("a limit on outstanding requests bounds the load as Little's law says", () => {
  const traffic = { pattern: "bit-complement", ...READS, outstanding: 1 };
  const result = run({ network: "mesh:k=2,n=1", routingDelay: 1, load: 0.5, traffic });
  expect(result.status).toBe("saturated");
  expect(result.acceptedLoad).toBeCloseTo(6 / 30, 2);
});

test("a matrix's rows send in proportion, and bound the throughput by the busiest source", () => {
  const matrix = [
    [0, 3, 3, 0],
    [0, 0, 0, 2],
    [0, 0, 0, 0],
    [0, 0, 0, 0],
  ];
  const experiment = { network: "mesh:k=2", routingDelay: 1, load: 0.2, traffic: { matrix } };
  const { acceptedLoad, busiestChannel } = run({ ...experiment, cycles: 40_000 });
  expect(acceptedLoad).toBeCloseTo(0.2, 2);
  expect(busiestChannel.utilisation).toBeCloseTo(0.3, 1);
  expect(verify(experiment).throughput.bound).toBeCloseTo(1 / 3);
});

/** Requests go X first and replies Y first, in the class that `replyClass` gives them. */
const crossed = (replyClass, last = "OUT local") =>
  lines(
    ".topology mesh:k=3",
    ".classes 2",
    ".header dx = dest % k",
    ".header dy = dest / k",
    ".header back = reply",
    "CMP back, #1",
    "BEQ yx",
    ...[
      ["dx", "router % k", 0],
      ["dy", "router / k", 2],
      ["dy", "router / k", 2],
      ["dx", "router % k", 0],
    ].flatMap(([name, here, port], at) => [
      `${at === 2 ? "OUT local\nyx:" : ""} CMP ${name}, #${here}`,
      `BEQ level${at}`,
      `BLT down${at}`,
      `OUT channel(${port}, ${at < 2 ? 0 : replyClass})`,
      `down${at}: OUT channel(${port + 1}, ${at < 2 ? 0 : replyClass})`,
      `level${at}:`,
    ]),
    last,
  );

test("the verifier tries replies, and joins them to requests only where they share", () => {
  const shared = { ...READS, replyVcs: 0 };
  expect(verify({ program: crossed(0) })).toMatchObject({
    passed: true,
    cost: { neverRan: [] },
    replies: { sharesVcs: false },
  });
  expect(verify({ program: crossed(1), traffic: shared }).passed).toBe(true);
  for (const program of [crossed(0), "mesh", "mesh-adaptive"]) {
    const { cycle, replies } = verify({ network: "mesh:k=3", program, traffic: shared });
    expect(replies.failing).toBe("both");
    expect(cycle.map(({ next }) => next)).toEqual([cycle[1].router, cycle[0].router]);
  }
  const broken = { program: crossed(1, "OUT 0") };
  expect(verify(broken)).toMatchObject({ undelivered: 81, replies: { failing: "replies" } });
  expect(run({ ...broken, load: 0.05, cycles: 500 }).status).toBe("ok");
  expect(run({ ...broken, load: 0.05, traffic: READS }).status).toBe("faulted");
});

const short = { network: "mesh:k=3", warmup: 20, cycles: 1200 };

test.each([
  { ...short, load: 0.08, traffic: { ...READS, outstanding: 2, burst: { start: 0.1, stop: 0.1 } } },
  { ...short, load: 0.001, cycles: 90_000, traffic: { ...READS, replyVcs: 0 } },
  {
    ...short,
    load: 0.1,
    switching: "cut-through",
    traffic: READS,
    reprogram: [{ cycle: 300, program: "mesh-yx" }],
  },
  { network: "mesh:k=3", traffic: "uniform:size=1,size=6,batch=60,outstanding=2" },
  {
    network: "mesh:k=3",
    traffic: { ...READS, batch: { size: 20, count: 4, countsReplies: true } },
  },
])("slicing, going back and rerunning the result change nothing: %#", (experiment) => {
  const whole = run(experiment);
  expect(whole.status).toBe("ok");
  expect(run(JSON.parse(JSON.stringify(whole.experiment)))).toEqual(whole);
  const sliced = startRun(experiment);
  while (!sliced.advance(7));
  expect(sliced.finish()).toEqual(whole);
  const debug = new Debugger(network(() => experiment, {}));
  for (const cycle of [700, 33, 1100, 515, Infinity]) finished(debug.goto(cycle));
  expect(debug.target.result()).toEqual(whole);
});

test.each([
  [{ traffic: READS, vcs: 1 }, /vcs: found 1, but requests and replies each need 1/],
  [{ traffic: { ...READS, replyVcs: 4 }, vcs: 4 }, /traffic.replyVcs: found 4 of 4/],
  [{ traffic: READS, switching: "cut-through", bufferFlits: 4 }, /a packet has 5/],
  [{ traffic: "uniform:batch=5", load: 0.1 }, /load: a batch makes its own load/],
  [{ traffic: "uniform:size=1,start=0.1,stop=0.3", load: 0.5 }, /load: .*use at most 0.25/],
  [{ traffic: "uniform:outstandng=2" }, /did you mean "outstanding"/],
  [{ traffic: "tornado:radix=20" }, /from 0 to 9, but the terminals .* 0–8/],
  [{ traffic: { matrix: [[1]] } }, /traffic.matrix: found 1 row, but mesh:k=3,n=2 has 9 terminals/],
])("traffic that cannot be is refused: %j", (fields, message) => {
  expect(() => run({ network: "mesh:k=3", ...fields })).toThrow(message);
});
