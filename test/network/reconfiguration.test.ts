import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { prepare, buildResult } from "../../experiments/index.js";
import { run, verify } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { CELLS, P1, P2, scheduled } from "../../studies/recmin/setup.js";
import { createTopology } from "../../topology/index.js";

const A = { network: "recmin:n=2,k0=8,k1=2", queues: "input" };
const throughShapes = (b, c) => [
  ...[0, 4].map((split) => ({ cycle: b, split, ways: 4, depth: 4 })),
  ...[12, 11].map((merge) => ({ cycle: c, merge })),
];

/** Half of them are for terminal 0, so that queues fill. */
const flood = (flits, rounds = 24) =>
  Array.from({ length: 16 * rounds }, (_, at) => ({
    cycle: at >> 4,
    source: at % 16,
    destination: at % 5 < 2 ? 0 : (7 * at + (at >> 4)) % 16,
    flits: 1 + (at % flits),
  }));

/** Each choice picks one of the splits and merges that the shape allows. */
function shapeSteps(choices) {
  let [shape] = createTopology("recmin:n=2,k=4").blueprint.fabric().shapes;
  return choices.map((choice, at) => {
    const steps = shape.routers.flatMap((_, router) => [
      { merge: router },
      ...[2, 4, 8].map((ways) => ({ split: router, ways })),
    ]);
    const valid = steps.flatMap((step) => {
      try {
        return [[step, step.ways ? shape.split(step.split, step.ways) : shape.merge(step.merge)]];
      } catch {
        return [];
      }
    });
    const [step, next] = valid[choice % valid.length];
    shape = next;
    return { cycle: 10 * at, ...step };
  });
}

test("fuzz: under any steps every packet arrives, in order, and every form is proven", () => {
  const cases = fc.record({
    hasCells: fc.boolean(),
    choices: fc.array(fc.nat(9999), { minLength: 2, maxLength: 6 }),
    flits: fc.constantFrom(1, 3),
    linkLatency: fc.constantFrom(1, 3),
    slotReuse: fc.constantFrom("same-cycle", "next-cycle"),
  });
  const property = fc.property(cases, ({ hasCells, choices, flits, ...settings }) => {
    const packets = flood(flits);
    const experiment = {
      ...settings,
      network: hasCells ? "recmin-cells:n=4" : "recmin:n=2,k=4",
      bufferFlits: hasCells ? 2 : 16,
      reconfigure: hasCells
        ? choices.map((choice, at) => ({ cycle: 10 * at, configuration: choice % 16 }))
        : shapeSteps(choices),
      traffic: { packets },
      cycles: 2000,
    };
    const { arena, plan } = prepare(experiment, {});
    const latest = new Map();
    const left = ({ packets: { data } }, packet) => {
      const [id, source, destination] = data.subarray(packet);
      if (id < latest.get(16 * source + destination)) throw new Error(`${id} was overtaken`);
      latest.set(16 * source + destination, id);
    };
    const simulation = new Simulation(arena, plan, { observer: { left } });
    simulation.advance(Infinity, 5000);
    const { status, packets: counts, reconfiguration } = simulation.measurement();
    expect([status, counts.delivered]).toEqual(["ok", packets.length]);
    expect(reconfiguration.changes.filter(({ endCycle }) => endCycle === null)).toEqual([]);
    expect(verify(experiment).passed).toBe(true);
  });
  fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 20) });
});

test("a packet takes a cycle for each router of the shape that it finds", () => {
  const latencyAt = (cycle) =>
    run({
      ...A,
      reconfigure: throughShapes(10, 20),
      traffic: { packets: [{ cycle, source: 3, destination: 9 }] },
    }).meanLatency;
  expect([0, 12, 22].map(latencyAt)).toEqual([2, 3, 2]);
});

test("a split shares out the depths, and a merge adds them", () => {
  const { windows, reconfiguration } = run({
    ...A,
    reconfigure: throughShapes(600, 1200),
    slotReuse: "same-cycle",
    sourceQueue: "discard",
    traffic: "hot-spot:terminal=0,fraction=1",
    load: 1,
    warmup: 0,
    cycles: 1800,
    windowCycles: 100,
  });
  // Every queue on the way to terminal 0 is full.
  const full = (at) => windows[at].queues.filter(Boolean).sort((a, b) => a - b);
  expect(full(5)).toEqual(Array(18).fill(8));
  expect(full(11)).toEqual([...Array(24).fill(4), 8, 8]);
  expect(full(17)).toEqual([...Array(16).fill(4), ...Array(8).fill(12)]);
  expect(reconfiguration.changes.map(({ what, area }) => `${what}: ${area}`)).toEqual([
    "split router 0 4 ways: 144",
    "split router 4 4 ways: 128",
    "merge at router 12: 144",
    "merge at router 11: 160",
  ]);
});

test("cells in two columns can change together while their queues are full", () => {
  const { reconfiguration } = run({
    ...CELLS,
    load: 1,
    reconfigure: { cycle: 200, configuration: 15 },
    warmup: 0,
    cycles: 600,
  });
  expect(reconfiguration).toMatchObject({
    configuration: 15,
    changes: [{ what: "fold cells 0, 1, 2, 3", by: "schedule", startCycle: 200 }],
  });
});

