/**
 * Streaming, remembered decisions and a fresh copy of the engine change nothing. A run with an observer takes none of these
 * shortcuts, so it is the reference.
 */
import fc from "fast-check";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { prepare } from "../../experiments/index.js";
import { createSimulation, instantiateEngine } from "../../network/engine.js";
import { Simulation } from "../../network/index.js";
import { engineDefinition } from "../../scripts/build-engine.js";
import { Draws, OPTIONS, withoutRefusals } from "../analysis/any-run.js";
import { packets } from "../helpers.js";
import { merged, oneOf } from "./designs.js";

const { seed, numRuns } = fc.readConfigureGlobal();

let Copy;
beforeAll(async () => {
  vi.stubGlobal("ENGINE_TEXT", JSON.parse((await engineDefinition()).ENGINE_TEXT));
  Copy = instantiateEngine();
});
afterAll(() => vi.unstubAllGlobals());

function start(experiment, attachments = {}, Engine = Simulation) {
  const { arena, plan } = prepare(structuredClone(experiment), {});
  return new Engine(arena, plan, attachments);
}

/** Every buffer, count and flit on a link. The flits that arrive in one cycle may be listed in any order. */
function stateOf({ network: { core, graph }, cycle }) {
  const { inspector, flitsSent, flitsInjected } = core;
  return JSON.stringify({
    cycle,
    counts: [[...flitsSent], [...flitsInjected]],
    buffers: [...graph.inputPeer.keys()].map((input) => inspector.atInput(input)),
    ejections: [...graph.outputPeer.keys()]
      .filter((output) => graph.outputPeer[output] < -1)
      .map((output) => inspector.beyond(output)),
    crossings: inspector
      .crossings(cycle)
      .sort((a, b) => a.cyclesLeft - b.cyclesLeft || a.key - b.key),
  });
}

const designs = merged(
  oneOf(
    { network: "mesh:k=4" },
    { network: "mesh:k=7,n=1" },
    { network: "torus:k=4" },
    { network: "hypercube:n=3" },
    { network: "fat-tree:k=2,n=3" },
    { network: "mesh:k=3", faults: [{ random: 2, cycle: 300 }] },
    { network: "ring:k=6", program: "ring-no-dateline" },
  ),
  fc.record({
    packetFlits: oneOf(16, 20, 50, 300),
    load: oneOf(0.02, 0.05, 0.15, 0.5),
    vcs: oneOf(2, 2, 4),
    bufferFlits: oneOf(undefined, undefined, 40, 200),
    routingDelay: oneOf("firmware", 0, 1, 1, 3),
    linkLatency: oneOf(1, 1, 2, 9),
    creditDelay: oneOf(0, 0, 3),
    injectionCreditDelay: oneOf("same", "same", 0),
    crossbarDelay: oneOf(1, 1, 2),
    switchAllocator: oneOf("separable", "islip"),
    vcAllocator: oneOf("separable", "islip"),
    traffic: oneOf(
      "uniform",
      "hot-spot",
      "random-permutation",
      { sizes: [{ flits: 1 }, { flits: 4 }, { flits: 40 }] },
      { requests: [{ flits: 2, replyFlits: 30 }] },
      { requests: [{ flits: 2, replyFlits: 30 }], replyVcs: 0 },
      { outstanding: 2 },
      { messageFlits: 100 },
    ),
    seed: fc.nat(1000),
    warmup: oneOf(0),
    cycles: oneOf(4000),
  }),
);

test("fuzz: long packets leave every buffer as they would if each flit were sent singly", () => {
  const slicings = fc.array(fc.constantFrom(1, 33, 100, 401), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.noBias(designs), slicings, (drawn, slices) => {
      const experiment = withoutRefusals(drawn);
      const [streamed, plain] = [start(experiment), start(experiment, { observer: {} })];
      for (let at = 0; at < 12; at++) {
        for (const each of [streamed, plain])
          each.advance(Infinity, each.cycle + slices[at % slices.length]);
        expect(stateOf(streamed)).toBe(stateOf(plain));
      }
      for (const each of [streamed, plain]) each.advance(Infinity, 12_000);
      expect(stateOf(streamed)).toBe(stateOf(plain));
      expect(streamed.measurement()).toEqual(plain.measurement());
    }),
  );
});

test.each(OPTIONS.map((option, at) => [...option, at]))(
  "fuzz: with the option %s (%s), the shortcuts change no figure",
  (name, value, at) => {
    const draws = new Draws(1000 * seed + at);
    for (let left = Math.ceil(numRuns / 100); left > 0;) {
      const drawn = draws.experimentWith(name, value);
      const longer = { packetFlits: 24, bufferFlits: undefined, load: 0.1, cycles: 1500 };
      const experiment = drawn && withoutRefusals({ ...drawn, ...longer, [name]: drawn[name] });
      if (!experiment) continue;
      const runs = [start(experiment, {}, Copy), start(experiment, { observer: {} })];
      for (const each of runs) each.advance(Infinity, 3000);
      const [quick, plain] = runs.map((each) => JSON.stringify(each.measurement()));
      expect(quick, JSON.stringify(experiment)).toBe(plain);
      left--;
    }
  },
);

test("a memory that watches its replies leave sees each flit go in its own cycle", () => {
  const machine = { read: 0.02, readFlits: 1, service: 20, replyQueue: 8 };
  const traffic = { replyVcs: 0, machine };
  const experiment = { network: "mesh:k=4", packetFlits: 32, warmup: 0, cycles: 5000, traffic };
  const runs = [start(experiment), start(experiment, { observer: {} })];
  for (const each of runs) each.advance(Infinity);
  expect(runs[0].measurement()).toEqual(runs[1].measurement());
});

test("a lone message is sent in a few events, so within a slice its count runs ahead of the clock", () => {
  const experiment = { network: "mesh:k=4", routingDelay: 1, traffic: packets([0, 0, 15, 5000]) };
  const simulation = start(experiment);
  const { core, terminals } = simulation.network;
  const counts = new Set();
  const tick = terminals.tick.bind(terminals);
  terminals.tick = (now) => {
    counts.add(core.flitsSent[0]);
    tick(now);
  };
  simulation.advance(Infinity);
  expect(core.flitsSent[0]).toBe(5000);
  expect(counts.size).toBeLessThan(500);
  // Seven routers of five cycles each, two cycles on the first link, and the flits behind the head.
  expect(simulation.measurement().meanLatency).toBe(7 * 5 + 2 + 4999);
});

test.each([
  ["mesh", (runs) => runs <= 16 * 16],
  ["mesh-adaptive", (runs) => runs <= 16 * 16],
  ["mesh-o1turn", (runs) => runs > 2000],
])(
  "%s is run once for a router and destination only if it needs nothing else",
  (program, holds) => {
    const simulation = start({ network: "mesh:k=4", program, load: 0.1, warmup: 0, cycles: 4000 });
    const decide = vi.spyOn(simulation.network.routing.firmware, "decide");
    simulation.advance(Infinity);
    expect(decide.mock.calls.length).toSatisfy(holds);
  },
);

test("only a long run that is not the first gets its own copy of the engine", () => {
  const isShared = (cycles) => {
    const { arena, plan } = prepare({ network: "mesh:k=8", load: 0.1, warmup: 0, cycles }, {});
    return createSimulation(arena, plan) instanceof Simulation;
  };
  expect([100, 1_000_000, 100].map(isShared)).toEqual([true, false, true]);
});
