import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Debugger, network as figureSources } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { prepare } from "../../experiments/index.js";
import { parseSchedule } from "../../experiments/schema/arbiter-text.js";
import { run, verify } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { ARBITERS, ARBITRATED, Packet } from "../../router/index.js";
import {
  POLICIES,
  exampleFindings,
  exhaustiveChecks,
  grant,
  matrixIn,
  storageCheck,
  swap,
} from "../../studies/matrix-arbiter/bits.js";
import { gather } from "../../studies/study.js";
import { upTo } from "../../support/index.js";
import { packets } from "../helpers.js";

const RUNS = { numRuns: Math.ceil((fc.readConfigureGlobal().numRuns ?? 200) / 8) };
const CORES = ["pipelined", "slotted"];
const ONE_LANE = { vcs: 1, routingDelay: 0, packetFlits: 1 };

/** The sources of a list's packets, as they arrive. `priorities` is by source. */
function arrivals(experiment, priorities = []) {
  const { arena, plan } = prepare(experiment, {});
  const sources = [];
  const observer = {
    routed({ packets: { data } }, packet) {
      data[packet + Packet.Priority] = priorities[data[packet + Packet.Source]] ?? 0;
    },
    left: ({ packets: { data } }, packet) => sources.push(data[packet + Packet.Source]),
  };
  new Simulation(arena, plan, { observer }).advance(1e6);
  return sources;
}

/** Each source has `each` packets for terminal 0 at the start. */
const crowd = (sources, each) =>
  packets(...sources.flatMap((source) => upTo(each).map(() => [0, source, 0])));

describe("a priority matrix", () => {
  test("keeps its invariants, and gives the patent's examples", () => {
    const checks = [...exhaustiveChecks(4), storageCheck(), ...gather(exampleFindings()).checks];
    expect(checks.filter(({ pass }) => !pass)).toEqual([]);
  });

  test.each([1, 31, 32, 33, 64, 70])("fuzz: of %i inputs, it moves as a list does", (size) => {
    const input = fc.nat(size - 1);
    const operation = fc.oneof(
      {
        weight: 4,
        arbitrary: fc
          .tuple(fc.constantFrom(...POLICIES), input, input)
          .map((each) => grant(...each)),
      },
      { weight: 1, arbitrary: fc.tuple(input, input).map((each) => swap(...each)) },
    );
    fc.assert(
      fc.property(fc.array(operation, { minLength: 10 }), (operations) => {
        const matrix = matrixIn(upTo(size));
        for (const { onBits } of operations) onBits(matrix);
        const order = operations.reduce((list, { onList }) => onList(list), upTo(size));
        expect(order.map((each) => matrix.level(each))).toEqual(upTo(size).toReversed());
      }),
      RUNS,
    );
  });
});

