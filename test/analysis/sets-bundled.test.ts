import { expect, test } from "vitest";
import { verify } from "../../index.js";
import { PROGRAMS } from "../../programs/index.js";
import { verifyReport } from "../../reports/text/verify-report.js";
import { expectSameComparison, expectSameProof, prepared } from "./both-ways.js";

/** These have source routes, a `MSG` or terminals that send at two routers, or detours in cells that have no order. */
const LEFT_TO_PAIRS = /^(source-.*|bmin|figure-9|ccc|nd-min-detour-busy) | multibutterfly$/;

const CASES = PROGRAMS.flatMap(({ name, topologies }) =>
  topologies.filter((network) => network !== "any").map((network) => [name, network]),
);

test.each(CASES)("%s on %s has the same proof by sets as by pairs", (program, network) => {
  const proof = expectSameProof(prepared({ network, program }));
  expect(proof === undefined).toBe(LEFT_TO_PAIRS.test(`${program} ${network}`));
});

test.each([
  ["mesh:k0=7,k1=3", "mesh-odd-even", "tornado"],
  ["mesh:k=6", "mesh-o1turn", "hot-spot"],
  ["torus:k=6", "torus-adaptive", "uniform"],
  ["torus:k=5", "torus-valiant", "tornado"],
  ["fat-tree:k=3,n=3", "fat-tree-nca", "uniform"],
  ["dragonfly:k=2", "dragonfly", "uniform"],
])(
  "on %s, the samples for %s under %s have the true figures in their intervals",
  (network, program, traffic) => {
    const { estimates } = expectSameProof(prepared({ network, program, traffic }), {
      figureSteps: 0,
    });
    expect(estimates).toHaveProperty("meanInstructions");
  },
);

test("each pair of a mesh's programs compares alike by sets and by pairs", () => {
  const loaded = PROGRAMS.filter(({ file }) =>
    /^(adaptive|cubes|tables|broken)\/mesh/.test(file),
  ).map(({ name }) => prepared({ network: "mesh:k=4", program: name }));
  const answers = loaded.flatMap((first) =>
    loaded.map(({ program }) => expectSameComparison(first, program.image)?.same),
  );
  expect(answers.filter((same) => same).length).toBeGreaterThan(loaded.length);
});

test("an expectation that sets leave open is settled pair by pair", () => {
  // A packet draws its class, but not its route.
  const experiment = { network: "torus:k=37", program: "torus-dim-order-bal" };
  expect(verify(experiment).deterministic).toBeNull();
  const { expectations } = verify(experiment, { expect: ["deterministic"] });
  expect(expectations).toEqual([{ expected: "deterministic", found: true, met: true }]);
});

test("a large network has its sampled figures marked with their intervals", () => {
  const result = verify({ network: "mesh:k=32", program: "mesh-adaptive", traffic: "transpose" });
  const { bound } = result.estimates;
  expect(bound[0]).toBeLessThanOrEqual(result.throughput.bound);
  expect(bound[1]).toBeGreaterThanOrEqual(result.throughput.bound);
  expect(verifyReport(result).join("\n")).toMatch(
    /Throughput +about [\d.]+ \([\d.]+ to [\d.]+\) flits[^]*Estimates .*95%/,
  );
});
