import { expect, test } from "vitest";
import { createTopology } from "../../topology/index.js";
import { checkTopology } from "./harness.js";

const leadingOne = (value) => (value === 0 ? -1 : value.toString(2).length - 1);
const ancestor = (label, level) => label >> (leadingOne(label) - level);
const covers = (h, g) => leadingOne(h) <= leadingOne(g) && ancestor(g, leadingOne(h)) === h;
const treeStep = (h, g) => (covers(h, g) ? ancestor(g, leadingOne(h) + 1) : h >> 1);

/** The label `by` places round the level of `h`. */
function round(h, by) {
  const ring = 2 ** leadingOne(h);
  return ring + ((h + by) % ring);
}

/** `step(h, g, class)` gives the next label and class. */
function checkTree(id, step) {
  checkTopology(id, {
    sizes: ["n=2", "n=3", "n=4", "n=5", "n=6"],
    route(_, source, destination) {
      const hops = [[source + 1, 0]];
      while (hops.at(-1)[0] !== destination + 1)
        hops.push(step(hops.at(-1)[0], destination + 1, hops.at(-1)[1]));
      return hops.map(([label, vcClass]) => [label - 1, vcClass]);
    },
  });
}

checkTree("binary-tree", (h, g) => [treeStep(h, g), 0]);

checkTree("full-ring-tree", (h, g, vcClass) => {
  const level = leadingOne(h);
  if (level > leadingOne(g) || covers(h, g)) return [treeStep(h, g), 0];
  const ring = 2 ** level;
  const ahead = (ancestor(g, level) - h + ring) % ring;
  if (ahead > 3 && ring - ahead > 3) return [h >> 1, 0];
  const next = round(h, 2 * ahead <= ring ? 1 : -1);
  return [next, Math.abs(next - h) > 1 ? 1 : vcClass];
});

checkTree("half-ring-tree", (h, g) => {
  const partner = round(h, h % 2 === 1 ? 1 : -1);
  return [h > 1 && covers(partner, g) ? partner : treeStep(h, g), 0];
});

checkTree("hypertree", (h, g) => {
  const [l, m] = [leadingOne(h), leadingOne(g)];
  const b = [undefined, 1, 1, 2, 1, 3][l];
  const differs = l >= 1 && b <= m && (h >> (l - b)) % 2 !== (g >> (m - b)) % 2;
  return [differs ? h ^ (1 << (l - b)) : treeStep(h, g), 0];
});

checkTopology("diamond", {
  sizes: ["n=1", "n=2", "n=3", "n=4", "n=5"],
  route({ n }, source, destination) {
    const N = 2 ** n;
    const split = (router) => (router < 2 * N - 1 ? [0, router + 1] : [1, router - 2 * N + 2]);
    const join = (tree, h) => (tree === 0 || h >= N ? h - 1 : 2 * N - 2 + h);
    const [home, g] = split(destination);
    const m = leadingOne(g);
    function step([tree, h]) {
      if (h >= N) {
        const p = h % 2 === 1 ? h + 1 : h - 1;
        const isCloser = leadingOne(ancestor(p, m) ^ g) < leadingOne(ancestor(h, m) ^ g);
        return p >= N && p < 2 * N && isCloser ? join(0, p) : join(home, h >> 1);
      }
      if (g >= N || tree === home || (covers(h, g) && h !== g)) return join(tree, treeStep(h, g));
      const i = Math.min(leadingOne(h), m);
      return join(tree, ancestor(h, i) < ancestor(g, i) ? 2 * h + 1 : 2 * h);
    }
    const hops = [[source, 0]];
    for (let [at, vcClass] = hops[0]; at !== destination; hops.push([at, vcClass])) {
      if (split(at)[1] >= N) vcClass = 1;
      at = step(split(at));
    }
    return hops;
  },
});