describe.each(CORES)("on the %s core", (core) => {
  const bench = { network: "crossbar:k=4", core, ...ONE_LANE };

  test.each([
    [{ arbiter: "fixed" }, "001122"],
    [{ arbiter: "round-robin" }, "012012"],
    [{ arbiter: "priority" }, "012012"],
    [{ arbiter: "matrix" }, "012012"],
    [{ arbiterOrder: "2,0" }, "201201"],
    [{ arbiterOrder: [1], arbiterPolicy: "mrg" }, "110022"],
    [{ arbiterPolicy: "decrementing" }, "002112"],
    [{ arbiterPolicy: "reversal" }, "020211"],
    [{ arbiterPolicy: "selective-lrg", arbiterReference: "level=2" }, "010122"],
    [{ arbiterPolicy: "selective-lrg", arbiterReference: "input=1" }, "011022"],
    [{ arbiterPolicy: "fixed", arbiterSchedule: "0:reverse" }, "221100"],
    [{ arbiterSchedule: "0:swap=0,1; 0:mrg" }, "110022"],
  ])("%j grants in the order %s", (options, order) => {
    expect(arrivals({ ...bench, ...options, traffic: crowd([0, 1, 2], 2) }).join("")).toBe(order);
  });

  test("priorities are unsigned, and equals take turns", () => {
    const experiment = { ...bench, arbiter: "priority", traffic: crowd([0, 1, 2, 3], 2) };
    expect(arrivals(experiment, [0, 5, 2 ** 32 - 1, 5]).join("")).toBe("22313100");
  });

  test("the oldest packet wins", () => {
    const traffic = packets([0, 1, 0, 8], [1, 3, 0], [2, 0, 0], [3, 2, 0]);
    expect(arrivals({ ...bench, arbiter: "oldest", traffic })).toEqual([1, 3, 0, 2]);
  });

  test("the arbiter gives out a bus", () => {
    const traffic = packets([0, 0, 1], [0, 1, 2], [0, 2, 3]);
    expect(arrivals({ ...bench, sharedBus: "all", arbiterOrder: "1,2", traffic })).toEqual([
      1, 2, 0,
    ]);
  });

  test("a matrix has room for more than 32 inputs", () => {
    const traffic = crowd([3, 31, 32, 69], 2);
    expect(
      arrivals({ ...bench, network: "crossbar:k=70", arbiterOrder: "32,69", traffic }),
    ).toEqual([32, 69, 3, 31, 32, 69, 3, 31]);
  });

  test("a command acts from its cycle, and fairness shows who starves", () => {
    const { fairness } = run({
      ...bench,
      traffic: {
        matrix: [
          [1, 0, 0, 0],
          [1, 0, 0, 0],
          [1, 0, 0, 0],
          [0, 0, 0, 0],
        ],
      },
      load: 0.75,
      arbiterPolicy: "fixed",
      arbiterSchedule: "50:swap=0,2",
      fairness: true,
      warmup: 100,
      cycles: 100,
    });
    const share = core === "slotted" ? 1 : 0.5;
    expect(fairness).toEqual({ accepted: [0, 0, share, null], index: 0.333333, starved: [0, 1] });
  });

  test("a small router skips the inputs that it lacks", () => {
    const routers = [
      { name: "a", terminals: 2 },
      { name: "b", terminals: 5 },
    ];
    const network = { routers, links: [["a", "b"]] };
    const traffic = crowd([0, 1], 3);
    const options = { arbiterOrder: "5,2,1", arbiterSchedule: "0:swap=1,5; 0:swap=2,5" };
    const order = (more) =>
      arrivals({ ...bench, network, traffic, arbiterPolicy: "fixed", ...more });
    const usual = order({});
    expect(order(options)).toEqual(usual.toReversed());
    expect(order({ arbiterPolicy: "selective-lrg", arbiterReference: "input=5" })).toEqual([
      0, 1, 0, 1, 0, 1,
    ]);
  });
});

describe("on the pipelined core", () => {
  test("it is there only if it is given, and a policy selects the matrix", () => {
    const small = { network: "mesh:k=2", warmup: 0, cycles: 10 };
    const plain = run(small);
    expect([plain.experiment.arbiter, plain.fairness]).toEqual([undefined, undefined]);
    const { core, arbiter } = run({ ...small, arbiterPolicy: "mrg" }).experiment;
    expect([core, arbiter]).toEqual([undefined, "matrix"]);
  });

  test.each(Object.keys(ARBITRATED))("with one lane, round-robin is %s's own rule", (name) => {
    const given = {
      network: "mesh:k=3",
      vcs: 1,
      load: 0.3,
      routingDelay: 1,
      warmup: 0,
      cycles: 300,
      vcAllocator: name,
      switchAllocator: name,
    };
    const { latency } = run(given);
    expect(latency.mean).toBeGreaterThan(10);
    expect(run({ ...given, arbiter: "round-robin" }).latency).toEqual(latency);
  });

  test("it decides the switch among packets that each have a lane", () => {
    const traffic = packets([0, 0, 0, 20], [3, 1, 0, 20]);
    const order = (more, priorities) =>
      arrivals({ network: "crossbar:k=2", traffic, ...more }, priorities);
    expect(order({ arbiter: "matrix" })).toEqual([0, 1]);
    expect(order({ arbiterPolicy: "fixed", arbiterOrder: 1 })).toEqual([1, 0]);
    expect(order({ arbiter: "priority" }, [1, 2])).toEqual([1, 0]);
  });

  test("an input's virtual channels take turns at its place in a matrix", () => {
    const context = { arena: prepare({ network: "mesh:k=2" }, {}).arena, resources: 1, vcs: 3 };
    const { rank, granted } = ARBITERS.matrix({
      ...context,
      portsAt: () => 2,
      portOf: (lane) => Math.floor(lane / 3),
    });
    const winners = upTo(8).map(() => {
      const [winner] = [0, 1, 2, 4].toSorted((a, b) => rank(a, 0) - rank(b, 0));
      granted(winner, 0);
      return winner;
    });
    expect(winners).toEqual([0, 4, 1, 4, 2, 4, 0, 4]);
  });
});

