import { describe, expect, test } from "vitest";
import { bestSplit } from "../../analysis/index.js";
import { heuristicSplit } from "../../analysis/twins/split.js";
import { prepare } from "../../experiments/index.js";
import { drawVerification, model, route, run, twins, verify } from "../../index.js";
import { walk } from "../../network/index.js";
import { reachabilityCheck, sizeChecks } from "../../studies/combined-switches/counts.js";
import { Lab } from "../../studies/lab.js";
import { Arena, RandomStreams } from "../../support/index.js";

const TREE = "fat-tree:k=4,n=2";
const CAMPUS = { links: ["a b", "b c", "c d", "d a", "a c"].map((link) => link.split(" ")) };
/** It changes its header, and uses the register that the chips' header needs. */
const CLEARS_TAG = `.header tag = src ^ dest
        CMP tag, #0
        BEQ home
        PLO tag, R2
        SHL #1, R2, R3
        XOR R3, tag, tag
        OUT R2
home:   OUT 3`;

/** Each pair's moves out of a switch, as `switch:port:class`. Moves between its chips are left out. */
function routesOf(experiment) {
  const { firmware } = prepare({ ...experiment, load: 0 }, {}).plan;
  const { graph, terminals } = firmware.topology;
  const switchOf = (router) => (experiment.twins === undefined ? router : router >> 1);
  return Array.from({ length: terminals ** 2 }, (_, pair) => {
    const [source, destination] = [pair % terminals, Math.floor(pair / terminals)];
    const { visits, fault } = walk(firmware, source, destination, { choose: (n) => n - 1 });
    const moves = visits
      .filter(({ router }, at) => switchOf(visits[at + 1]?.router ?? -2) !== switchOf(router))
      .map((v) => `${switchOf(v.router)}:${v.output - graph.firstOutput[v.router]}:${v.vcClass}`);
    return `${moves} ${fault?.kind}`;
  });
}

describe("twin switches", () => {
  test.each([
    ["fat-tree:k=3,n=2", undefined, "up-down", 2],
    ["torus:k=4", undefined, "0,2,4", 6],
    ["hypercube:n=3", CLEARS_TAG, "best", 4],
    ["omega:n=3", undefined, 0, 2],
    ["crossbar:k=36", undefined, "0-8,27-35", 1],
    [CAMPUS, undefined, "best", 4],
  ])("on %j, packets take the routes of whole switches, safely", (network, program, ports, n) => {
    const twinned = { network, program, twins: ports, twinLinks: 2, twinClasses: n };
    expect(routesOf(twinned)).toEqual(routesOf({ network, program }));
    expect(verify(twinned).passed).toBe(true);
  });

  test("a packet crosses where its ports are on different chips, in the class of its exit's range", () => {
    // Terminal 0 is on port 0 of switch 4. It goes up by port 6 to switch 2, and down to port 2 of switch 5.
    const { path } = route({ network: TREE, twins: "optimal", twinClasses: 2 }, 0, 6);
    expect(path.map((hop) => [hop.router, hop.port, hop.class])).toEqual([
      [8, 8, 1],
      [9, 6, 0],
      [4, 1, 0],
      [11, 2, 0],
    ]);
  });

  test("a program that names an internal link as its port faults", () => {
    const experiment = { network: TREE, twins: "optimal", program: "OUT 8" };
    expect(route(experiment, 0, 0).fault.kind).toBe("program check");
  });

  test("crossed has a cycle through the internal links, which two classes remove", () => {
    const proof = verify({ network: TREE, twins: "crossed" });
    expect(proof.cycle.some(({ port }) => port === 8)).toBe(true);
    expect(drawVerification(proof, "svg")).not.toMatch(/NaN|undefined/);
    expect(verify({ network: TREE, twins: "crossed", twinClasses: 2 }).passed).toBe(true);
    for (const name of ["optimal", "up-down"])
      expect(verify({ network: TREE, twins: name }).passed).toBe(true);
  });

  test.each(["pipelined", "slotted"])(
    "the %s core carries no more than the links allow",
    (core) => {
      // With up-down, 4 terminals send 12 of every 16 packets over one link.
      const carried = (twinLinks) =>
        run({
          network: TREE,
          twins: "up-down",
          twinLinks,
          core,
          routingDelay: core === "slotted" ? 0 : 1,
          load: 0.6,
          warmup: 200,
          cycles: 600,
        }).acceptedLoad;
      expect(Math.abs(carried(1) - 1 / 3)).toBeLessThan(0.02);
      expect(carried(3)).toBeGreaterThan(0.5);
    },
  );

  test("a result embeds the whole network and its fields, and runs again after reprogramming", () => {
    const first = run({
      network: "mesh:k=3",
      twins: "best",
      twinClasses: 6,
      load: 0.03,
      warmup: 50,
      cycles: 2000,
      reprogram: [{ cycle: 200, program: "mesh-yx" }],
    });
    expect(first.status).toBe("ok");
    expect(first.experiment).toMatchObject({ network: "mesh:k=3,n=2", twins: "best" });
    expect(run(first.experiment).meanLatency).toBe(first.meanLatency);
  });

  test("no model claims to describe them", () => {
    const { models } = model({ network: "omega:n=2", twins: "0" });
    expect(models).toEqual([]);
  });

  test.each([
    [{ twins: "optimum" }, /optimal/],
    [{ twins: "0,1,2" }, /each chip has 4/],
    [{ twins: "0,1,2,8" }, /no port 8/],
    [{ twins: "0,1,1,2" }, /twice/],
    [{ twins: "0-3: 0-3" }, /switch 4 has no ports/],
    [{ twinLinks: 2 }, /whole switches/],
    [{ twins: "best", twinClasses: 9 }, /1 to 8/],
    [{ twins: "optimal", network: "fat-tree:k=3" }, /even k/],
    [{ twins: "optimal", network: "mesh" }, /for a fat-tree/],
    [{ twins: "best", network: "mesh", program: "mesh-adaptive" }, /adaptive/],
    [{ twins: "best", network: "recmin" }, /reconfigured/],
  ])("%j is refused", (fields, message) => {
    expect(() => verify({ network: TREE, ...fields })).toThrow(message);
  });
});

