import { describe, expect, test } from "vitest";
import { route, run, verify } from "../../index.js";
import { createTopology, peerOfPort } from "../../topology/index.js";
import { checkTopology } from "./harness.js";

const div = (a, b) => Math.floor(a / b);

/** The router of a terminal, where routers lie in rows of `x` and each has a block of `xr` by `yr`. */
const homeOf = (terminal, x, xr, yr) =>
  div(terminal, x * xr * yr) * x + div(terminal % (x * xr), xr);

checkTopology("cmesh", {
  sizes: ["k=2", "k=3", "k=4,noc_latency=0"],
  route({ k }, source, destination) {
    const goal = homeOf(destination, k, 2, 2);
    let at = homeOf(source, k, 2, 2);
    const hops = [[at, 0]];
    while (at !== goal) {
      at += Math.sign((goal % k) - (at % k)) || k * Math.sign(goal - at);
      hops.push([at, 0]);
    }
    return hops;
  },
});

checkTopology("flatfly", {
  sizes: ["k=2,n=1", "k=4", "k=3,n=3,xr=1,yr=1,x=8", "k=8,n=1,xr=2,yr=3,x=4"],
  route({ k, n, xr, yr, x }, source, destination) {
    const goal = homeOf(destination, x || k, xr, yr);
    let at = homeOf(source, x || k, xr, yr);
    const hops = [[at, 0]];
    for (let stride = 1; stride < k ** n; stride *= k) {
      const change = (div(goal, stride) % k) - (div(at, stride) % k);
      if (change !== 0) hops.push([(at += change * stride), 0]);
    }
    return hops;
  },
});

checkTopology("fly", {
  sizes: ["k=10,n=1", "k=2,n=4", "k=3,n=3"],
  // At each stage, one more of the row's leading digits is the destination's.
  route: ({ k, n }, source, destination) =>
    Array.from({ length: n }, (_, stage) => {
      const kept = k ** (n - 1 - stage);
      return [
        stage * k ** (n - 1) + div(destination, k * kept) * kept + (div(source, k) % kept),
        0,
      ];
    }),
});

checkTopology("single", { sizes: ["k=2", "k=5"], route: () => [[0, 0]] });

function dragonflyRoute({ k }, source, destination) {
  const [from, to] = [div(source, k), div(destination, k)];
  const [own, other] = [div(from, 2 * k), div(to, 2 * k)];
  const gate = (group, far) => group * 2 * k + div(far > group ? far - 1 : far, k);
  const stops =
    own === other
      ? [
          [from, 0],
          [to, 0],
        ]
      : [
          [from, 0],
          [gate(own, other), 0],
          [gate(other, own), 1],
          [to, 1],
        ];
  return stops.filter(([router], at) => router !== stops[at - 1]?.[0]);
}

checkTopology("dragonfly", { sizes: ["k=1", "k=2"], route: dragonflyRoute });

const routersOf = (network, program, source, destination, seed = 1) =>
  route({ network, program, seed }, source, destination).path.map(({ router }) => router);

test("a dragonfly whose k is no power of two finds its gates by long division", () => {
  for (let destination = 0; destination < 342; destination += 37) {
    expect(routersOf("dragonfly:k=3", "dragonfly", 170, destination)).toEqual(
      dragonflyRoute({ k: 3 }, 170, destination).map(([router]) => router),
    );
  }
});

test.each([
  ["cmesh", 0, 4, 1, 2],
  ["cmesh", 0, 5, 8, 4],
  ["cmesh:k=6", 34, 6, 31, 6],
  ["cmesh:noc_latency=0", 3, 4, 11, 0],
  ["flatfly", 5, 6, 7, 4],
  ["flatfly:xr=1,yr=1,x=8", 0, 6, 12, 5],
  ["dragonfly:k=4", 0, 4, 1, 10],
  ["dragonfly:k=4", 9, 12, 48, 100],
  ["double-hypercube", 0, 2, 2, 0],
  ["double-hypercube", 0, 3, 2, 0],
])(
  "in %s, router %d's port %d leads to router %d, in %d cycles",
  (network, from, port, to, cycles) => {
    const { graph } = createTopology(network);
    const input = peerOfPort(graph, from, port);
    expect([graph.inputRouter[input], graph.inputLatency[input]]).toEqual([to, cycles]);
  },
);

test("in a flatfly's block of 4 × 4 terminals, the outer ones have longer links", () => {
  const { graph } = createTopology("flatfly:k=2,xr=4,yr=4");
  expect(graph.outputLatency.slice(0, 16).join("")).toBe("3223211221123223");
});

test("a cmesh's dor takes an express link only for half the edge or more", () => {
  expect(routersOf("cmesh:k=6", "dor", 0, 143)).toEqual([0, 3, 4, 5, 23, 29, 35]);
  expect(routersOf("cmesh:k=6", "dor", 0, 4)).toEqual([0, 1, 2]);
});

test("on a torus, a packet keeps one class round a ring, and a tie goes either way", () => {
  const ways = (program, source, destination) => {
    const classes = (seed) =>
      route({ network: "torus:n=1", program, seed }, source, destination)
        .path.slice(0, -1)
        .map((hop) => `${hop.router}:${hop.class}`)
        .join(" ");
    return [...new Set([1, 2, 3, 4, 5, 6, 7, 8].map(classes))].sort();
  };
  expect(ways("booksim-torus-dim-order", 6, 2)).toEqual(["6:1 5:1 4:1 3:1", "6:1 7:1 0:1 1:1"]);
  expect(ways("booksim-torus-dim-order", 1, 6)).toEqual(["1:0 0:0 7:0"]);
  expect(ways("dim-order-bal", 1, 6)).toEqual(["1:1 0:1 7:1"]);
  expect(ways("dim-order-bal", 5, 3)).toEqual(["5:0 4:0"]);
  expect(ways("dim-order-bal", 0, 2)).toEqual(["0:0 1:0", "0:1 1:1"]);
});

