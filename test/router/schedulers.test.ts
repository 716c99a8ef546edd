import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../../experiments/index.js";
import { route, run, verify } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { SCHEDULERS } from "../../router/index.js";
import { creditChecks } from "../../studies/egress-schedulers/credits.js";
import { equivalenceChecks } from "../../studies/egress-schedulers/equivalence.js";
import { shareFindings } from "../../studies/egress-schedulers/shares.js";
import { decisionRange, timingFindings } from "../../studies/egress-schedulers/timing.js";
import { Lab } from "../../studies/lab.js";
import { gather } from "../../studies/study.js";
import { Arena } from "../../support/index.js";
import { packets } from "../helpers.js";

const CROSSBAR = { network: "crossbar:k=4", program: "crossbar-by-flow" };

test("the paper's exact checks hold in runs", () => {
  const lab = new Lab();
  const checks = [
    ...gather(timingFindings(lab)).checks,
    ...gather(shareFindings(lab, 150)).checks.filter(({ tolerance }) => tolerance === 0),
    ...gather(equivalenceChecks(lab, 200)).checks,
    ...gather(creditChecks(lab)).checks,
  ];
  expect(checks).toHaveLength(12 + 10 + 2 + 6);
  expect(checks.filter(({ pass }) => !pass)).toEqual([]);
});

test.each([
  [{ kind: "drr", classes: 8 }, [6, 6]],
  [{ kind: "drr", classes: 3 }, [5, 5]],
  [{ kind: "scfq", classes: 8 }, [5, 5]],
  [{ kind: "scfq", classes: 8, dividerBits: 10 }, [15, 15]],
  [{ kind: "table", entries: 32 }, [3, 34]],
  [{ kind: "table", entries: 128, parallel: 16 }, [8, 15]],
])("%j decides in %j cycles", (circuit, range) => expect(decisionRange(circuit)).toEqual(range));

/** The classes that are picked on one link, given the first packets before each pick. */
function picks(name, tables, ...heads) {
  const entries = (weights = []) => weights.map(([vcClass, weight]) => ({ vcClass, weight }));
  const { pick } = SCHEDULERS[name]({
    ...{ arena: new Arena(), links: 2, classes: 2, priorityLimit: tables.limit },
    ...{ table: entries(tables.low), priorityTable: entries(tables.high) },
  });
  return heads.map((each) => "-AB"[pick(1, Int32Array.from(each)) + 1]).join("");
}
// prettier-ignore
const equal = { low: [[0, 10], [1, 10]] };
const times = (count, heads) => Array(count).fill(heads);

test("a deficit is kept by a class that stays active, and lost by one that does not", () => {
  // A keeps 4, and with 14 sends two.
  expect(picks("drr", equal, ...times(5, [6, 10]))).toBe("ABAAB");
  expect(picks("drr", equal, [6, 10], [0, 10], ...times(2, [6, 10]))).toBe("ABAB");
});

test("under SCFQ a class that returns has a fresh tag, not the small one that it had", () => {
  // B's tag falls from 10 to 2 while two of A's go.
  expect(picks("scfq", equal, ...times(3, [4, 10]))).toBe("AAB");
  expect(picks("scfq", equal, ...times(2, [4, 10]), [4, 0], ...times(3, [4, 10]))).toBe("AAAAAB");
});

test("InfiniBand's low-priority table gets one packet for each limit of the other", () => {
  const tables = { high: [[1, 1]], low: [[0, 200]], limit: 10 };
  expect(picks("infiniband", tables, ...times(8, [4, 4]), [4, 0], [0, 0])).toBe("BBBABBBAA-");
});

const flowsTo = (destination, sizes) => ({
  flows: sizes.map((flits, source) => ({ source, destination, flits, period: flits })),
});
const sharesOf = (experiment) =>
  run({ warmup: 400, cycles: 1600, ...experiment }).flows.map(({ acceptedLoad }) => acceptedLoad);
const near = (shares) => shares.map((share) => expect.closeTo(share, 1.6));