checkTopology("kyklos", {
  sizes: ["n=2", "n=3", "n=4", "n=5", "n=6"],
  route({ n }, source, d) {
    const [N, c] = [2 ** n, Math.ceil(n / 2)];
    const hops = [[source, 0]];
    for (let [t, j, x] = [0, 0, source]; j > 0 || x !== d;) {
      if (j === 0) t = (x ^ d) % 2 ** c === 0 ? 1 : 0;
      if (t === 0 && j > 0 && (x ^ (d >> j)) % 2 ** (c - j) === 0)
        [j, x] = [j - 1, 2 * x + ((d >> (j - 1)) & 1)];
      else if (t === 1 && x === d % 2 ** (n - j)) [j, x] = [j - 1, d % 2 ** (n - j + 1)];
      else [j, x] = [j + 1, t === 0 ? x >> 1 : x % 2 ** (n - j - 1)];
      hops.push([j === 0 ? x : N + t * (N - 1) + 2 ** (n - j) - 1 + x, 0]);
    }
    return hops;
  },
});

const factOf = ({ facts }, name, router, ...args) => facts.get(name).value({ router }, ...args);

test.each([
  ["binary-tree:n=3", 0, { parent: -1, left: 1, right: 2 }],
  ["binary-tree:n=3", 5, { parent: 2, left: -1, right: -1 }],
  ["full-ring-tree:n=3", 2, { next: 1, previous: -1 }],
  ["full-ring-tree:n=3", 3, { next: 4, previous: 6 }],
  ["half-ring-tree:n=3", 4, { partner: 5 }],
  ["half-ring-tree:n=3", 6, { partner: 3 }],
  // Levels 6 and 7 change turns 2 and 4: label 64 is joined to 80, and 128 to 136.
  ["hypertree:n=8", 63, { cube: 79 }],
  ["hypertree:n=8", 127, { cube: 135 }],
  ["diamond:n=2", 3, { parent: 1, second_parent: 8, partner: -1, left: -1 }],
  ["diamond:n=2", 4, { parent: 1, second_parent: 8, partner: 5 }],
  ["diamond:n=2", 9, { parent: 7, second_parent: -1, left: 5, right: 6 }],
  ["kyklos:n=3", 5, { parent: 13, second_parent: 19 }],
  // No route reaches the roots.
  ["kyklos:n=3", 8, { parent: -1, left: 9, right: 10 }],
  ["kyklos:n=3", 17, { parent: 15, left: 19, right: 21 }],
])("in %s, the named ports of router %i lead to %o", (network, router, neighbours) => {
  const topology = createTopology(network);
  for (const [name, neighbour] of Object.entries(neighbours))
    expect(factOf(topology, "neighbour", router, factOf(topology, name, router))).toBe(neighbour);
});

test.each([
  ["binary-tree:n=3", "level_of", [0, 1, 1, 2, 2, 2, 2]],
  ["binary-tree:n=3", "inorder_of", [3, 1, 5, 0, 2, 4, 6]],
  ["hypertree:n=4", "cube_turn", [0, 1, 1, 1, 1, 1, 1, 2]],
  ["diamond:n=2", "level", [0, 1, 1, 2, 2, 2, 2, 0, 1, 1]],
  ["diamond:n=2", "tree_of", [0, 0, 0, 0, 0, 0, 0, 1, 1, 1]],
  ["diamond:n=2", "label_of", [1, 2, 3, 4, 5, 6, 7, 1, 2, 3]],
  ["diamond:n=2", "preorder_of", [0, 1, 4, 2, 3, 5, 6, 0, 1, 4]],
  ["kyklos:n=2", "level_of", [2, 2, 2, 2, 0, 1, 1, 0, 1, 1]],
  ["kyklos:n=2", "tree", [0, 0, 0, 0, 0, 0, 0, 1, 1, 1]],
  ["kyklos:n=2", "first_leaf", [0, 1, 2, 3, 0, 0, 2, 0, 0, 1]],
  ["kyklos:n=3", "reversed", [0, 4, 2, 6, 1, 5, 3, 7]],
])("in %s, %s of the first nodes is %j", (network, name, values) => {
  const topology = createTopology(network);
  expect(values.map((_, node) => factOf(topology, name, node, node))).toEqual(values);
});

test.each([
  ["binary-tree:n=1", /at least 2, but is 1/],
  ["hypertree:n=21", /2,097,151 routers .* limit of 1,048,576/],
  ["diamond:n=19", /1,572,862 routers .* limit of 1,048,576/],
  ["kyklos:n=19", /1,572,862 routers .* limit of 1,048,576/],
])("%s is refused", (network, message) => {
  expect(() => createTopology(network)).toThrow(message);
});
