import { describe, expect, test } from "vitest";
import { reshapedTopology } from "../../experiments/index.js";
import { route, verify } from "../../index.js";
import { createTopology } from "../../topology/index.js";
import { checkTopology } from "./harness.js";

/** At each stage, a packet is on the line made of the destination's top digits and the source's. */
function routeThrough(sizes, source, destination) {
  const terminals = sizes.reduce((a, b) => a * b);
  let [passed, first] = [1, 0];
  return sizes.map((size) => {
    const left = terminals / passed;
    const line = Math.floor(destination / left) * left + Math.floor(source / passed);
    const router = first + Math.floor(line / size);
    first += terminals / size;
    passed *= size;
    return [router, 0];
  });
}

checkTopology("recmin", {
  sizes: ["k=2,n=1", "k=2,n=4", "k=4,n=2", "n=2,k0=8,k1=2", "n=3,k0=2,k1=8,k2=2"],
  route: (params, source, destination) =>
    routeThrough(
      Array.from({ length: params.n }, (_, stage) => params[`k${stage}`] ?? params.k),
      source,
      destination,
    ),
});

checkTopology("recmin-cells", {
  sizes: ["n=3", "n=3,folded=1", "n=4", "n=4,folded=9", "n=5,folded=165"],
  // In either mode a packet crosses both ranks of the block that a network of 4×4 routers has there.
  route({ n }, source, destination) {
    const sizes = [...Array(n >> 1).fill(4), ...(n % 2 === 1 ? [2] : [])];
    const rows = 2 ** n / 4;
    return routeThrough(sizes, source, destination).flatMap(([router], column) =>
      [0, 1].slice(0, sizes[column] / 2).map((rank) => [router + (column + rank) * rows, 0]),
    );
  },
});

test("with routers of one size, recmin is the baseline network", () => {
  const [ours, theirs] = ["recmin", "baseline"].map((id) => createTopology(`${id}:k=4,n=3`).graph);
  expect(ours).toEqual(theirs);
});

test("an unfolded cell shares a link between targets 10 and 11, and a folded one does not", () => {
  const ports = (folded) =>
    [10, 11].map((target) => route({ network: `recmin-cells:n=4,folded=${folded}` }, 0, target));
  const inner = (folded) => ports(folded).map(({ path }) => `${path[2].router}:${path[2].port}`);
  expect(new Set(inner(0)).size).toBe(1);
  expect(new Set(inner(14)).size).toBe(1);
  expect(new Set(inner(1)).size).toBe(2);
});

describe("shapes", () => {
  const shape = (network, steps) => {
    const { graph, blueprint } = reshapedTopology(network, steps);
    const sizes = [...graph.firstInput].slice(1).map((end, at) => end - graph.firstInput[at]);
    return { sizes: sizes.join(" "), area: blueprint.fabric().area, graph };
  };
  const down = [
    { split: 0, ways: 4, depth: 4 },
    { split: 7, ways: 2, depth: 2 },
  ];

  test("D[4](0,4), D[2](7,2) has 128 crosspoints, and S(9), S(4) undoes it", () => {
    const network = "recmin:n=1,k=16";
    expect(shape(network, down)).toMatchObject({ sizes: "4 4 4 4 4 4 4 2 2 2 2", area: 128 });
    expect(verify({ network, reconfigure: down }).passed).toBe(true);
    expect(shape(network, [...down, { merge: 9 }, { merge: 4 }])).toEqual(shape(network, []));
  });

  test.each([4, 8, 16, 64])("either Alpha split of %i leaves c²/2 + 2c crosspoints", (c) => {
    for (const ways of [2, c / 2])
      expect(shape(`recmin:n=1,k=${c}`, [{ split: 0, ways }]).area).toBe(c ** 2 / 2 + 2 * c);
  });

  test("steps from shape A lead to the graphs of B and C", () => {
    const toB = [0, 4].map((split) => ({ split, ways: 4 }));
    const from = (steps) => shape("recmin:n=2,k0=8,k1=2", steps);
    expect(from(toB)).toEqual(shape("recmin:n=3,k0=2,k1=4,k2=2", []));
    expect(from([...toB, { merge: 12 }, { merge: 11 }])).toEqual(shape("recmin:n=2,k0=2,k1=8", []));
  });
});

test.each([
  ["recmin:k=3", /k of recmin must be a power of 2, but is 3/],
  ["recmin:k1=6", /k1 of recmin must be a power of 2/],
  ["recmin:k=2,n=1000000", /limit/],
  ["recmin:k=1048576,n=1", /ports on one router/],
  ["recmin-cells:n=2", /at least 3/],
  ["recmin-cells:n=4000", /limit/],
  ["recmin-cells:n=4,folded=16", /4 cells it must be from 0 to 15/],
])("%s is refused", (network, message) => {
  expect(() => createTopology(network)).toThrow(message);
});