const anyArbiter = fc.oneof(
  fc.record({
    arbiter: fc.constantFrom(...Object.keys(ARBITERS).filter((name) => name !== "lending")),
  }),
  fc.record({
    arbiterPolicy: fc.constantFrom(...POLICIES),
    arbiterReference: fc.constantFrom("input=1", "level=2"),
    arbiterSchedule: fc.constant("10:reverse; 20:selective-mrg; 30:swap=0,3; 40:incrementing"),
  }),
);
const anyRouters = fc.oneof(
  {
    weight: 1,
    arbitrary: fc.record({
      queues: fc.constantFrom("input", "output"),
      flowControl: fc.constant("back-pressure"),
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      vcAllocator: fc.constantFrom(...Object.keys(ARBITRATED)),
      switchAllocator: fc.constantFrom(...Object.keys(ARBITRATED)),
      allocatorIterations: fc.constantFrom(1, 3),
      inputSpeedup: fc.constantFrom(1, 2),
      outputSpeedup: fc.constantFrom(1, 2),
      speculative: fc.boolean(),
      holdSwitch: fc.boolean(),
    }),
  },
);

test("fuzz: with any arbiter, every packet arrives once, and stepping back changes nothing", () => {
  const row = fc.tuple(fc.nat(40), fc.nat(8), fc.nat(8), fc.integer({ min: 1, max: 5 }));
  const rows = fc.array(row, { minLength: 60, maxLength: 90 });
  const buses = fc.constantFrom("none", "none", "all");
  fc.assert(
    fc.property(anyArbiter, anyRouters, buses, rows, (arbiter, routers, sharedBus, list) => {
      const traffic = packets(...list);
      const experiment = {
        network: "torus:k=3",
        ...arbiter,
        ...routers,
        sharedBus,
        traffic,
        cycles: 50,
        fairness: true,
      };
      const debug = new Debugger(figureSources(() => experiment, {}));
      for (const cycle of [45, 15, 1e6]) finished(debug.goto(cycle));
      const result = debug.target.result();
      expect([result.status, result.packets.delivered]).toEqual(["ok", list.length]);
      expect({ ...run(result.experiment), cautions: [] }).toEqual(result);
    }),
    { numRuns: Math.ceil(RUNS.numRuns / 2) },
  );
});

test("a source that only loses packets has starved", () => {
  const traffic = packets([0, 0, 0], [0, 1, 0]);
  const { fairness } = run({
    network: "crossbar:k=3",
    queues: "none",
    arbiter: "fixed",
    traffic,
    fairness: true,
  });
  expect([fairness.starved, fairness.index, fairness.accepted[2]]).toEqual([[1], 0.5, null]);
});

test("a witness of a deadlock runs, whatever the arbiter's schedule", () => {
  const ring = { network: "ring:k=6", program: "ring-no-dateline", arbiterSchedule: "5000:mrg" };
  expect(run(verify(ring, { witness: true }).witness).status).toBe("deadlocked");
});

test("a schedule may be parted by spaces or be a list, and is put in order", () => {
  const expected = [
    { cycle: 5, kind: "swap", inputs: [0, 3] },
    { cycle: 9, kind: "policy", policy: "selective-lrg", reference: { level: 2 } },
  ];
  expect(parseSchedule("9:selective-lrg,level=2 5:swap=0,3")).toEqual(expected);
  expect(parseSchedule(["5: swap 0 3", "9: selective-lrg level 2"])).toEqual(expected);
});

test.each([
  [{ arbiter: "oldest", arbiterPolicy: "mrg" }, "only the matrix arbiter has this"],
  [{ arbiter: "oldest", switchAllocator: "wavefront" }, "wavefront has its own rule"],
  [{ arbiter: "matrix", matching: "wave" }, "the wave matching decides"],
  [{ arbiterPolicy: "selective-mrg" }, "arbiterReference: it is missing"],
  [{ arbiterSchedule: "5:selective-lrg" }, "selective-lrg needs it"],
  [{ arbiterReference: "2" }, "as in input=3 or level=2"],
  [{ arbiterReference: "level=4" }, "found level 4, but no router has more than 4 inputs"],
  [{ arbiterOrder: "1,1" }, "input 1 twice"],
  [{ arbiterOrder: -1 }, "highest first"],
  [{ arbiterOrder: "4" }, "use 0 to 3"],
  [{ arbiterSchedule: "reverse" }, "CYCLE:COMMAND"],
  [{ arbiterSchedule: "5:revrse" }, "reverse"],
  [{ arbiterSchedule: "5:lrg=2" }, "nothing after lrg"],
  [{ arbiterSchedule: "5:swap=1" }, "two different input ports"],
  [{ arbiterSchedule: "5:swap=1,4" }, "found input 4"],
  [{ arbiterSchedule: "20000:reverse" }, "the measured window ends before that"],
  [{ network: "crossbar:k=4096", arbiter: "matrix" }, "use another arbiter than matrix"],
])("%j is refused", (options, message) => {
  expect(() => run({ network: "crossbar:k=4", ...options })).toThrow(message);
});