test.each([
  [{ scheduler: "drr", schedulerWeights: "7:2:1", weightUnit: 4 }, [1, 1, 1]],
  [{ scheduler: "scfq", schedulerWeights: [7, 2, 1], linkLatency: 12 }, [1, 7, 4]],
  [
    { scheduler: "dtable", schedulerTable: "0:3, 1:1, 0:2, 2:0", weightEncoding: "3-bit" },
    [2, 3, 4],
  ],
  [{ scheduler: "advanced-switching", schedulerTable: "0*7,1:2,2", speculative: true }, [2, 2, 2]],
  [
    { scheduler: "infiniband", priorityTable: 0, priorityLimit: 7, schedulerTable: "1:6,2:3" },
    [1, 3, 3],
  ],
])("%j gives 7:2:1 across a mesh, to packets of %j flits", (options, sizes) => {
  const mesh = { network: "mesh:k=3", program: "mesh-by-flow", traffic: flowsTo(8, sizes) };
  expect(sharesOf({ ...mesh, ...options })).toEqual(near([0.7, 0.2, 0.1]));
});

test("a share that one class does not use goes to the others in proportion", () => {
  const traffic = flowsTo(3, [4, 4, 4]);
  traffic.flows[0].period = 20;
  const options = { scheduler: "drr", schedulerWeights: "40,12,4" };
  expect(sharesOf({ ...CROSSBAR, ...options, traffic })).toEqual(near([0.2, 0.6, 0.2]));
});

test("a link idles for the part of a decision that outlasts the packet before", () => {
  // Three classes take 2 + 3 cycles.
  const timed = { ...CROSSBAR, scheduler: "drr", decisionTime: "basic" };
  expect(sharesOf({ ...timed, traffic: flowsTo(3, [2, 2]) })).toEqual(near([0.2, 0.2]));
  expect(sharesOf({ ...timed, traffic: flowsTo(3, [5, 5]) })).toEqual(near([0.5, 0.5]));
});

test.each([[{}], [{ decisionTime: "basic" }]])(
  "with %j, route gives a lone packet's latency",
  (options) => {
    // Five routers of five cycles, injection, and three later flits; and five decisions of five cycles.
    const latency = 5 * 5 + 5 + (options.decisionTime ? 25 : 0);
    const experiment = {
      network: "mesh:k=3",
      program: "mesh-by-flow",
      scheduler: "drr",
      ...options,
    };
    expect(run({ ...experiment, traffic: packets([0, 0, 8]) }).meanLatency).toBe(latency);
    expect(route(experiment, 0, 8).latency).toBe(latency);
  },
);

test("what a scheduler chose is in the result, and too little room is pointed out", () => {
  const experiment = {
    ...CROSSBAR,
    scheduler: "drr",
    schedulerWeights: 40,
    cycles: 200,
    warmup: 0,
  };
  const first = run(experiment);
  expect(first.experiment).toMatchObject({ switching: "cut-through", routingDelay: 1, vcs: 12 });
  expect(run(first.experiment).latency).toEqual(first.latency);
  expect(first.notes.join()).not.toContain("run out of credits");
  expect(run({ ...experiment, bufferFlits: 4 }).notes.join()).toContain("run out of credits");
});

