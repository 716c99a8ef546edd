import { describe, expect, test } from "vitest";
import { assess } from "../../analysis/index.js";
import { FOR_EVER, FailureTimes } from "../../analysis/reliability/failure-times.js";
import { estimateProbability } from "../../analysis/reliability/figures.js";
import { FirmwareConnectivity } from "../../analysis/reliability/firmware-connectivity.js";
import { GraphConnectivity } from "../../analysis/reliability/graph-connectivity.js";
import { prepare } from "../../experiments/index.js";
import { reliability, verify } from "../../index.js";
import { Outages, listWorkingLinks } from "../../network/index.js";
import { Arena, RandomStreams } from "../../support/index.js";
import { Topology, createTopology } from "../../topology/index.js";
import { flitwork, inFolder, lines } from "../helpers.js";

const [p, q] = [0.1, 0.9];
const upTo = (length) => [...Array(length).keys()];
const exactly = (value) => ({ value: expect.closeTo(value, 10) });
const viewsOf = ({ graph, firmware }) => [graph, firmware.someChoice, firmware.everyChoice];

/** Goes up unless that link has failed, and then down all the way. */
const TURNS_BACK = {
  source: lines(
    ".topology ring",
    ".const way = inport == 0 || !(live & 1) ? 1 : 0",
    "CMP dest, #router",
    "BEQ home",
    "OUT way",
    "home: OUT local",
  ),
};

/** On two routers that are joined by ports 0 to 2. */
const across = (...code) => ({
  network: { links: upTo(3).map(() => ["a", "b"]) },
  program: {
    source: lines(
      ".extension adaptive",
      "CMP dest, #router",
      "BNE away",
      "OUT local",
      "away:",
      ...code,
    ),
  },
});

