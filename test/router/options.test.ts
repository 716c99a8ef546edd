import fc from "fast-check";
import { expect, test } from "vitest";
import { Debugger, network, routerView } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { prepare } from "../../experiments/index.js";
import { route, run } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { ALLOCATORS, BID_PRIORITY_NAMES } from "../../router/index.js";
import { lines, packets } from "../helpers.js";

// Corner to corner is 15 routers, and 70 instructions. Injection and the three later flits add 5 cycles.
test.each([
  [{ speculative: true }, 15 * 4 + 5],
  [{ speculative: true, routingDelay: 0 }, 15 * 3 + 5],
  [{ crossbarDelay: 3 }, 15 * 7 + 5],
  [{ inputSpeedup: 2, outputSpeedup: 2, holdSwitch: true }, 15 * 5 + 5],
  // Four steps take two cycles, and so do three. The link takes one more.
  [{ internalSpeedup: 2 }, 15 * 3 + 5],
  [{ internalSpeedup: 2, routingDelay: 0 }, 15 * 3 + 5],
  [{ internalSpeedup: 4 }, 15 * 2 + 5],
  [{ internalSpeedup: 4, routingDelay: "firmware" }, 70 + 15 * 2 + 5],
])("one packet alone, with %j, takes %d cycles", (options, latency) => {
  const experiment = { network: "mesh", routingDelay: 1, ...options };
  expect(run({ ...experiment, traffic: packets([0, 0, 63]) }).meanLatency).toBe(latency);
  expect(route(experiment, 0, 63).latency).toBe(latency);
});

const crossing = (options, ...rows) =>
  run({ network: "crossbar:k=3", routingDelay: 1, ...options, traffic: packets(...rows) }).latency;

test("two packets for one output alternate, unless the switch is held", () => {
  // Alone, each takes 5 + 2 + 7 cycles.
  const rows = [
    [0, 0, 2, 8],
    [0, 1, 2, 8],
  ];
  expect(crossing({}, ...rows)).toMatchObject({ min: 14 + 7, max: 14 + 8 });
  expect(crossing({ holdSwitch: true }, ...rows)).toMatchObject({ min: 14, max: 14 + 8 });
});

test("a packet that holds a bus holds all of it", () => {
  const options = { holdSwitch: true, sharedBus: "all" };
  expect(crossing(options, [0, 0, 0, 8], [0, 1, 1, 8])).toMatchObject({ min: 14, max: 14 + 8 });
});

test("a blocking stage makes a later head wait for an earlier one", () => {
  const rows = [
    [0, 0, 0, 1],
    [1, 1, 1, 1],
  ];
  expect(crossing({ routingDelay: 10 }, ...rows)).toMatchObject({ min: 16, max: 16 });
  expect(crossing({ routingDelay: 10, blockingStages: true }, ...rows)).toMatchObject({
    min: 16,
    max: 16 + 9,
  });
  expect(
    crossing({ routingDelay: 10, blockingStages: true, lookAhead: true }, ...rows),
  ).toMatchObject({ min: 15, max: 15 + 8 });
});

test("heads that come together each save a cycle by speculating", () => {
  const rows = [0, 1, 2].map((terminal) => [0, terminal, terminal, 1]);
  expect(crossing({ speculative: true }, ...rows)).toMatchObject({ min: 4 + 2, max: 4 + 2 });
});

test("a terminal's credit delay adds to the four cycles of its credit loop", () => {
  const latency = (flits) =>
    crossing({ bufferFlits: 1, injectionCreditDelay: 10 }, [0, 0, 1, flits]).max;
  expect(latency(4) - latency(3)).toBe(4 + 10);
});

const allocator = fc.constantFrom(...Object.keys(ALLOCATORS));
const usualRouter = fc.record({
  vcAllocator: allocator,
  switchAllocator: allocator,
  allocatorIterations: fc.constantFrom(1, 3),
  inputSpeedup: fc.constantFrom(1, 2, 64),
  outputSpeedup: fc.constantFrom(1, 1, 3),
  internalSpeedup: fc.constantFrom(1, 1, 1.1, 1.5, 2, 3.7),
  speculative: fc.boolean(),
  holdSwitch: fc.boolean(),
  crossbarDelay: fc.constantFrom(1, 1, 3),
  blockingStages: fc.boolean(),
  injectionCreditDelay: fc.constantFrom("same", 0, 40),
  sharedBus: fc.constantFrom("none", "none", "all"),
  routingDelay: fc.constantFrom("firmware", 0, 1, 3),
  switching: fc.constantFrom("wormhole", "wormhole", "cut-through", "store-and-forward"),
  packetFlits: fc.constantFrom(1, 2, 5),
  linkLatency: fc.constantFrom(1, 2),
});
const variant = fc.constantFrom(
  {},
  { bidForAll: true },
  { vcNeedsCredit: true, preferEmptyVcs: true, interleaveVcBids: true },
  { randomInjectionVc: true, ejectByClass: true },
  ...BID_PRIORITY_NAMES.map((bidPriority) => ({ bidPriority, priorityDonation: true })),
  { speculative: true, speculationCheck: "none", bidForAll: true, booksimTurns: true },
  { speculative: true, piggyback: true, vcAllocator: "separable" },
  { speculative: true, speculativeAllocator: "wavefront", maskByRequests: true },
  { outputFlits: 8, earlyOccupancy: true, booksimTurns: true },
);
const anyRouter = fc
  .tuple(usualRouter, fc.oneof(fc.constant({}), variant))
  .map((parts) => Object.assign({}, ...parts));
