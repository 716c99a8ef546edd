import { expect, test } from "vitest";
import { prepare } from "../../experiments/index.js";
import { assemble, verify } from "../../index.js";
import { walk } from "../../network/index.js";
import { createTopology, peerOfPort } from "../../topology/index.js";
import { checkTopology } from "./harness.js";

const mod = (value, modulus) => ((value % modulus) + modulus) % modulus;
const digit = (value, radix, i) => Math.floor(value / radix ** i) % radix;
const setDigit = (value, radix, i, to) => value + (to - digit(value, radix, i)) * radix ** i;
const highestBit = (value) => 2 ** (value.toString(2).length - 1);
const inClassZero = (routers) => routers.map((router) => [router, 0]);
const oneClass = (route) => (params, source, destination) =>
  inClassZero(route(params, source, destination).map(([router]) => router));

function cubePath(at, destination) {
  const path = [at];
  while (at !== destination) path.push((at ^= highestBit(at ^ destination)));
  return path;
}

checkTopology("hypercube", {
  sizes: ["n=1", "n=2", "n=3", "n=5"],
  route: (_, source, destination) => inClassZero(cubePath(source, destination)),
});

checkTopology("folded-hypercube", {
  sizes: ["n=2", "n=3", "n=4", "n=5", "n=6"],
  route({ n }, source, destination) {
    const ones = (source ^ destination).toString(2).replaceAll("0", "").length;
    return inClassZero(
      ones > Math.ceil(n / 2)
        ? [source, ...cubePath(source ^ (2 ** n - 1), destination)]
        : cubePath(source, destination),
    );
  },
});

checkTopology("banyan-hypercube", {
  sizes: ["h=2,k=2,n=1", "h=3,k=2,n=2", "h=3,k=2,n=4", "h=3,k=4,n=2", "h=2,k=8,n=1"],
  route({ k, n }, source, destination) {
    const corners = k ** n;
    const [m, y] = [Math.floor(destination / corners), destination % corners];
    let [l, x] = [Math.floor(source / corners), source % corners];
    const path = [source];
    while (l !== m || x !== y) {
      let rest = x ^ y;
      for (let i = Math.min(l, m); i < Math.max(l, m); i++) rest = setDigit(rest, k, i, 0);
      if (rest !== 0) x ^= highestBit(rest);
      else {
        const i = l < m ? l++ : --l;
        x = setDigit(x, k, i, digit(y, k, i));
      }
      path.push(l * corners + x);
    }
    return inClassZero(path);
  },
});

function hubRoute({ k, n }, at, destination) {
  const path = [at];
  for (let i = 0; i < n; i++) {
    if (digit(at, k, i) === digit(destination, k, i)) continue;
    const others = Math.floor(at / k ** (i + 1)) * k ** i + (at % k ** i);
    at = setDigit(at, k, i, digit(destination, k, i));
    path.push(k ** n + i * k ** (n - 1) + others, at);
  }
  return inClassZero(path);
}

checkTopology("smac", { sizes: ["k=2,n=1", "k=2,n=4", "k=3,n=3", "k=17,n=1"], route: hubRoute });
checkTopology("base-m-n-cube", {
  sizes: ["k=2,n=1", "k=2,n=3", "k=4,n=2", "k=5,n=2"],
  route: hubRoute,
});

function cccRoute({ n }, source, destination) {
  const [y, q] = [Math.floor(destination / n), destination % n];
  let [x, p, vcClass] = [Math.floor(source / n), source % n, 0];
  const hops = [[source, 0]];
  while (x !== y || p !== q) {
    if (digit(x, 2, p) !== digit(y, 2, p)) x ^= 2 ** p;
    else {
      p += x !== y || 2 * mod(q - p, n) <= n ? 1 : -1;
      if (p < 0 || p === n) vcClass++;
      p = mod(p, n);
    }
    hops.push([x * n + p, vcClass]);
  }
  return hops;
}

checkTopology("ccc", { sizes: ["n=3", "n=4"], route: oneClass(cccRoute) });
checkTopology("ccc-vc", { sizes: ["n=3", "n=4", "n=5"], route: cccRoute });

/** Dimension order with datelines. `stepOf(here, there, radix)` is 1 or −1. */
function gridRoute(stepOf) {
  return (params, at, destination) => {
    const hops = [[at, 0]];
    for (let i = 0, stride = 1; i < params.n; i++) {
      const radix = params[`k${i}`] ?? params.k;
      const coordinate = (node) => Math.floor(node / stride) % radix;
      for (let vcClass = 0; coordinate(at) !== coordinate(destination); hops.push([at, vcClass])) {
        const next = coordinate(at) + stepOf(coordinate(at), coordinate(destination), radix);
        if (next < 0 || next === radix) vcClass = 1;
        at += (mod(next, radix) - coordinate(at)) * stride;
      }
      stride *= radix;
    }
    return hops;
  };
}

const towards = (here, there) => Math.sign(there - here);
const shorterWay = (here, there, radix) =>
  radix === 2 ? towards(here, there) : 2 * mod(there - here, radix) <= radix ? 1 : -1;
const oneWayRoute = gridRoute(() => 1);