describe("by hand", () => {
  test("three links in series", () => {
    for (const view of viewsOf(reliability({ network: "mesh:k=4,n=1" }, { probability: p })))
      expect(view).toEqual({
        unservedAtStart: 0,
        pairsServed: exactly((4 + 6 * q + 4 * q ** 2 + 2 * q ** 3) / 16),
        networkReliability: exactly(q ** 3),
        terminalReliability: exactly(q ** 3),
        meanTimeToFailure: exactly(1 / 3),
        meanFaultsToFailure: exactly(1),
        pairMeanTimeToFailure: exactly(1 / 3),
      });
  });

  const parallel = [1 - p ** 3, 1 + 1 / 2 + 1 / 3];
  test.each([
    ["uses one", ["OUT 0"], [q, 1], [q, 1]],
    ["offers two", ["ALT 0", "OUT 1"], [1 - p ** 2, 1.5], [1 - p ** 2, 1.5]],
    ["draws one", [".reg port", "RND #3, port", "OUT port"], parallel, [q ** 3, 1 / 3]],
    ["reads live", ["OUT live & 1 ? 0 : live & 2 ? 1 : 2"], parallel, parallel],
  ])("three links in parallel, where the firmware %s", (_, code, some, every) => {
    expect(viewsOf(reliability(across(...code), { probability: p }))).toMatchObject(
      [parallel, some, every].map(([chance, time]) => ({
        terminalReliability: exactly(chance),
        pairMeanTimeToFailure: exactly(time),
      })),
    );
  });

  test("a ring survives one fault, but its shortest-way firmware does not", () => {
    const result = reliability({ network: "ring:k=7" }, { probability: p, pair: [0, 2] });
    expect(result.graph).toMatchObject({
      networkReliability: exactly(q ** 7 + 7 * p * q ** 6),
      terminalReliability: exactly(q ** 2 + q ** 5 - q ** 7),
      meanTimeToFailure: exactly(1 / 7 + 1 / 6),
      pairMeanTimeToFailure: exactly(1 / 2 + 1 / 5 - 1 / 7),
    });
    expect(result.firmware.someChoice).toMatchObject({
      networkReliability: exactly(q ** 7),
      terminalReliability: exactly(q ** 2),
    });
  });

  test.each([
    [{ parts: "links" }, 1, 4],
    [{ parts: "routers" }, 2, 4],
    [{ parts: "both" }, 3, 8],
  ])("a banyan with %o needs its one path", (options, onPath, parts) => {
    for (const view of viewsOf(
      reliability({ network: "omega:n=2" }, { ...options, probability: p }),
    ))
      expect(view).toMatchObject({
        pairsServed: exactly(q ** onPath),
        networkReliability: exactly(q ** parts),
        meanTimeToFailure: exactly(1 / parts),
        pairMeanTimeToFailure: exactly(1 / onPath),
      });
  });

  test("spared routers leave a banyan's middle stage, and a rate gives hours", () => {
    const options = { parts: "routers", spareTerminalRouters: true, failureRate: 1e-3, time: 200 };
    expect(reliability({ network: "omega:n=3" }, options)).toMatchObject({
      parts: { links: 0, routers: 4 },
      graph: { terminalReliability: exactly(Math.exp(-0.2)), meanTimeToFailure: exactly(250) },
    });
  });

  test("a terminal with two links is served while either router works", () => {
    const crossbar = createTopology("crossbar:k=2");
    const blueprint = () => ({
      ...crossbar.blueprint,
      routers: 2,
      wire: (graph) => upTo(4).forEach((at) => graph.attach(at % 2, [at >> 1, at % 2])),
    });
    const topology = new Topology({ ...crossbar.definition, blueprint }, crossbar.params);
    const { firmware, router: settings } = prepare({ network: crossbar.name, load: 0 }, {}).plan;
    const outages = new Outages(topology.graph, []);
    const problem = {
      topology,
      outages,
      failureTimes: new FailureTimes(outages, "routers", false),
      routed: { image: firmware.image, options: settings, readsLive: false },
      level: { probability: p },
    };
    expect(assess(problem, { sources: [0, 1], destinations: [0, 1] }, "")).toMatchObject({
      service: Array(3).fill({ share: exactly(1 - p ** 2) }),
      life: Array(3).fill({ time: exactly(1.5) }),
    });
  });

  test("faults that are given stay, whenever they come", () => {
    const cut = reliability({ network: "ring:k=5", faults: [{ router: 0, port: 0, cycle: 9 }] });
    expect(cut).toMatchObject({
      parts: { links: 4 },
      pair: [0, 1],
      graph: { meanTimeToFailure: exactly(1 / 4) },
      firmware: { someChoice: { unservedAtStart: 6, meanTimeToFailure: exactly(0) } },
    });
    const lacking = reliability({ network: "ring:k=5", faults: [{ router: 0 }] });
    expect(lacking).toMatchObject({ parts: { links: 3 }, pairs: 16, pair: [1, 4] });
  });

  test("a count of faults is exact on a network that is too large for every set", () => {
    // One of 24 links lies on the path of a pair that is d apart with probability d / 24, and d averages 6.
    const result = reliability(
      { network: "ring:k=24" },
      { faultCount: 1, exact: true, samples: 2 },
    );
    expect(viewsOf(result).map(({ pairsServed }) => pairsServed)).toEqual(
      [1, 0.75, 0.75].map(exactly),
    );
    expect(result.methods).toMatchObject({ network: { tried: 24 }, networkLife: { exact: false } });
  });

  test("a pair that needs no part never fails", () => {
    for (const samples of [undefined, 5])
      expect(reliability({ network: "ring:k=4" }, { pair: [1, 1], samples }).graph).toMatchObject({
        terminalReliability: { value: 1 },
        pairMeanTimeToFailure: null,
      });
  });

  test.each([
    ["omega:n=3", { switches: 12, links: 16, channels: 16, terminalChannels: 16, crosspoints: 48 }],
    ["mesh:k=3", { switches: 9, links: 12, channels: 24, crosspoints: 4 * 9 + 4 * 16 + 25 }],
    ["crossbar:k=5", { switches: 1, links: 0, crosspoints: 25 }],
    ["rzeta:n=3", { switches: 32, links: 96, crosspoints: 16 * 4 + 16 * 16 }],
  ])("the hardware of %s", (network, hardware) => {
    expect(reliability({ network }, { samples: 2 }).hardware).toMatchObject(hardware);
  });
});

