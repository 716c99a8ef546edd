import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findSourceRoute } from "../../analysis/index.js";
import { prepare } from "../../experiments/index.js";
import { route, run, sourceRoute, verify } from "../../index.js";
import { BUILT_INS } from "../../isa/index.js";
import { Simulation } from "../../network/index.js";
import { createTopology, peerOfPort, listOutputPorts, terminalPeer } from "../../topology/index.js";

/** Lists the shortest paths, and tries every header: one is valid if all that it spells are among them. */
function bestByTrial(graph, failed, start, destination) {
  let [walks, paths] = [[{ at: start, ports: [] }], []];
  const seen = new Set([undefined]);
  while (paths.length === 0 && walks.length > 0) {
    for (const { at } of walks) seen.add(at);
    const longer = walks.flatMap(({ at, ports }) =>
      listOutputPorts(graph, at)
        .filter((port) => !failed[graph.firstOutput[at] + port])
        .map((port) => ({ peer: peerOfPort(graph, at, port), ports: [...ports, port] })),
    );
    paths = longer
      .filter(({ peer }) => peer === terminalPeer(destination))
      .map(({ ports }) => ports);
    walks = longer
      .map(({ peer, ports }) => ({ at: graph.inputRouter[peer], ports }))
      .filter(({ at }) => !seen.has(at));
  }
  let best = { paths: 0, words: [], shortestPaths: paths.length };
  const extend = (words, spelt) => {
    if (words.length === paths[0].length) {
      if (spelt.length > best.paths) best = { ...best, paths: spelt.length, words };
      return;
    }
    const starts = new Set(paths.map((path) => path.slice(0, words.length + 1).join()));
    for (let word = 63; word > 0; word--) {
      const ports = [0, 1, 2, 3, 4, 5].filter((port) => (word >> port) & 1);
      const next = spelt.flatMap((path) => ports.map((port) => [...path, port]));
      if (next.every((path) => starts.has(path.join()))) extend([...words, word], next);
    }
  };
  if (paths.length > 0) extend([], [[]]);
  return best;
}

test("fuzz: the generator finds the best of all headers, whatever has failed", () => {
  const graphs = ["fat-tree:k=3,n=3", "fat-tree:k=2,n=3", "benes:n=3", "mesh:k=3", "gamma:n=3"].map(
    (network) => createTopology(network).graph,
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...graphs),
      fc.array(fc.nat(), { maxLength: 12 }),
      fc.nat(),
      fc.nat(),
      (graph, dead, from, to) => {
        const failed = new Int32Array(graph.outputPeer.length);
        for (const output of dead) failed[output % failed.length] = 1;
        const start = graph.inputRouter[graph.injections[from % graph.terminals]];
        const found = findSourceRoute(graph, start, to % graph.terminals, { failed });
        expect({ ...found, words: found.words.map(({ word }) => word) }).toMatchObject(
          bestByTrial(graph, failed, start, to % graph.terminals),
        );
      },
    ),
  );
});

/** Each packet's output ports, in order of packet. */
function pathsIn(experiment) {
  const paths = new Map();
  const write = ({ packet, output }) => paths.set(packet, (paths.get(packet) ?? "") + output);
  const result = run({ core: "slotted", ...experiment }, { hops: { write } });
  return { result, paths: [...paths.values()] };
}

const repeated = (count, source, destination) => ({
  packets: Array.from({ length: count }, (_, at) => ({ cycle: 10 * at, source, destination })),
});

