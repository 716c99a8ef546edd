import { describe, expect, test } from "vitest";
import { Debugger, network } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { run, startRun, verify } from "../../index.js";
import { flitwork, inFolder, packets } from "../helpers.js";

const TRANSPOSE = { network: "mesh:k=4", traffic: "transpose", routingDelay: 1 };
const SMALL = { network: "mesh:k=3", routingDelay: 1 };

describe("a load above an exact bound is saturated", () => {
  test.each([
    // Seven sources share the last channel of a corner's row.
    [{ ...TRANSPOSE, network: "mesh", load: 0.1714, packetFlits: 128 }, 1 / 7],
    [{ ...TRANSPOSE, load: 0.334, warmup: 0, cycles: 1 }, 1 / 3],
    [{ ...TRANSPOSE, load: 0.334, messageFlits: 400 }, 1 / 3],
    [{ ...TRANSPOSE, load: 0.34, routingDelay: 0, core: "slotted", cycles: 50 }, 1 / 3],
    // Whatever the routes, terminal 4 gets half of all packets, and a ninth of the rest.
    [
      { ...SMALL, program: "adaptive", traffic: "hot-spot:terminal=4,fraction=0.5", load: 0.201 },
      0.2,
    ],
    // Random arrivals at exactly the bound have no steady state either.
    [{ ...SMALL, network: "mesh:n=1,k=2", traffic: "neighbor", load: 1 }, 1],
  ])("%j", (experiment, bound) => {
    expect(run(experiment)).toMatchObject({
      status: "saturated",
      loadBound: expect.closeTo(bound, 9),
      meanLatency: null,
    });
  });

  test("and that is the bound that verify gives, when it is a handler's", () => {
    const design = "mesh:k=4 --traffic hot-spot";
    const { bound } = flitwork(`verify ${design} --json`).json.throughput;
    expect(bound).toBeCloseTo(0.3048, 4);
    const { stdout, status } = flitwork(`run ${design} --load 0.318`);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/saturated .* at most 0.3048/)]);
  });

  test("but an even split is no bound on routes that adapt, nor is any where packets are dropped", () => {
    const design = { ...TRANSPOSE, program: "adaptive", load: 0.6, cycles: 5000 };
    expect(run(design).status).toBe("ok");
    expect(run({ network: "omega:n=3", queues: "none", load: 1, cycles: 500 }).status).toBe("ok");
  });
});

describe("a bound is exact", () => {
  const SPLIT = { network: "mesh:k=4", packetFlits: 4, messageFlits: 5 };

  test("for flows of different sizes, whose handlers are loaded by packets and not flits", () => {
    const flows = [
      { source: 0, destination: 3, load: 0.85, flits: 8 },
      { source: 12, destination: 15, load: 0.1, flits: 1 },
    ];
    const bound = (each) => verify({ network: "mesh:k=4", traffic: { flows: each } }).throughput;
    // The two share nothing, so the tighter of their own bounds holds, scaled to their part of the load.
    const alone = flows.map((flow) => (bound([flow]).handlerBound * 0.95) / flow.load);
    expect(bound(flows).handlerBound).toBeCloseTo(Math.min(...alone), 9);
    const { status } = run({ network: "mesh:k=4", traffic: { flows }, load: 0.95 / 16 });
    expect(status).toBe("ok");
  });

  test("for messages of 5 flits, whose packets have 2.5 on average", () => {
    const whole = verify({ ...SPLIT, messageFlits: undefined }).throughput.handlerBound;
    expect(run({ ...SPLIT, load: 0.362, cycles: 100 })).toMatchObject({
      status: "saturated",
      loadBound: expect.closeTo((whole * 2.5) / 4, 9),
    });
  });

  test("for flows at their own loads, of which two ask 1.002 of one link", () => {
    const flows = [0, 1].map((source) => ({ source, destination: 2, load: 0.501 }));
    expect(run({ ...SMALL, traffic: { flows } }).status).toBe("saturated");
  });
});

