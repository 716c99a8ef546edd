import { describe, expect, test } from "vitest";
import { prepare } from "../../experiments/index.js";
import { walk } from "../../network/index.js";
import { createTopology } from "../../topology/index.js";
import { checkTopology } from "./harness.js";

const div = (a, b) => Math.floor(a / b);
const digit = (value, radix, i) => div(value, radix ** i) % radix;
const setDigit = (value, radix, i, to) => value + (to - digit(value, radix, i)) * radix ** i;

/** Follows `step` from place to place until it gives none. A place may name its `vcClass`. */
function follow(start, numberOf, step) {
  const hops = [];
  for (let at = start; at; at = step(at)) hops.push([numberOf(at), at.vcClass ?? 0]);
  return hops;
}

/** One hop in a mesh, x first; nothing when already there. */
function towards(at, x, y) {
  if (at.x !== x) return { ...at, x: at.x + Math.sign(x - at.x) };
  if (at.y !== y) return { ...at, y: at.y + Math.sign(y - at.y) };
  return undefined;
}

checkTopology("fat-tree", {
  sizes: ["k=2,n=1", "k=5,n=1", "k=2,n=5", "k=3,n=3", "k=4,n=2", "k=6,n=2"],
  route: ({ k, n }, source, d) =>
    follow(
      { l: n - 1, x: div(source, k) },
      ({ l, x }) => l * k ** (n - 1) + x,
      ({ l, x }) => {
        const i = n - 1 - l;
        if (div(x, k ** i) !== div(d, k ** (i + 1)))
          return { l: l - 1, x: setDigit(x, k, i, digit(d, k, i)) };
        return i > 0 && { l: l + 1, x: setDigit(x, k, i - 1, digit(d, k, i)) };
      },
    ),
});

function flipRoute({ k, n }, source, destination) {
  const sizeOf = (level) => (level === 0 ? 1 : k * (k - 1) ** (level - 1));
  const firstOf = (level) => (level === 0 ? 0 : firstOf(level - 1) + sizeOf(level - 1));
  const numberOf = ({ x }) => firstOf(x.length) + x.reduce((sum, each) => sum * (k - 1) + each, 0);
  const pathOf = (node) => {
    if (node <= k) return node === 0 ? [] : [node - 1];
    // Routers 1, 2 and so on have k − 1 children each, numbered in turn from k + 1.
    return [...pathOf(1 + div(node - k - 1, k - 1)), (node - k - 1) % (k - 1)];
  };
  const y = pathOf(destination);
  return follow({ x: pathOf(source), vcClass: 0 }, numberOf, ({ x, vcClass }) => {
    const l = x.length;
    if (x.join() === y.join()) return undefined;
    if (l + y.length > n && x[0] !== y[0]) {
      if (l === n) return { x: [y[0], ...x.slice(1).reverse()], vcClass: 1 };
      return { x: [...x, y[n - l]], vcClass };
    }
    return { x: x.every((each, i) => each === y[i]) ? [...x, y[l]] : x.slice(0, -1), vcClass };
  });
}

checkTopology("flip-tree", {
  sizes: ["k=3,n=1", "k=8,n=1", "k=3,n=4", "k=4,n=3", "k=5,n=2", "k=6,n=2"],
  route: flipRoute,
});

checkTopology("hierarchical-mesh", {
  sizes: ["k=2,n=1", "k=4,n=1", "k=5,n=1", "k=2,n=3", "k=3,n=2"],
  route({ k, n }, source, d) {
    const [K, gate] = [k * k, div(k, 2)];
    const placeOf = (l, index) => ({ l, j: div(index, K), x: index % k, y: digit(index, k, 1) });
    const indexOf = ({ j, x, y }) => j * K + y * k + x;
    return follow(
      placeOf(n - 1, source),
      (at) => (K ** (at.l + 1) - K) / (K - 1) + indexOf(at),
      (at) => {
        const { l, j } = at;
        if (div(d, K ** (n - l)) !== j) return towards(at, gate, gate) ?? placeOf(l - 1, j);
        const i = 2 * (n - 1 - l);
        const below = l < n - 1 && { l: l + 1, j: indexOf(at), x: gate, y: gate };
        return towards(at, digit(d, k, i), digit(d, k, i + 1)) ?? below;
      },
    );
  },
});