describe("the bundled programs", () => {
  const OBLIVIOUS = ["source-one-route", "source-four-routes", "source-random"];

  test.each(["source-adaptive", ...OBLIVIOUS])("%s is proven on other networks", (program) => {
    for (const network of ["fat-tree:k=2,n=3", "mesh:k=3", "crossbar:k=32"])
      expect(verify({ network, program })).toMatchObject({ passed: true, minimal: true });
  });

  test("round a ring, only the one that changes class is free of deadlock", () => {
    const network = { links: [0, 1, 2, 3, 4].map((at) => [at, (at + 1) % 5]) };
    expect(verify({ network, program: "source-adaptive" }).deadlockFree).toBe(false);
    expect(verify({ network, program: "source-hop-classes" }, { anyFaults: 1 }).passed).toBe(true);
  });

  test("the header has the first word in its low byte, and goes on in a second register", () => {
    const [{ header }] = route({ network: "bmin:size=64" }, 0, 63, { trace: true }).path;
    expect(Object.values(header)).toEqual([0x0808f0f0, 0x08]);
  });

  test("one route, four in turn, or any of sixteen", () => {
    const [one, four, any] = OBLIVIOUS.map(
      (program) =>
        pathsIn({ network: "bmin:size=64", program, traffic: repeated(200, 6, 63) }).paths,
    );
    expect([...new Set(one)]).toEqual(["66333"]);
    expect(four.slice(0, 4).map((path) => path[0])).toEqual(["4", "5", "6", "7"]);
    expect(four.slice(4)).toEqual(four.slice(0, -4));
    expect(new Set(any).size).toBe(16);
  });
});

describe("faults", () => {
  const late = {
    network: "bmin:size=16",
    program: "source-one-route",
    traffic: repeated(4, 0, 15),
    faults: [{ router: 0, port: 4, cycle: 15 }],
  };

  test("packets that are sent after a fault go round it", () => {
    expect(pathsIn(late).paths).toEqual(["433", "433", "533", "533"]);
  });

  test("a snapshot from before a fault has the routes from before it", () => {
    const { arena, plan } = prepare(late, {});
    const simulation = new Simulation(arena, plan);
    const header = new Int32Array(2);
    const firstWord = () => (plan.firmware.writeHeader(0, 0, 15, header, 0), header[0] & 255);
    const before = arena.snapshot();
    simulation.advance(Infinity);
    expect(firstWord()).toBe(1 << 5);
    arena.restore(before);
    expect(firstWord()).toBe(1 << 4);
  });

  test("a packet that has no path left is dropped, and the run goes on", () => {
    const faults = [4, 5, 6, 7].map((port) => ({ router: 3, port }));
    const experiment = { network: "bmin:size=16", faults };
    expect(sourceRoute(experiment, 0, 15)).toMatchObject({ paths: 0, words: [] });
    expect(run({ ...experiment, traffic: repeated(3, 0, 15) })).toMatchObject({
      status: "incomplete",
      packets: { dropped: 3 },
    });
  });
});

describe("partitions", () => {
  const split = { network: "bmin:size=16", partitions: "0,1,4-5 / 2,3,6-7" };

  test("a pair in one keeps to its routers, and any other pair has them all", () => {
    expect(sourceRoute(split, 0, 5)).toMatchObject({
      header: "00110000 00000010 00000010",
      partition: 0,
    });
    expect(sourceRoute(split, 0, 15)).toMatchObject({ paths: 4, partition: null });
    const { paths } = pathsIn({ ...split, selection: "random", traffic: repeated(40, 8, 15) });
    expect([...new Set(paths)].sort()).toEqual(["633", "733"]);
  });

  test.each([
    [{ partitions: "0-8" }, "there is no router 8; the routers are 0–7"],
    [{ partitions: "0;1" }, 'found "0;1"'],
    [{ network: "mesh" }, "only source routes keep within a partition"],
    [{ network: "crossbar:k=40", program: "source-adaptive" }, "at most 32"],
  ])("%j is refused", (change, message) => {
    expect(() => run({ ...split, ...change })).toThrow(message);
  });

  test("the verifier finds a pair that its partition does not join", () => {
    const { failures } = verify({ ...split, partitions: "0,1" });
    expect(failures[0].message).toContain("within their partition");
  });
});

test("ones and nth_one count set bits from the lowest", () => {
  const [ones, nthOne] = ["ones", "nth_one"].map((name) => BUILT_INS.get(name).value);
  expect([0, 0b101100, 2 ** 32 - 1].map((mask) => ones(mask))).toEqual([0, 3, 32]);
  expect([0, 1, 2, 3, -1].map((n) => nthOne(0b101100, n))).toEqual([4, 8, 32, 4, 32]);
  expect([nthOne(0, 5), nthOne(2 ** 31, 0)]).toEqual([0, 2 ** 31]);
});
