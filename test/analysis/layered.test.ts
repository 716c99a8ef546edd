import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { completed } from "../../analysis/index.js";
import { planTests } from "../../index.js";
import { example } from "../../studies/layered-network-testing/example.js";
import { netsOfGraph } from "../../studies/layered-network-testing/nets.js";
import { measureCoverage, writtenTest } from "../../studies/layered-network-testing/plan.js";
import {
  listFaults,
  simulateFaults,
} from "../../studies/layered-network-testing/planner/fault-simulation.js";
import { listPartners } from "../../studies/layered-network-testing/planner/network.js";
import { codesFor, colourPaths } from "../../studies/layered-network-testing/planner/vectors.js";
import { flitwork, inFolder } from "../helpers.js";

/** Paths laid over one another, which may skip layers, balance every inner net. */
const fabrics = fc
  .record({
    walks: fc.array(fc.array(fc.nat(3), { minLength: 4, maxLength: 4 }), {
      minLength: 1,
      maxLength: 9,
    }),
    skips: fc.boolean(),
  })
  .map(({ walks, skips }) => {
    const switches = [];
    for (const walk of walks) {
      const nets = walk
        .map((at, layer) => `${"abcd"[layer]}${at}`)
        .filter((net) => !skips || net !== "b3");
      const steps = nets.slice(1).map((to, at) => [nets[at], to]);
      if (!steps.some((step) => switches.some((old) => `${old}` === `${step}`)))
        switches.push(...steps);
    }
    return switches;
  });

/** The whole circuit, one vector at a time, from the plan as it is written. */
function fails(plan, { kind, nets }) {
  return plan.configurations.some(({ paths, vectors }) => {
    const wires = paths
      .flatMap((path) => path.nets.slice(1).map((to, at) => [path.nets[at], to]))
      .filter((wire) => kind !== "open" || `${wire}` !== `${nets}`)
      .concat(kind === "short" ? [nets, nets.toReversed()] : []);
    return vectors.some(({ drive, expect }) => {
      const high = new Set(plan.inputs.filter((_, at) => drive[at] === "1"));
      const isLow = (net) => kind === "stuck-at-0" && net === nets[0];
      if (kind === "stuck-at-1") high.add(nets[0]);
      for (const net of high)
        if (isLow(net)) high.delete(net);
        else for (const [from, to] of wires) if (from === net && !isLow(to)) high.add(to);
      return plan.outputs.some((net, at) => expect[at] === (high.has(net) ? "0" : "1"));
    });
  });
}

function allPaths(switches, path) {
  const onward = switches.filter(([from]) => from === path.at(-1));
  return onward.length ? onward.flatMap(([, to]) => allPaths(switches, [...path, to])) : [path];
}

test("a plan misses only shorts that no two paths separate, and a plainer simulation agrees", () => {
  const property = fc.property(fabrics, fc.constantFrom("strict", "paper"), (switches, rule) => {
    const plan = planTests({ switches }, { adjacent: "all", rule });
    const nets = plan.layers.flat();
    const first = plan.configurations.filter(({ purpose }) => purpose === "switches");
    const degrees = nets.flatMap((net) =>
      [0, 1].map((end) => switches.filter((each) => each[end] === net).length),
    );
    expect(first).toHaveLength(Math.max(...degrees));
    const closed = (all) =>
      all.flatMap(({ paths }) =>
        paths.flatMap(({ nets }) => nets.slice(1).map((to, at) => `${nets[at]},${to}`)),
      );
    expect(closed(first).sort()).toEqual(switches.map(String).sort());
    expect(new Set(closed(plan.configurations)).size).toBe(switches.length);
    for (const { paths } of plan.configurations) {
      const used = paths.flatMap((path) => path.nets);
      expect(new Set(used).size).toBe(used.length);
    }
    const pairs = nets.flatMap((one, at) => nets.slice(at + 1).map((other) => [one, other].sort()));
    const faults = [
      ...nets.flatMap((net) => [0, 1].map((bit) => ({ kind: `stuck-at-${bit}`, nets: [net] }))),
      ...switches.map((nets) => ({ kind: "open", nets })),
      ...pairs.map((nets) => ({ kind: "short", nets })),
    ];
    const named = (some) => some.map(({ nets }) => `${nets}`).sort();
    expect([plan.falseAlarms, fails(plan, {})]).toEqual([0, false]);
    expect(named(plan.undetected)).toEqual(named(faults.filter((fault) => !fails(plan, fault))));
    const paths = plan.inputs.flatMap((net) => allPaths(switches, [net]));
    const through = (net) => paths.filter((path) => path.includes(net));
    for (const { nets, untestable } of plan.undetected) {
      const isSeparable = through(nets[0]).some((one) =>
        through(nets[1]).some((other) => !one.some((net) => other.includes(net))),
      );
      if (rule === "strict" || untestable) expect([untestable, isSeparable]).toEqual([true, false]);
    }
  });
  fc.assert(property, { numRuns: 40, seed: 1 });
});