checkTopology("tree-of-meshes", {
  sizes: ["n=1", "n=2", "n=3"],
  route({ n }, source, d) {
    const W = (l) => 2 ** (n - div(l, 2));
    const H = (l) => 2 ** (n - div(l + 1, 2));
    return follow(
      { l: 2 * n, j: source, x: 0, y: 0 },
      ({ l, j, x, y }) => l * 4 ** n + (j * H(l) + y) * W(l) + x,
      (at) => {
        const { l, j, x, y } = at;
        if (d >> (2 * n - l) !== j) {
          const above = { l: l - 1, j: j >> 1, x: (j % 2) * (W(l - 1) - 1), y: x };
          return { ...(towards(at, d % W(l), 0) ?? above), vcClass: 0 };
        }
        if (l === 2 * n) return undefined;
        const side = digit(d, 2, 2 * n - l - 1);
        const next = towards(at, x, d % H(l)) ?? towards(at, side * (W(l) - 1), y);
        return { ...(next ?? { l: l + 1, j: 2 * j + side, x: y, y: 0 }), vcClass: 1 };
      },
    );
  },
});

checkTopology("quad-tree", {
  sizes: ["n=3", "n=4", "n=5", "n=6"],
  route({ n }, source, d) {
    const r = n - 2;
    const at = (t, j) => (t % 2 ** (n - 1)) >> (j + 1);
    const merging = (j) => 2 ** (r + 1) - 2 ** (r + 1 - j);
    const spreading = (j) => merging(r) + 2 ** (r - j) - 1;
    return follow(
      { g: source >> (n - 1), kind: merging, j: 0, x: at(source, 0) },
      ({ g, kind, j, x }) => g * (2 ** n - 3) + kind(j) + x,
      ({ g, kind, j, x }) => {
        if (g !== d >> (n - 1)) return { g: 1 - g, kind, j, x };
        if (kind === merging && j < r)
          return x === at(d, j) ? { g, kind: spreading, j, x } : { g, kind, j: j + 1, x: x >> 1 };
        return j > 0 && { g, kind: spreading, j: j - 1, x: at(d, j - 1) };
      },
    );
  },
});

function pyramidRoute(_, source, destination) {
  const firstOf = (l) => (4 ** l - 1) / 3;
  const placeOf = (node, l = 0) =>
    node >= firstOf(l + 1)
      ? placeOf(node, l + 1)
      : { l, x: (node - firstOf(l)) % 2 ** l, y: (node - firstOf(l)) >> l };
  const { l: m, x: X, y: Y } = placeOf(destination);
  return follow(
    placeOf(source),
    ({ l, x, y }) => firstOf(l) + y * 2 ** l + x,
    (at) => {
      const { l, x, y } = at;
      const up = { l: l - 1, x: x >> 1, y: y >> 1 };
      if (l > m) return up;
      const [u, v] = [X >> (m - l), Y >> (m - l)];
      if (x === u && y === v)
        return l < m && { l: l + 1, x: X >> (m - l - 1), y: Y >> (m - l - 1) };
      const above = Math.abs(up.x - (u >> 1)) + Math.abs(up.y - (v >> 1));
      return Math.abs(x - u) + Math.abs(y - v) > above + 2 ? up : towards(at, u, v);
    },
  );
}

checkTopology("pyramid", { sizes: ["n=2", "n=3", "n=4"], route: pyramidRoute });

// The first is too deep for the usual address, and the second has a mesh of more than eight columns.
test.each([
  ["flip-tree:k=3,n=16", flipRoute],
  ["pyramid:n=6", pyramidRoute],
])("on %s, routes between nodes of many levels are the rule's", (network, route) => {
  const { firmware } = prepare({ network, load: 0 }, {}).plan;
  const { params, terminals } = firmware.topology;
  const nodes = Array.from({ length: 30 }, (_, i) => Math.floor((terminals - 1) / 1.55 ** i));
  for (const source of nodes) {
    for (const destination of nodes) {
      const { visits } = walk(firmware, source, destination, { choose: () => 0 });
      expect(visits.map(({ router }, at) => [router, visits[at - 1]?.vcClass ?? 0])).toEqual(
        route(params, source, destination),
      );
    }
  }
});