describe("the best ports", () => {
  test("the paper's counts and optimum are met", () => {
    const lab = new Lab();
    const checks = [...sizeChecks(lab, 4, 3), ...sizeChecks(lab, 6, 2), reachabilityCheck(lab)];
    expect(checks.filter(({ pass }) => !pass)).toEqual([]);
    const { classes } = twins({ network: "fat-tree:k=5,n=2" });
    expect(classes.map(({ best }) => best.crossings)).toEqual([0, 84]);
  });

  test.each([
    ["optimal", 4096, 64],
    ["crossed", 11_008, 184],
    ["up-down", 13_824, 240],
  ])("%s has the crossings and bound of a separate calculation", (name, crossings, busiest) => {
    const { given } = twins({
      network: "fat-tree:k=4,n=3",
      traffic: "uniform-others",
      twins: name,
    });
    expect(given).toMatchObject({ crossings, busiest });
    expect(given.loadBound).toBeCloseTo(63 / busiest, 9);
  });

  test("the solver agrees with trying every split, and the heuristic is never below it", () => {
    const random = new RandomStreams(new Arena(), 1, "destination", 1);
    for (let trial = 0; trial < 60; trial++) {
      const ports = [...Array(2 + 2 * (trial % 5)).keys()];
      const paths = ports.map(() => ports.map(() => Math.max(0, random.below(0, 8) - 4)));
      const splits = [];
      for (let mask = 1; mask < 2 ** ports.length; mask += 2) {
        const [alpha, beta] = [1, 0].map((bit) => ports.filter((at) => ((mask >> at) & 1) === bit));
        const flow = (from, to) =>
          from.flatMap((l) => to.map((m) => paths[l][m])).reduce((a, b) => a + b, 0);
        const ways = [flow(alpha, beta), flow(beta, alpha)];
        if (alpha.length === beta.length) splits.push([ways[0] + ways[1], Math.max(...ways)]);
      }
      const [[crossings, busiest]] = splits.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
      const equals = splits.filter(([cost]) => cost === crossings).length;
      expect(bestSplit(paths)).toMatchObject({ crossings, busiest, equals });
      expect(heuristicSplit(paths).crossings).toBeGreaterThanOrEqual(crossings);
      expect(heuristicSplit(paths).alpha).toHaveLength(ports.length / 2);
    }
  });

  test("past k = 12 it says that it is heuristic, and still finds k^(n + 1) / 2 on a fat tree", () => {
    const { method, classes } = twins({ network: "fat-tree:k=14,n=2" });
    expect(method).toBe("heuristic");
    expect(classes.map(({ best }) => best.crossings)).toEqual([0, 14 ** 3 / 2]);
  });

  test("full load needs just over k / 4 links", () => {
    const { best } = twins({ network: "fat-tree:k=8,n=2", traffic: "uniform-others" });
    expect(best).toMatchObject({ busiest: 128, linksForFullLoad: 3 });
    expect(best.loadBound).toBeCloseTo(63 / 128, 9);
  });

  test("a matrix's weights decide, and the ports found can be given back", () => {
    const matrix = [
      [0, 1, 0, 4],
      [0, 0, 2, 0],
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ];
    const experiment = { network: "crossbar:k=4", traffic: { matrix } };
    const { best } = twins(experiment);
    expect(best).toMatchObject({ twins: "0: 0,3", crossings: 1 / 4 });
    expect(twins({ ...experiment, twins: best.twins }).given).toEqual(best);
  });
});