test("the simulation finds what weak tests miss, and a wrong test detects nothing", () => {
  const closed = [
    [0, 2],
    [1, 3],
  ];
  const circuit = { nets: 4, switches: closed, adjacent: [[0, 1]] };
  const ones = {
    vectors: 1,
    closed,
    driven: new Map([
      [0, 1],
      [1, 1],
    ]),
    expected: new Map([
      [2, 1],
      [3, 1],
    ]),
  };
  const { missed } = completed(simulateFaults(circuit, [ones]));
  expect(missed.map(({ kind }) => kind)).toEqual([...Array(4).fill("stuck-at-1"), "short"]);
  const wrong = { ...ones, expected: new Map([[2, 0]]) };
  expect(completed(simulateFaults(circuit, [wrong]))).toEqual({
    missed: listFaults(circuit),
    falseAlarms: 1,
  });
});

test("the paper's configurations need 18 vectors and miss five shorts, which a strict plan finds", () => {
  const { switches, adjacent, configurations } = example();
  const network = netsOfGraph({ switches });
  const partners = listPartners(network, adjacent);
  const tests = configurations.map((paths) =>
    writtenTest(network, paths, codesFor(colourPaths(paths, partners))),
  );
  expect(tests.map(({ vectors }) => vectors.length)).toEqual([3, 2, 3, 3, 2, 3, 2]);
  const { undetected } = completed(measureCoverage(network, adjacent, tests));
  expect(undetected.map(({ nets }) => nets.join("-"))).toEqual([
    "0-29",
    "1-20",
    "1-28",
    "7-28",
    "8-17",
  ]);
  const { degree, coverage } = planTests({ switches, adjacent });
  expect([degree, ...coverage.map(({ detected }) => detected)]).toEqual([5, 31, 31, 75, 30]);
});

test("a 16×16 baseline network has 80 nets and 128 switches, and needs two configurations", () => {
  const { layers, switches, configurations, undetected } = planTests("baseline:n=4");
  expect([layers.flat().length, switches, undetected]).toEqual([80, 128, []]);
  expect(configurations.map(({ paths }) => paths.length)).toEqual([16, 16]);
});

test.each([
  ["mesh:k=2", {}, /lies on a loop/],
  [{ switches: { a: "m", b: "m", m: "z" } }, {}, /net "m" has 2 switches in and 1 out/],
  [{ switches: { a: ["z", "z"] } }, {}, /given twice/],
  [{ switches: [["a"]] }, {}, /switches\[0\]: it must be a pair/],
  [{ version: 2, switches: { a: "z" } }, {}, /version/],
  [
    "omega:n=2",
    { adjacent: [["in0", "inn1"]] },
    /adjacent\[0\]: unknown net "inn1"; did you mean "in1"/,
  ],
  ["omega:n=2", { adjacent: "all", rule: "lax" }, /unknown rule/],
  ["crossbar:k=1024", {}, /switches to test is past the limit/],
])("%j is refused with %j", (network, options, message) => {
  expect(() => planTests(network, options)).toThrow(message);
});

test.each(["0,1\n1,2", "net,adjacent,gap\n0,1,3\n1,2,3", ",a,b\n3,0,1\n3,1,2", "1 0 2"])(
  "%j has two adjacent pairs",
  (text) => {
    const graph = { switches: { 0: [2, 3], 1: [2, 3] }, adjacent: "near.csv" };
    expect(planTests(graph, { readFile: () => text }).adjacentPairs).toBe(2);
  },
);

test("the command reads a layered graph and a spreadsheet's pairs, and writes a versioned plan", () => {
  const files = {
    "in/fabric.yaml": "switches: {a: [y, z], b: [y, z]}\nadjacent: near.csv",
    "in/near.csv": "\uFEFFLayout 3\r\nNet;Adjacent to\r\na;b, z\r\nz;a\r\n",
  };
  inFolder(files, (folder) => {
    const { status, stdout } = flitwork("diagnose in/fabric.yaml --plan -o plan.json", folder);
    expect([status, stdout]).toEqual([0, expect.stringContaining("each of 14 faults")]);
    expect(JSON.parse(readFileSync(join(folder, "plan.json"), "utf8"))).toMatchObject({
      formatVersion: 1,
      adjacentPairs: 2,
      vectors: 4,
    });
  });
});