describe("worked by hand", () => {
  const valueAt = (network, name, router, ...args) =>
    createTopology(network)
      .facts.get(name)
      .value({ router }, ...args);

  // The router that each port leads to, in order; −1 for a terminal or nothing.
  test.each([
    ["fat-tree:k=2,n=3", 1, [5, 7]],
    ["fat-tree:k=2,n=3", 6, [10, 11, 0, 2]],
    ["fat-tree:k=3,n=2", 4, [-1, -1, -1, 0, 1, 2]],
    // Leaf 11 is (0, 0, 1). Its flips are (1, 1, 0) and (2, 1, 0).
    ["flip-tree:k=3,n=3", 11, [-1, -1, 16, 20, 4]],
    ["hierarchical-mesh:k=3,n=2", 2, [-1, 1, 5, -1, 31]],
    ["hierarchical-mesh:k=3,n=2", 31, [32, 30, 34, 28, -1, 2]],
    ["tree-of-meshes:n=2", 7, [25, 6, 11, 3]],
    ["tree-of-meshes:n=2", 16, [17, 32, 20, 0]],
    // No route takes the auxiliary link of a later stage.
    ["quad-tree:n=4", 5, [8, 6, 18]],
    ["quad-tree:n=4", 6, [7, 8, 19]],
    ["quad-tree:n=4", 21, [24, 25, 8]],
    ["quad-tree:n=4", 9, [-1, -1, -1]],
    ["pyramid:n=3", 2, [-1, 7, 8, 11, 12, 0, -1, 1, 4, -1]],
  ])("in %s, router %i leads to %j", (network, router, neighbours) => {
    expect(neighbours.map((_, port) => valueAt(network, "neighbour", router, port))).toEqual(
      neighbours,
    );
  });

  test.each([
    ["fat-tree:k=2,n=3", 6, { level: 1, position: 2, first_below: 4, last_below: 7 }],
    ["hierarchical-mesh:k=3,n=2", 5, { level: 0, x: 2, y: 1, first_below: 45, last_below: 53 }],
    ["tree-of-meshes:n=2", 29, { level: 1, x: 1, y: 1, width: 4, height: 2, last_below: 15 }],
    ["quad-tree:n=4", 21, { group: 1, stage: 3, level: 1, first_below: 12, last_below: 15 }],
  ])("in %s, router %i has the facts %j", (network, router, facts) => {
    for (const [name, value] of Object.entries(facts))
      expect(valueAt(network, name, router), name).toBe(value);
  });

  test.each([
    ["flip-tree:k=3,n=3", 11, 0b01_01_10],
    ["flip-tree:k=4,n=3", 4, 0b100_00_00],
    ["pyramid:n=4", 12, 0o240],
  ])("in %s, node %i has the address %i", (network, node, address) => {
    expect(valueAt(network, "address_of", 0, node)).toBe(address);
  });
});

test.each([
  ["fat-tree:k=2,n=17", /1,114,112 routers .* limit of 1,048,576/],
  ["fat-tree:k=4097,n=1", /4,097 ports on one router/],
  ["flip-tree:k=2", /at least 3, but is 2/],
  ["flip-tree:k=3,n=19", /1,572,862 routers/],
  ["hierarchical-mesh:k=2,n=10", /1,398,100 routers/],
  ["tree-of-meshes:n=8", /1,114,112 routers/],
  ["quad-tree:n=2", /at least 3, but is 2/],
  ["quad-tree:n=20", /2,097,146 routers/],
  ["pyramid:n=11", /1,398,101 routers/],
])("%s is refused", (network, message) => {
  expect(() => createTopology(network)).toThrow(message);
});