const fewer = (share) => ({ numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / share) });

test("fuzz: route gives the latency of a packet that is run alone", () => {
  fc.assert(
    fc.property(anyRouter, fc.nat(8), (router, destination) => {
      const experiment = { network: "mesh:k=3", ...router };
      const { meanLatency } = run({ ...experiment, traffic: packets([0, 0, destination]) });
      expect(route(experiment, 0, destination).latency).toBe(meanLatency);
    }),
  );
});

const burst = (terminals) =>
  Array.from({ length: 150 }, (_, at) => [at >> 3, at % terminals, ((at * at) >> 2) % terminals]);

test("fuzz: adaptive routes deliver or drop every packet, no link outruns itself, and a snapshot replays", () => {
  fc.assert(
    fc.property(anyRouter, fc.nat(60), (router, failure) => {
      const experiment = { network: "mesh:k=3", program: "congestion", ...router };
      const { arena, plan } = prepare({ ...experiment, traffic: packets(...burst(9)) }, {});
      const { graph } = plan.firmware.topology;
      const failableOutputs = [graph.firstOutput[4]];
      const simulation = new Simulation(arena, {
        ...plan,
        router: { ...plan.router, failableOutputs },
      });
      const { core } = simulation.network;
      simulation.advance(failure);
      core.failOutputs(failableOutputs);
      const snapshot = arena.snapshot();
      for (let ended = false; !ended;) {
        const before = core.flitsSent.slice();
        ended = simulation.advance(1);
        if (
          core.flitsSent.some((sent, output) => sent > before[output] + 1) ||
          simulation.network.findDeadlock()
        )
          expect.unreachable();
      }
      const first = simulation.measurement();
      expect(first.packets.delivered + first.packets.dropped).toBe(150);
      arena.restore(snapshot);
      simulation.advance(Infinity);
      expect(simulation.measurement()).toEqual(first);
    }),
    fewer(3),
  );
});

test("fuzz: a ring with no dateline deadlocks, and the packets that are reported never move", () => {
  const ring = {
    network: "ring:k=8",
    program: "ring-no-dateline",
    traffic: "tornado",
    load: 1,
    vcs: 1,
  };
  fc.assert(
    fc.property(usualRouter, (router) => {
      const settings = {
        ...router,
        switching: "wormhole",
        packetFlits: 20,
        injectionCreditDelay: 0,
      };
      const { arena, plan } = prepare({ ...ring, ...settings, bufferFlits: 2, warmup: 0 }, {});
      const simulation = new Simulation(arena, plan);
      simulation.advance(Infinity);
      const { status, deadlock } = simulation.measurement();
      expect(status).toBe("deadlocked");
      simulation.network.core.advance(300);
      expect(simulation.network.findDeadlock().cycle).toEqual(deadlock.cycle);
    }),
    fewer(10),
  );
});

test.each([
  [4, true],
  [5, false],
])(
  "in a ring of 4-flit packets in buffers of %d, a deadlock is found: %s",
  (bufferFlits, isFound) => {
    const traffic = packets(...[0, 1, 2, 3].map((source) => [0, source, (source + 2) % 4, 4]));
    const program = lines("CMP dest, #router", "BEQ here", "OUT 0", "here: OUT local");
    const ring = { network: "ring:k=4", program, vcs: 1, routingDelay: 5, bufferFlits, traffic };
    const { arena, plan } = prepare(ring, {});
    const simulation = new Simulation(arena, plan);
    const found = Array.from({ length: 40 }, () => {
      simulation.advance(1);
      return simulation.network.findDeadlock();
    });
    expect(found.some(Boolean)).toBe(isFound);
  },
);

test("fuzz: the debugger goes back to what a fresh run shows, and ends as run does", () => {
  const views = ({ target }) => [0, 4].map((router) => routerView(target.network, router));
  fc.assert(
    fc.property(anyRouter, fc.nat(80), (router, cycle) => {
      const experiment = { network: "mesh:k=3", ...router, load: 0.1, warmup: 20, cycles: 200 };
      const [debug, fresh] = [0, 1].map(() => new Debugger(network(() => experiment, {})));
      finished(debug.goto(150));
      for (const move of ["step", "hop", "step"]) finished(debug[move]("backward"));
      for (const each of [debug, fresh]) finished(each.goto(cycle));
      expect(views(debug)).toEqual(views(fresh));
      finished(debug.goto(Infinity));
      expect(debug.target.result()).toEqual({ ...run(experiment), cautions: [] });
    }),
    fewer(10),
  );
});

test.each(["wavefront", "max-size", "pim", "loa"])("%s serves a router of 4,096 ports", (name) => {
  const rows = Array.from({ length: 4096 }, (_, at) => [0, at, 4095 - at, 1]);
  const options = { vcAllocator: name, switchAllocator: name, inputSpeedup: 2, outputSpeedup: 2 };
  expect(crossing({ ...options, network: "crossbar:k=4096" }, ...rows)).toMatchObject({
    min: 7,
    max: 7,
  });
});
