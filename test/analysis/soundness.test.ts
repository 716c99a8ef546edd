import fc from "fast-check";
import { expect, test } from "vitest";
import { completed, prove } from "../../analysis/index.js";
import { DependencyGraph } from "../../analysis/verifier/deadlock/dependencies.js";
import { assemble, requireImage } from "../../assembler/index.js";
import { DEFAULTS } from "../../experiments/schema/fields.js";
import { BernoulliSource, Firmware, Simulation, createPattern } from "../../network/index.js";
import { Arena, RandomStreams } from "../../support/index.js";
import { createTopology } from "../../topology/index.js";
import { read } from "../helpers.js";
import { enumeratePaths } from "./naive.js";
import { loadable, randomRouting } from "./random-routing.js";

const anyRouting = fc.noBias(fc.nat()).map((seed) => {
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  return randomRouting((bound) => random.below(0, bound));
});

const proofOf = ({ image, topology }, options = {}) =>
  completed(
    prove(image, topology, { ...DEFAULTS, sharedBus: "none", shares: () => 0, ...options }),
  );

function tally() {
  const counts = {};
  return { counts, add: (name) => (counts[name] = (counts[name] ?? 0) + 1) };
}

test("fuzz: on random graphs and programs, the verifier agrees with a walk of every path", () => {
  const seen = tally();
  fc.assert(
    fc.property(anyRouting, (routing) => {
      const naive = enumeratePaths(routing);
      fc.pre(naive !== undefined);
      const loaded = loadable(routing);
      const proof = proofOf(loaded);
      expect(new Set(proof.undeliveredPairs.map((pair) => pair.join(" ")))).toEqual(
        naive.undelivered,
      );
      expect(proof).toMatchObject({ diameter: naive.diameter, maxHops: naive.maxHops });
      if (naive.maxHops !== null) expect(proof.meanHops).toBeCloseTo(naive.meanHops, 9);
      const isFree = naive.directGirth === Infinity || naive.meetsDuato;
      if (naive.undelivered.size === 0) {
        expect(proof.deadlockFree).toBe(isFree);
        expect(proofOf(loaded, { listingSteps: 0 }).deadlockFree).toBe(isFree);
      } else if (proof.deadlockFree) expect(naive.directGirth).toBe(Infinity);

      const channels = (proof.cycle ?? []).map(
        (step) => `${step.router}:${step.port}:${step.class}`,
      );
      channels.forEach((channel, at) =>
        expect(naive.direct).toContain(`${channels.at(at - 1)} ${channel}`),
      );
      if (proof.cycle && proof.method === "channel dependencies")
        expect(proof.cycle).toHaveLength(naive.directGirth);
      seen.add(proof.undelivered > 0 ? "undelivered" : `${proof.method} ${proof.deadlockFree}`);
    }),
    { numRuns: 2 * fc.readConfigureGlobal().numRuns },
  );
  expect(Object.keys(seen.counts)).toHaveLength(5);
  expect(Math.min(...Object.values(seen.counts))).toBeGreaterThan(5);
});

test("levels, as large networks use, find a cycle of escapes that closes only through adaptive channels", () => {
  const topology = createTopology("ring:k=8");
  const source = read("programs/broken/ring-forgotten-dateline.rasm");
  const image = requireImage(assemble(source, { network: topology }));
  expect(proofOf({ image, topology }, { listingSteps: 0 })).toMatchObject({
    deadlockFree: false,
    method: "escape channels",
  });
});

function statusUnderOverload({ image, topology }, { spareVcs, packetFlits, ...router }) {
  const settings = { ...DEFAULTS, ...router, vcs: image.classes + spareVcs };
  const arena = new Arena();
  const firmware = new Firmware(arena, image, topology, settings);
  const pattern = createPattern({ pattern: "uniform" }, topology, 1);
  const source = new BernoulliSource(arena, {
    terminals: topology.terminals,
    pattern,
    load: 1,
    packetFlits,
    seed: 1,
  });
  const plan = {
    firmware,
    changes: [],
    router: settings,
    traffic: { source },
    measurement: { warmup: 0, cycles: 3000, drainCycles: 1000 },
  };
  const simulation = new Simulation(arena, plan);
  simulation.advance(Infinity);
  return simulation.measurement().status;
}

test("fuzz: what is proven never deadlocks or misdelivers under overload, and some of the rest does", () => {
  const router = fc.record({
    spareVcs: fc.constantFrom(0, 0, 1),
    bufferFlits: fc.integer({ min: 1, max: 4 }),
    packetFlits: fc.constantFrom(1, 3, 8),
    routingDelay: fc.constantFrom(0, 1, "firmware"),
    sharedBus: fc.constantFrom("none", "none", "all"),
    selection: fc.constantFrom("first", "random", "credits"),
  });
  const seen = tally();
  fc.assert(
    fc.property(anyRouting, router, (routing, router) => {
      const loaded = loadable(routing);
      const { undelivered, deadlockFree } = proofOf(loaded);
      const status = statusUnderOverload(loaded, router);
      if (undelivered === 0) expect(status).not.toBe("faulted");
      if (deadlockFree) expect(status).not.toBe("deadlocked");
      seen.add(undelivered === 0 && deadlockFree ? "proven" : status);
    }),
  );
  for (const outcome of ["proven", "deadlocked", "faulted"])
    expect(seen.counts[outcome]).toBeGreaterThan(3);
});

test("a dependency is kept though the one that is expected next leads to the same channel", () => {
  const graph = new DependencyGraph(3);
  for (const [from, to] of [
    [0, 2],
    [1, 0],
    [0, 2],
    [2, 0],
  ])
    graph.add(from, to, 0, 1);
  expect(graph.shortestCycle()).toMatchObject([
    { from: 0, to: 2 },
    { from: 2, to: 0 },
  ]);
});