test.each([
  { ...A, reconfigure: throughShapes(100, 200), load: 0.5 },
  { ...CELLS, controller: "queues", windowCycles: 50, traffic: scheduled([0, P2]) },
  { ...CELLS, controller: "eta", windowCycles: 50, traffic: scheduled([0, P2]) },
])("a snapshot from the middle of a change gives the same run again", (given) => {
  const experiment = { ...given, warmup: 0, cycles: 400 };
  const prepared = prepare(experiment, {});
  const simulation = new Simulation(prepared.arena, prepared.plan);
  simulation.advance(given.controller ? 51 : 101);
  const snapshot = prepared.arena.snapshot();
  simulation.advance(Infinity);
  prepared.arena.restore(snapshot);
  while (!simulation.advance(7));
  const result = buildResult(prepared, simulation, []);
  expect(result.reconfiguration.changes.length).toBeGreaterThan(2);
  expect(result).toEqual(run(result.experiment));
});

describe("controllers", () => {
  const changesOf = (given) =>
    run({ ...CELLS, warmup: 0, traffic: scheduled([0, P2]), ...given }).reconfiguration.changes;

  test("pattern identification folds cell 3 under P2, and unfolds it under P1", () => {
    const traffic = scheduled([0, P1], [1000, P2], [4000, P1]);
    const changes = changesOf({ controller: "patterns", traffic, cycles: 8000 });
    expect(changes.map(({ what }) => what)).toEqual(["fold cell 3", "unfold cell 3"]);
  });

  test("minimal queues keeps only the flip of cell 3, and then rests", () => {
    const changes = changesOf({ controller: "queues", cycles: 18_000 });
    expect(changes.at(-1)).toMatchObject({ by: "controller", configuration: 1 });
    expect(changes.length).toBeLessThanOrEqual(9);
  });

  test("the η search tries each configuration once, and keeps one with cell 3 folded", () => {
    const changes = changesOf({ controller: "eta", windowCycles: 250, cycles: 8200 });
    const tried = changes.slice(0, 15).map(({ configuration }) => configuration);
    expect(tried).toEqual(Array.from({ length: 15 }, (_, at) => at + 1));
    expect(changes.at(-1).configuration % 2).toBe(1);
  });

  test.each([
    ["eta", -1e6],
    ["queues", 1024],
  ])("%s does nothing until its threshold is passed", (controller, controllerThreshold) => {
    expect(changesOf({ controller, controllerThreshold, windowCycles: 100, cycles: 300 })).toEqual(
      [],
    );
  });
});

describe("verifying", () => {
  const program = (lines) => ({ source: `.header target = dest\n.reg port\n${lines}` });

  test("a program that suits only the first shape fails in the second", () => {
    const fixed = program(
      ".const place = level == 0 ? 1 : 0\n.const first = base\n.const digit = level == 0 ? 7 : 1\n" +
        "SHR target, place, port\nAND port, digit, port\nADD port, first, port\nOUT port\n",
    );
    expect(verify({ ...A, program: fixed }).passed).toBe(true);
    expect(verify({ ...A, program: fixed, reconfigure: throughShapes(5, 9) })).toMatchObject({
      passed: false,
      forms: { count: 5, tried: 2 },
    });
  });

  test("a program that rewrites its header is undecided across a change", () => {
    const consuming = program(
      ".const place = shift\n.const first = base\n.const rest = (1 << shift) - 1\n" +
        "SHR target, place, port\nAND target, rest, target\nADD port, first, port\nOUT port\n",
    );
    const { undecided } = verify({ ...A, program: consuming, reconfigure: throughShapes(5, 9) });
    expect(undecided).toMatch(/the routes of each form hold alone/);
  });
});

test.each([
  [{ ...A, areaBudget: 170, reconfigure: { cycle: 9, merge: 2 } }, /leave 256 crosspoints.* 170/],
  [{ ...A, areaBudget: 159 }, /starts with 160 crosspoints/],
  [{ ...A, reconfigure: { merge: 3 } }, /reconfigure\[0\].*those are 2$/],
  [{ ...A, reconfigure: { split: 10 } }, /routers are 0–9/],
  [{ ...A, reconfigure: { split: 2 } }, /2×2, and cannot be split/],
  [{ ...A, reconfigure: { split: 0, ways: 8 } }, /power of 2 from 2 to 4/],
  [{ ...A, reconfigure: { split: 0, depth: 8 } }, /depth from 1 to 7/],
  [{ ...A, reconfigure: { split: 0, merge: 2 } }, /exactly one of/],
  [{ ...A, reconfigure: { fold: 0 } }, /has no cells/],
  [{ ...A, reconfigure: throughShapes(9, 5) }, /must be at least 9/],
  [{ ...A, reconfigure: throughShapes(5, 9), sharedBus: "all" }, /each have a bus/],
  [{ ...A, reconfigure: { split: 0 }, queues: "output" }, /use input/],
  [
    { ...A, reconfigure: { cycle: 5, split: 0 }, switching: "cut-through", packetFlits: 5 },
    /hold 4 flits/,
  ],
  [{ network: "recmin", core: "pipelined", reconfigure: { split: 0 } }, /only the slotted core/],
  [{ network: "omega", reconfigure: { split: 0 } }, /use the network recmin/],
  [{ network: "omega", controller: "queues" }, /use the network recmin-cells/],
  [{ network: "recmin-cells", controller: "eta" }, /24 cells/],
  [{ ...CELLS, reconfigure: { fold: 4 } }, /use 0 to 3/],
  [{ ...CELLS, controller: "eta", etaWeights: { latency: [1, 2] } }, /found 2 weights/],
  [{ ...CELLS, controller: "patterns", controllerThreshold: 3 }, /only the controllers/],
])("%j is refused", (experiment, message) => {
  expect(() => prepare(experiment, {})).toThrow(message);
});