const VARIED = [
  { network: "mesh:k0=3,k1=2", program: "mesh-adaptive" },
  { network: "mesh:k0=2,k1=3", program: "mesh-livelock" },
  { network: "mesh:k=2", program: "mesh-valiant" },
  { network: "mesh:k=2", program: "mesh-congestion" },
  { network: "ring:k=5", program: TURNS_BACK },
];

describe("by brute force", () => {
  test.each(VARIED)(
    "on $network, every choice delivers just where the verifier says so",
    (experiment) => {
      const { graph } = createTopology(experiment.network);
      const links = listWorkingLinks(new Outages(graph, []));
      const sets = links.flatMap((link, at) => links.slice(0, at).map((other) => [link, other]));
      const lost = sets.map((faults) => verify({ ...experiment, faults }).undelivered);
      expect(reliability(experiment, { faultCount: 2 }).firmware.everyChoice).toMatchObject({
        pairsServed: exactly(1 - lost.reduce((a, b) => a + b) / sets.length / graph.terminals ** 2),
        networkReliability: exactly(lost.filter((count) => count === 0).length / sets.length),
      });
    },
  );

  test.each([...VARIED, { network: "rzeta:n=2" }, { network: "mesh:k=6" }])(
    "on $network, the first loss is the one that is found by failing one part at a time",
    (experiment) => {
      const { firmware, router: settings } = prepare({ ...experiment, load: 0 }, {}).plan;
      const { topology, image } = firmware;
      const { graph } = topology;
      const none = new Outages(graph, []);
      const failureTimes = new FailureTimes(none, "both", false);
      const random = new RandomStreams(new Arena(), 1, "setup", 1);
      const plainlyLost = ({ sources, destinations }) =>
        sources.flatMap((source) => {
          const seen = new Set([graph.inputRouter[graph.injections[source]]]);
          const reached = new Set();
          for (const router of seen)
            graph.outputPeer.forEach((peer, output) => {
              if (graph.outputRouter[output] !== router || failureTimes.ends[output] === 0) return;
              if (peer >= 0) seen.add(graph.inputRouter[peer]);
              else reached.add(-2 - peer);
            });
          return destinations.filter((destination) => !reached.has(destination));
        }).length;
      for (let trial = 0; trial < 12; trial++) {
        const few = () => [random.below(0, graph.terminals)];
        const pairs = { sources: few(), destinations: trial % 3 ? few() : upTo(graph.terminals) };
        const routed = (readsLive) => ({ image, options: settings, readsLive });
        const reach = (readsLive) =>
          new FirmwareConnectivity(topology, none, routed(readsLive), pairs, () => {});
        const [paths, rerun] = [new GraphConnectivity(graph, pairs, () => {}), reach(true)];
        const left = upTo(failureTimes.parts);
        const order = upTo(failureTimes.parts).map(
          () => left.splice(random.below(0, left.length), 1)[0],
        );
        const first = [FOR_EVER, FOR_EVER, FOR_EVER];
        failureTimes.repair();
        for (let moment = 0; first.includes(FOR_EVER); failureTimes.fail(order[moment++])) {
          const lost = [...paths.lost(failureTimes), ...rerun.lost(failureTimes)];
          expect(lost[0]).toBe(plainlyLost(pairs));
          lost.forEach((count, at) => count > 0 && (first[at] = Math.min(first[at], moment)));
        }
        failureTimes.repair();
        order.forEach((part, at) => failureTimes.fail(part, at + 1));
        for (const oracle of [rerun, reach(experiment.program === TURNS_BACK)])
          expect([...paths.firstLoss(failureTimes), ...oracle.firstLoss(failureTimes)]).toEqual(
            first,
          );
      }
    },
  );
});

