import { describe, expect, test } from "vitest";
import { prepare } from "../../experiments/index.js";
import { run } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { flitwork, packets } from "../helpers.js";
import { latencies } from "./fates.js";

describe("latch queues", () => {
  // Terminal 1's worm holds the last output until cycle 8, while terminal 0 sends one flit in each cycle.
  const line = {
    network: "mesh:k=2,n=1",
    bufferFlits: 2,
    traffic: packets([0, 1, 1, 8], ...Array(5).fill([0, 0, 1, 1])),
  };
  const crossings = (queues) => {
    const cycles = [];
    const write = ({ source, router, cycle }) => source + router === 0 && cycles.push(cycle);
    run({ ...line, queues }, { hops: { write } });
    return cycles;
  };

  test("a latch takes one more flit, and none in the cycle in which it empties", () => {
    expect(crossings("input")).toEqual([1, 2, 9, 10, 11]);
    expect(crossings("latch")).toEqual([1, 2, 3, 10, 11]);
  });

  test("a latch that is not needed costs no time", () => {
    const worm = { network: "torus:k=4", bufferFlits: 1, traffic: packets([0, 0, 5, 6]) };
    expect(latencies({ ...worm, queues: "latch" })).toEqual([3 + 5]);
  });

  const machine = { outstanding: 32, memoryQueue: 1, replyQueue: 0, service: 2 };
  const tight = { queues: "latch", bufferFlits: 1, warmup: 0, cycles: 1100 };

  test("a deadlock is found where a request waits in the latch before a memory", () => {
    const roles = { processors: "0..1", memories: "2..3", readFlits: 3, readReplyFlits: 4 };
    const traffic = { machine: { ...machine, ...roles } };
    const { deadlock } = run({ ...tight, network: "k-ary-n-cube:k=4,n=1", traffic });
    expect(deadlock.cycle.some(({ memory }) => memory !== undefined)).toBe(true);
  });

  test("a refused request does not shut out the replies to its terminal", () => {
    const separated = { network: "mesh:k=3", program: "mesh-replies", traffic: { machine } };
    expect(run({ ...tight, ...separated }).status).toBe("ok");
  });

  test.each([
    [{ slotReuse: "next-cycle" }, /slotReuse.*own rule/],
    [{ flowControl: "drop" }, /back-pressure/],
    [{ switching: "cut-through" }, /switching/],
  ])("they are refused with %o", (given, message) => {
    expect(() => run({ ...line, queues: "latch", ...given })).toThrow(message);
  });
});

describe("the snapshot arbiter", () => {
  const order = (settings) => {
    const sources = [];
    const traffic = packets([0, 1, 0, 4], [0, 3, 0, 4], [0, 4, 0, 4], [2, 0, 0, 4], [2, 2, 0, 4]);
    const write = ({ source }) => sources.push(source);
    run({ network: "crossbar:k=5", traffic, ...settings }, { hops: { write } });
    return sources;
  };

  test.each([{ core: "slotted" }, { routingDelay: 1, vcs: 1 }])(
    "with %o, late requests wait for the next batch, and each batch goes lowest first",
    (core) => {
      expect(order({ ...core, arbiter: "snapshot" })).toEqual([1, 3, 4, 0, 2]);
      expect(order({ ...core, arbiter: "fixed" })).toEqual([1, 0, 2, 3, 4]);
    },
  );

  test.each([{ core: "slotted" }, { core: "slotted", sharedBus: "all" }])(
    "with %o, inputs that always ask get equal shares",
    (core) => {
      const { fairness } = run({
        ...{ network: "crossbar:k=5", traffic: "hot-spot:fraction=1", load: 1, ...core },
        ...{ arbiter: "snapshot", fairness: true, warmup: 100, cycles: 1000 },
      });
      expect(fairness.index).toBeGreaterThan(0.99);
    },
  );

  test("on the pipelined core an input can come back too late for one batch, but not for two", () => {
    const sources = [];
    const hot = { network: "crossbar:k=5", traffic: "hot-spot:fraction=1", load: 1, vcs: 1 };
    run(
      { ...hot, routingDelay: 1, arbiter: "snapshot", warmup: 0, cycles: 500 },
      { hops: { write: ({ source }) => sources.push(source) } },
    );
    expect(sources.length).toBeGreaterThan(50);
    for (let at = 10; at < 40; at++) expect(new Set(sources.slice(at, at + 10)).size).toBe(5);
  });
});

describe("stalls", () => {
  test("the loser of an output is in contention for as long as the winner has it", () => {
    const traffic = packets([0, 0, 1, 3], [0, 1, 1, 3]);
    const { stalls } = run({ network: "crossbar:k=2", bufferFlits: 4, traffic, stalls: true });
    // Each of the winner's flits takes a cycle, and each of the loser's four.
    expect(stalls).toMatchObject({ flits: 6, latency: 2.5, busy: 0, both: 0 });
    expect(stalls.contention).toBeCloseTo(3 / 9, 4);
    expect(stalls.byStage).toBeUndefined();
  });

  const busy = { network: "omega:n=3", load: 0.5, bufferFlits: 2, warmup: 100, cycles: 600 };

  test.each(["input", "latch", "central"])(
    "with %s queues they change nothing, and the stages' latencies add up to the network's",
    (queues) => {
      const { stalls, ...result } = run({ ...busy, queues, stalls: true });
      expect(result.latency).toEqual(run({ ...busy, queues }).latency);
      const total = stalls.byStage.reduce((sum, { latency }) => sum + latency, 0);
      expect(total / result.latency.network).toBeCloseTo(1, 1.5);
      expect(stalls.byStage[2].busy).toBe(0);
    },
  );

  test("a snapshot has the latches, the batches and the counts", () => {
    const { arena, plan } = prepare(
      { ...busy, queues: "latch", arbiter: "snapshot", stalls: true },
      {},
    );
    const simulation = new Simulation(arena, plan);
    simulation.advance(300);
    const saved = arena.snapshot();
    simulation.advance(1e5);
    const first = simulation.measurement();
    arena.restore(saved);
    simulation.advance(1e5);
    expect(simulation.measurement()).toEqual(first);
  });

  test("the report has a row for each stage, and the pipelined core is refused", () => {
    const { stdout } = flitwork("run omega:n=2 --stalls --cycles 100");
    expect(stdout).toMatch(/stage 1: [\d.]+% moving, 0.0% busy/);
    expect(() => run({ ...busy, core: "pipelined", stalls: true })).toThrow(/only the slotted/);
  });
});