test.each([
  { ipc: 0.57, cycles: 200 },
  { ipc: 0.8, cycles: 1000 },
])(
  "an overload whose backlog built up in the warm-up is not ok in a short window: %j",
  (fields) => {
    const design = { network: "mesh:k=3", program: "mesh-adaptive", load: 0.3, ...fields };
    expect(run(design).status).not.toBe("ok");
    expect(run({ ...design, cycles: undefined }).status).toBe("saturated");
  },
);

test("a ring that carries its load for a time, and then collapses, is saturated", () => {
  expect(run({ network: "ring", load: 0.0748 }).status).toBe("saturated");
});

test("a light load needs no more than the first window, and a heavy one goes on", () => {
  expect(run({ ...TRANSPOSE, load: 0.1 }).experiment).toMatchObject({
    warmup: 1000,
    cycles: 10_000,
  });
  const { status, latency, experiment } = run({ ...TRANSPOSE, load: 0.3 });
  expect([status, experiment.cycles > 10_000]).toEqual(["ok", true]);
  expect(latency.interval95).toBeLessThan(0.05 * latency.mean);
  // Very long runs give 31.5.
  expect(Math.abs(latency.mean - 31.5)).toBeLessThan(latency.interval95);
});

test("a window that is given is run exactly, and says what would settle it", () => {
  const { stdout, status } = flitwork(
    "run mesh:k=4 --traffic transpose --routing-delay 1 --load 0.32 --warmup 1000 --cycles 10000",
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/inconclusive after .*1,000 of warm-up, 10,000 measured.*Mean latency/s);
  const [, advised] = /--cycles (\d+)/.exec(stdout);
  expect(run({ ...TRANSPOSE, load: 0.32, cycles: Number(advised) }).status).toBe("ok");
});

test("a warm-up that is given is kept, while the window grows", () => {
  const { experiment } = run({ ...TRANSPOSE, load: 0.29, warmup: 7 });
  expect([experiment.warmup, experiment.cycles > 10_000]).toEqual([7, true]);
});

test("a run whose budget runs out is inconclusive, and more effort goes further", () => {
  const [less, more] = [0.01, 0.1].map((effort) => run({ ...TRANSPOSE, load: 0.331, effort }));
  expect([less.status, more.status]).toEqual(["inconclusive", "inconclusive"]);
  expect(less.meanLatency).toBeGreaterThan(22);
  expect(less.inconclusive.cyclesNeeded).toBeGreaterThan(less.experiment.cycles);
  expect(more.cycles).toBeGreaterThan(2 * less.cycles);
  expect(() => run({ ...TRANSPOSE, effort: 2, cycles: 100 })).toThrow(/effort: it has no effect/);
});

test.each([
  [{ load: 0.001, cycles: 1000 }, 500_000],
  // About 1,400 packets, but only 5 messages.
  [{ load: 0.25, cycles: 10_000, messageFlits: 4096, packetFlits: 16 }, 1_000_000],
  // Thousands of packets, but each terminal stays on or off for most of the window.
  [{ load: 0.2, cycles: 10_000, traffic: "uniform:start=0.0001,stop=0.0001" }, 2_000_000],
  [{ load: 0 }, null],
])("%j has too few samples, and 500 would take %s cycles or less", (fields, cyclesNeeded) => {
  const { status, inconclusive } = run({ ...SMALL, ...fields });
  expect([status, inconclusive.reason]).toEqual(["inconclusive", "few samples"]);
  if (cyclesNeeded === null) expect(inconclusive.cyclesNeeded).toBeNull();
  else expect(inconclusive.cyclesNeeded).toBeGreaterThanOrEqual(cyclesNeeded / 2);
});