const MESHES = ["mesh:k=2,n=1", "mesh:k=4", "mesh:n=3,k0=2,k1=3,k2=2"];
const TORI = ["torus:k=4", "torus:k=5", "torus:k=8,n=1"];
const FLATFLIES = ["flatfly:k=2,n=1", "flatfly:k=4,xr=1,yr=1", "flatfly:k=2,n=3,yr=1"];
const TREES = ["fat-tree:n=1", "fat-tree:k=3,n=3"];

describe.each([
  ["mesh-adaptive-xy-yx", MESHES, "minimal", "proven"],
  ["booksim-mesh-min-adapt", MESHES, "minimal", "proven"],
  ["booksim-mesh-valiant", MESHES.slice(1), "longer", "cyclic"],
  ["booksim-torus-dim-order", [...TORI, "double-hypercube:n=3"], "minimal", "proven"],
  ["double-hypercube", ["double-hypercube:n=1", "double-hypercube:n=4"], "minimal", "proven"],
  ["torus-dim-order-bal", [...TORI, "torus:k=3", "double-hypercube:n=3"], "minimal", "proven"],
  ["booksim-torus-min-adapt", TORI, "minimal", "cyclic"],
  ["booksim-torus-valiant", TORI, "longer", "cyclic"],
  ["cmesh-dor", ["cmesh:k=4", "cmesh:k=6"], "longer", "proven"],
  ["cmesh-xy-yx", ["cmesh:k=4"], "longer", "proven"],
  ["cmesh-xy-yx-no-express", ["cmesh:k=4", "cmesh:k=5"], "longer", "proven"],
  ["flatfly-xyyx", FLATFLIES, "minimal", "proven"],
  ["flatfly-adaptive-xyyx", FLATFLIES, "minimal", "proven"],
  ["flatfly-valiant", FLATFLIES.slice(1), "longer", "proven"],
  ["flatfly-ugal", ["flatfly:k=4,xr=1,yr=1", "flatfly:k=3,n=1"], "longer", "proven"],
  ["fat-tree-nca", TREES, "minimal", "proven"],
  ["fat-tree-anca", TREES, "minimal", "proven"],
  ["dragonfly-ugal", ["dragonfly:k=1", "dragonfly:k=2"], "longer", "cyclic"],
])("%s", (program, networks, routes, channels) => {
  test.each(networks)(`on %s it delivers by ${routes} routes, and is ${channels}`, (network) => {
    expect(verify({ network, program })).toMatchObject({
      undelivered: 0,
      minimal: routes === "minimal",
      deadlockFree: channels === "proven",
      warnings: [],
    });
  });
});

test.each(["cmesh", "double-hypercube", "dragonfly", "flatfly", "fly", "single"])(
  "%s carries its default load",
  (network) => expect(run({ network, cycles: 2000 }).status).toBe("ok"),
);

test("BookSim2's names for topologies are understood", () => {
  expect(createTopology("dragonflynew:k=4")).toMatchObject({ id: "dragonfly", terminals: 1056 });
  expect(createTopology("fattree").id).toBe("fat-tree");
});

test.each([
  ["flatfly:x=3", /x of flatfly must divide its 16 routers/],
  ["cmesh:noc_latency=2", /at most 1, but is 2/],
])("%s is refused", (network, message) => {
  expect(() => createTopology(network)).toThrow(message);
});

test.each([
  ["tree4", "tree4"],
  ["tree4", "tree4-anca"],
  ["flatfly:k=3,sorted_inputs=1", "flatfly-ugal-xyyx"],
  ["mesh:k=3,n=3", "mesh-xy-yx"],
])("on %s, %s is proven", (network, program) => {
  expect(verify({ network, program })).toMatchObject({ undelivered: 0, deadlockFree: true });
});

test("a route on tree4 climbs no higher than it must", () => {
  // From a terminal, 3 others are on its router, 12 more are two hops away, and 48 are four.
  expect(verify({ network: "tree4" }).meanHops).toBeCloseTo((12 * 2 + 48 * 4) / 63, 3);
});

test("with sorted inputs, a flatfly's routers hear their neighbours in the order of their numbers", () => {
  const { graph } = createTopology("flatfly:k=3,n=3,xr=1,yr=1,sorted_inputs=1");
  for (let router = 0; router < graph.routers; router++) {
    const peers = graph.inputPeer.subarray(
      graph.firstInput[router] + 1,
      graph.firstInput[router + 1],
    );
    const feeders = [...peers].map((output) => graph.outputRouter[output]);
    expect(feeders).toHaveLength(6);
    expect(feeders).toEqual(feeders.toSorted((a, b) => a - b));
  }
});

test.each([4, 5, 6, 7])("with sorted inputs too, a flatfly's link %d fails both ways", (port) => {
  const faults = [{ router: 4, port }];
  // Each way, a link carries the routes of three pairs of routers, which have four terminals each.
  expect(verify({ network: "flatfly:k=3,sorted_inputs=1", faults }).undelivered).toBe(2 * 3 * 16);
});