test.each([
  [{ scheduler: "dtable", schedulerTable: "0,1" }, "class 2 has no entry"],
  [{ scheduler: "infiniband", schedulerTable: "0,1,2:0" }, "class 2 has no entry"],
  [{ scheduler: "dtable", schedulerTable: "0,1,2,3" }, "use 0 to 2"],
  [{ scheduler: "dtable", schedulerTable: "A,B" }, "an entry is a class"],
  [{ scheduler: "dtable", schedulerTable: "0*99999999999" }, "at most 4,096"],
  [{ scheduler: "infiniband", schedulerTable: "0*63,1,2" }, "at most 64"],
  [{ scheduler: "infiniband", schedulerWeights: 256 }, "use 0 to 255"],
  [{ scheduler: "drr", schedulerWeights: "2,1,1" }, "longest packet, of 4"],
  [{ scheduler: "drr", schedulerWeights: "8,4" }, "3 classes"],
  [{ scheduler: "scfq", schedulerWeights: "0.5,1,1" }, "whole numbers"],
  [{ scheduler: "scfq", schedulerWeights: "9999991,9999973,9999971" }, "least common multiple"],
  [{ scheduler: "dtable", schedulerWeights: 8, weightEncoding: "3-bit" }, "use 0 to 7"],
  [{ scheduler: "dtable", schedulerWeights: 2048, weightEncoding: "11-bit" }, "to 2,047"],
  [{ scheduler: "dtable", schedulerWeights: "8,4,4", weightEncoding: "fixed" }, "all entries"],
  [{ scheduler: "dtable", schedulerTable: "0:8,1,0,2", weightEncoding: "per-class" }, "each class"],
  [{ scheduler: "drr", schedulerTable: "0,1,2" }, "no effect"],
  [{ schedulerWeights: 8 }, "no effect"],
  [{ scheduler: "drr", decisionTime: "parallel=4" }, "none or basic"],
  [{ scheduler: "drr", switching: "wormhole" }, "whole packet"],
  [{ scheduler: "drr", holdSwitch: true }, "only the links"],
  [{ scheduler: "drr", core: "slotted" }, "pipelined core"],
])("%j is refused", (options, message) => {
  expect(() => run({ ...CROSSBAR, ...options })).toThrow(message);
});

test("a scheduled experiment's witness deadlocks when it is run", () => {
  const ring = { network: "ring:k=5", program: "ring-no-dateline", scheduler: "drr" };
  expect(run(verify(ring, { witness: true }).witness).status).toBe("deadlocked");
});

test("replies and a failed link lose no packet", () => {
  const { status, packets: counts } = run({
    ...{
      network: "mesh:k=3",
      program: "mesh-o1turn",
      scheduler: "scfq",
      warmup: 0,
      cycles: 300,
      load: 0.1,
    },
    traffic: { requests: [{ flits: 1, replyFlits: 6 }] },
    faults: [{ router: 4, port: 0, cycle: 100 }],
  });
  expect(status).toBe("ok");
  expect(counts.dropped).toBeGreaterThan(0);
  expect(counts.delivered + counts.dropped + counts.inFlight).toBe(counts.created);
});

const anyScheduled = fc.record({
  scheduler: fc.constantFrom(...Object.keys(SCHEDULERS)),
  decisionTime: fc.constantFrom("none", "basic"),
  switching: fc.constantFrom("cut-through", "store-and-forward"),
  routingDelay: fc.constantFrom("firmware", 0, 1),
  speculative: fc.boolean(),
  arbiter: fc.constantFrom(undefined, undefined, "matrix", "oldest"),
  sharedBus: fc.constantFrom("none", "none", "all"),
  crossbarDelay: fc.constantFrom(1, 3),
  bufferFlits: fc.constantFrom(undefined, 5),
  vcs: fc.constantFrom(undefined, 3),
});
const anyNetwork = fc.constantFrom(
  { network: "torus:k=3" },
  { network: "torus:k=3", program: "torus-adaptive" },
  { network: "mesh:k=3", program: "mesh-o1turn" },
  { network: "fat-tree:k=3,n=2" },
);
const burst = Array.from({ length: 120 }, (_, at) => [
  at >> 3,
  at % 9,
  ((at * at) >> 2) % 9,
  1 + (at % 5),
]);

test("fuzz: scheduled networks deliver every packet, no link outruns itself, and a snapshot replays", () => {
  fc.assert(
    fc.property(anyScheduled, anyNetwork, fc.nat(60), (router, network, pause) => {
      const { arena, plan } = prepare({ ...network, ...router, traffic: packets(...burst) }, {});
      const simulation = new Simulation(arena, plan);
      const { flitsSent } = simulation.network.core;
      simulation.advance(pause);
      const snapshot = arena.snapshot();
      for (let ended = false; !ended;) {
        const before = flitsSent.slice();
        ended = simulation.advance(1);
        if (
          flitsSent.some((sent, output) => sent > before[output] + 1) ||
          simulation.network.findDeadlock()
        )
          expect.unreachable();
      }
      const first = simulation.measurement();
      expect(first.packets.delivered).toBe(burst.length);
      arena.restore(snapshot);
      simulation.advance(Infinity);
      expect(simulation.measurement()).toEqual(first);
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 10) },
  );
});