const GRIDS = ["k=2,n=1", "k=7,n=1", "k=2,n=4", "k=3,n=3", "k=6,n=2"];
const MIXED = "n=3,k0=4,k1=2,k2=3";
checkTopology("mesh", { sizes: [...GRIDS, MIXED], route: gridRoute(towards) });
checkTopology("torus", { sizes: [...GRIDS, MIXED], route: gridRoute(shorterWay) });
checkTopology("gnnm", {
  sizes: ["n=1,k0=2", "n=1", "n=2,k0=6,k1=7", MIXED, "n=4,k1=2,k2=2"],
  route: gridRoute(shorterWay),
});
checkTopology("k-ary-n-cube", { sizes: GRIDS, route: oneClass(oneWayRoute) });
checkTopology("k-ary-n-cube-vc", { sizes: GRIDS, route: oneWayRoute });

function hexagonalTag(n, routers, ahead) {
  for (let x = 1 - n; x < n; x++) {
    for (let y = 1 - n; y < n; y++) {
      if (Math.abs(x - y) >= n || mod(x + y * (3 * n - 2), routers) !== ahead) continue;
      const shared = x * y <= 0 ? 0 : Math.abs(x) < Math.abs(y) ? x : y;
      return [x - shared, shared, y - shared];
    }
  }
}

checkTopology("hexagonal-mesh", {
  sizes: ["n=2", "n=3", "n=4", "n=5"],
  route({ n }, at, destination) {
    const routers = 3 * n * n - 3 * n + 1;
    const hops = [[at, 0]];
    hexagonalTag(n, routers, mod(destination - at, routers)).forEach((offset, i) => {
      for (let left = Math.abs(offset), vcClass = 0; left > 0; left--) {
        at += Math.sign(offset) * [1, 3 * n - 1, 3 * n - 2][i];
        if (at < 0 || at >= routers) vcClass = 1;
        at = mod(at, routers);
        hops.push([at, vcClass]);
      }
    });
    return hops;
  },
});

test("a k-ary n-cube whose fields fill a register still goes in dimension order", () => {
  const { firmware } = prepare({ network: "k-ary-n-cube:k=257,n=2", load: 0, vcs: 1 }, {}).plan;
  const { visits } = walk(firmware, 256, 1 + 2 * 257, { choose: () => 0 });
  expect(visits.map(({ router }) => router)).toEqual([256, 0, 1, 258, 515]);
});

// Worked by hand from the definitions. A dash is the terminal's port, or one that does not exist.
test.each([
  ["folded-hypercube:n=3", 5, "- 4 7 1 2"],
  ["banyan-hypercube:h=3,k=2,n=2", 5, "- 4 7 9 11 0 1"],
  ["banyan-hypercube:h=2,k=4,n=1", 6, "- 7 4 - - - - 0 1 2 3"],
  ["smac:k=3,n=2", 5, "- 10 14"],
  ["smac:k=3,n=2", 14, "2 5 8"],
  ["ccc:n=3", 5, "3 17 4 -"],
  ["k-ary-n-cube:k=3,n=2", 5, "- 3 8"],
  ["hexagonal-mesh:n=3", 0, "1 18 8 11 7 12 -"],
])("in %s, the ports of router %d lead to %s", (network, router, expected) => {
  const { graph } = createTopology(network);
  const ports = graph.firstOutput[router + 1] - graph.firstOutput[router];
  const peers = Array.from({ length: ports }, (_, port) => peerOfPort(graph, router, port));
  expect(peers.map((peer) => graph.inputRouter[peer] ?? "-").join(" ")).toBe(expected);
});

test.each([
  ["folded-hypercube", "along(2)", 3],
  ["banyan-hypercube", "10 * level_of(37) + corner_of(37)", 25],
  ["smac", "packed(27, 4)", 0x321],
  ["ccc", "10 * corner_of(27) + position_of(27)", 63],
  ["hexagonal-mesh:n=3", "10 * row_of(9) + column_of(9)", 12],
])("in %s, %s is %d", (network, expression, value) => {
  const { words } = assemble({ source: `.topology ${network}\n.word ${expression}` });
  expect([...words]).toEqual([value]);
});

test.each([
  ["banyan-hypercube:k=6", /power of two.* but is 6/],
  ["banyan-hypercube:n=2", /at most n \+ 1, which is 3, but is 4/],
  ["banyan-hypercube:h=2,k=2048,n=1", /ports on one router/],
  ["smac:k=4097,n=1", /ports on one router/],
  ["smac:k=2,n=17", /1,245,184 routers/],
  ["ccc:n=17", /limit of 1,048,576/],
  ["gnnm:k3=4", /k0 to k2/],
  ["gnnm:k1=1", /at least 2, but is 1/],
])("%s is refused", (network, message) => {
  expect(() => createTopology(network)).toThrow(message);
});

test("gnnm's radices are 3, 4, 5 and then 4, unless they are given", () => {
  expect(createTopology("gnnm:n=5,k1=7").blueprint.radices).toEqual([3, 7, 5, 4, 4]);
});

test("the hypercube takes four instructions at every router", () => {
  const { cost } = verify({ network: "hypercube:n=4" });
  expect(cost).toMatchObject({ meanInstructions: 4, worstInstructions: 4 });
});