describe("sampling", () => {
  test.each([{ probability: 0.15 }, { faultCount: 2 }])(
    "with %o, about 95% of intervals hold the exact figure",
    (level) => {
      const exact = viewsOf(reliability(VARIED[0], level));
      const holds = upTo(25).flatMap((seed) =>
        viewsOf(reliability({ ...VARIED[0], seed }, { ...level, samples: 150 })).flatMap(
          (view, at) =>
            Object.entries(view)
              .filter(([, figure]) => figure.interval?.[1] - figure.interval?.[0] > 1e-9)
              .map(([name, { interval }]) => [interval, exact[at][name].value])
              .map(([[low, high], value]) => low <= value && value <= high),
        ),
      );
      expect(holds.length).toBeGreaterThan(300);
      expect(holds.filter(Boolean).length / holds.length).toBeGreaterThan(0.91);
      expect(holds).toContain(false);
    },
  );

  test("Wilson's interval for 81 of 263", () => {
    expect(estimateProbability(81 / 263, 263).interval).toEqual(
      [0.2553, 0.3662].map((end) => expect.closeTo(end, 4)),
    );
  });

  test("a seed repeats, a loss that is never seen still has an interval, and progress is told", () => {
    const stages = [];
    const sample = (seed) =>
      reliability(
        { network: "torus:k=4", seed },
        { probability: 1e-6, samples: 50, onProgress: ({ stage }) => stages.push(stage) },
      ).graph;
    expect(sample(1)).toEqual(sample(1));
    expect(sample(2).meanTimeToFailure).not.toEqual(sample(1).meanTimeToFailure);
    expect(sample(1).pairsServed.interval).toEqual([expect.closeTo(50 / (50 + 1.96 ** 2), 6), 1]);
    expect(stages).not.toEqual([]);
  });
});

test("a program that cannot be loaded under some faults serves no pair under them", () => {
  const { firmware, notes } = reliability(across("OUT 0 / (live & 4)"), { probability: p });
  expect(firmware.someChoice.terminalReliability).toEqual(exactly(q ** 2));
  expect(notes).toEqual([expect.stringContaining("cannot be loaded")]);
});

test.each([
  [{ probability: 2 }, /^probability: found 2/],
  [{ probability: 0.1, faultCount: 1 }, /only one of/],
  [{ faultCount: 25 }, /only 24 parts/],
  [{ parts: "link" }, /did you mean "links"/],
  [{ parts: "routers", spareTerminalRouters: true }, /nothing could fail/],
  [{ spareTerminalRouters: true }, /no router to spare/],
  [{ pair: [0, 16] }, /terminals are 0–15/],
  [{ exact: true }, /limit of 4,194,304/],
  [{ failureRate: 0 }, /^failureRate/],
])("%o is refused", (options, message) => {
  expect(() => reliability({ network: "mesh:k=4" }, options)).toThrow(message);
});

test("the command judges a graph that no firmware can serve whole, and names a flag that is wrong", () => {
  const files = { "a.dot": "digraph { a -> b -> c }", "b.yaml": "network: ring:k=4\n" };
  inFolder(files, (folder) => {
    const { json } = flitwork("reliability a.dot --probability 0.1 --pair 0:2 --json", folder);
    expect(json).toMatchObject({
      graph: { unservedAtStart: 3, terminalReliability: exactly(0.81) },
      firmware: null,
    });
    expect(flitwork("reliability b.yaml --fault-count 1", folder).stdout).toMatch(
      /Chance that all are +1 +0 +exact/,
    );
    expect(flitwork("reliability b.yaml --fault-count 5", folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--fault-count: found 5"),
    });
  });
});