describe("a result's window gives the same result again", () => {
  const tiny = { network: "mesh:k=2", routingDelay: 1, effort: 0.008 };
  const probes = { fairness: true, occupancy: true, windowCycles: 3000 };
  // Its source queues are still filling long after the usual warm-up.
  const slow = { ...tiny, sourceQueue: "bounded", sourcePackets: 100 };
  const flows = (load) => [{ load }, { load: 0.25, priority: 1 }, { source: 0, period: 97 }];
  const machine = (read, outstanding) => ({
    ...tiny,
    effort: 0.01,
    packetFlits: 1,
    traffic: { machine: { read, outstanding, service: 7 } },
  });
  const CASES = [
    ["doubled", { ...tiny, load: 0.73, ...probes }],
    ["doubled", { ...tiny, load: 0.5, messageFlits: 40, traffic: "uniform:start=0.1,stop=0.02" }],
    ["doubled", { ...tiny, traffic: { flows: flows(0.48) } }],
    ["doubled", { ...tiny, load: 0.7, traffic: { requests: [{ flits: 1, replyFlits: 5 }] } }],
    ["doubled", machine(0.135, "unlimited")],
    ["doubled", { network: "omega:n=2", stalls: true, load: 0.68, effort: 0.004, ...probes }],
    ["restarted", { ...slow, load: 0.95, ...probes }],
    ["restarted", { ...slow, traffic: { flows: flows(0.7) } }],
    ["restarted", machine(0.16, 100)],
  ];

  test.each(CASES)("after it was %s: %j", (how, experiment) => {
    const whole = run(experiment, { details: true });
    const { warmup, cycles } = whole.experiment;
    expect(how === "doubled" ? cycles : warmup).toBeGreaterThan(10_000);
    expect(run(whole.experiment, { details: true })).toEqual(whole);
  });

  test.each([CASES[0], CASES[6]])("in slices, and in the debugger, after it was %s", (_, given) => {
    const whole = run(given);
    const sliced = startRun(given);
    while (!sliced.advance(777));
    expect([sliced.finish(), sliced.experiment]).toEqual([whole, whole.experiment]);
    const debug = new Debugger(network(() => given, {}));
    for (const cycle of [12_000, 10_000, Infinity]) finished(debug.goto(cycle));
    expect(debug.target.result()).toEqual(whole);
  });
});

describe("a set number of packets that are not all delivered is incomplete", () => {
  const pairs = Array.from({ length: 64 * 64 }, (_, at) => [0, at >> 6, at & 63]);
  const trace = pairs.map((row) => `${row.join(",")}\n`).join("");

  test("an all-to-all trace over a failed link exits with 1, in a run and in a sweep", () => {
    inFolder({ "all.csv": `cycle,source,destination\n${trace}` }, (folder) => {
      const design = "torus:k=4,n=3 --trace-file all.csv";
      expect(flitwork(`run ${design} --json`, folder).json.status).toBe("ok");
      const { status, stdout } = flitwork(`run ${design} --fail-link 0:0`, folder);
      expect(status).toBe(1);
      expect(stdout).toMatch(/incomplete after .*: \d+ of 4,096 packets never arrived/);
      expect(flitwork(`sweep ${design} --fail-link 0:0`, folder).status).toBe(1);
    });
  });

  test.each([
    packets([0, 0, 2]),
    { batch: { size: 20 } },
    { flows: [{ source: 0, destination: 2, count: 3 }] },
    { machine: { accesses: 20 } },
  ])("%j", (traffic) => {
    expect(run({ ...SMALL, traffic }).status).toBe("ok");
    expect(run({ ...SMALL, traffic, faults: [{ router: 0, port: 0 }] }).status).toBe("incomplete");
  });

  test("but endless traffic is ok, with the share that it loses", () => {
    const { status, droppedFraction } = run({ ...SMALL, faults: [{ router: 0, port: 0 }] });
    expect([status, droppedFraction > 0]).toEqual(["ok", true]);
  });
});
