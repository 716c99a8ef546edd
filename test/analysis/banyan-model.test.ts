import { expect, test } from "vitest";
import {
  MODELS,
  SINGLE_BUFFERS,
  recogniseBanyan,
  listBuffers,
  steadyState,
} from "../../analysis/index.js";
import { prepare } from "../../experiments/index.js";
import { asPattern } from "../../experiments/traffic/catalogue.js";
import { buildDemand } from "../../experiments/traffic/synthetic/demand.js";
import { identityChecks } from "../../studies/nonuniform-banyan-model/model.js";
import { GraphBuilder } from "../../topology/graph.js";
import { createTopology } from "../../topology/index.js";

function fit(name, input) {
  const { experiment, plan } = prepare({ load: 0, ...input }, {});
  const { topology, image } = plan.firmware;
  const [demand, traffic] = buildDemand(asPattern(experiment.traffic), topology, 1, {});
  const subject = { topology, image, settings: plan.router, traffic, shares: demand.shares() };
  return MODELS.find((model) => model.name === name).fit(subject);
}

const banyanFit = (network, rest) =>
  fit("nonuniform-banyan", { network, ...SINGLE_BUFFERS, ...rest });

/** Eight terminals. `middle` and `last` give the switches that each switch of the stage before feeds. */
function threeStages(middle, last) {
  const graph = new GraphBuilder(12, 8);
  const taken = Array(12).fill(0);
  for (let terminal = 0; terminal < 8; terminal++) {
    graph.inject(terminal, [terminal >> 1, terminal % 2]);
    graph.eject(terminal, [8 + (terminal >> 1), terminal % 2]);
  }
  [...middle, ...last].forEach((rows, router) =>
    [...rows].forEach((row, port) => {
      const next = (router < 4 ? 4 : 8) + Number(row);
      graph.channel([router, port], [next, taken[next]++]);
    }),
  );
  return graph.build();
}

test.each(["omega", "baseline", "delta", "generalized-cube", "fly:k=2,n=6"])(
  "on %s, a hot spot at any terminal gives the reference calculation's figures",
  (network) => {
    const estimate = banyanFit(network, { traffic: "distribution:terminal=37,probability=0.035" });
    for (const [load, hot, other, delay] of [
      [0.1, 0.2233, 0.0977, 6.187],
      [0.4, 0.765, 0.3348, 7.678],
      [1, 0.7993, 0.3498, 9.842],
    ]) {
      const { byDestination, acceptedLoad, meanLatency } = estimate(load);
      expect(byDestination[37]).toBeCloseTo(hot, 3);
      expect((64 * acceptedLoad - byDestination[37]) / 63).toBeCloseTo(other, 3);
      expect(meanLatency).toBeCloseTo(delay, 2.7);
    }
  },
);

test("saturated and uniform, it keeps the published equations' errors", () => {
  expect(banyanFit("omega")(1).acceptedLoad).toBeCloseTo(0.4262, 4);
  expect(banyanFit("crossbar:k=2")(1).acceptedLoad).toBeCloseTo(2 / 3, 6);
});

test("flow is conserved, and with no load the delay is the stages", () => {
  expect([...identityChecks([0.3, 1])].filter(({ pass }) => !pass)).toEqual([]);
  expect(banyanFit("omega")(0)).toMatchObject({ acceptedLoad: 0, meanLatency: 6 });
});

test("a buffer for each shape gives what a buffer for each input does", () => {
  const { graph } = createTopology("omega:n=3");
  const banyan = recogniseBanyan(graph);
  const vector = [0.3, 0.1, 0, 0, 0.05, 0.1, 0.4, 0.05];
  const unshared = { ...banyan, shapes: banyan.shapes.map((_, router) => router) };
  const [few, all] = [banyan, unshared].map((each) => listBuffers(each, graph, vector));
  expect([few.length, all.length]).toEqual([7, 24]);
  const { throughputs, delay } = steadyState(all, 0.7);
  expect(steadyState(few, 0.7)).toMatchObject({
    throughputs: throughputs.map((each) => expect.closeTo(each, 9)),
    delay: expect.closeTo(delay, 9),
  });
});

test("a banyan that is no delta network is recognised, and a light load arrives as it was sent", () => {
  const graph = threeStages(["01", "10", "23", "23"], ["01", "23", "02", "31"]);
  const vector = [0.3, 0.1, 0, 0, 0.05, 0.1, 0.4, 0.05];
  const { throughputs } = steadyState(listBuffers(recogniseBanyan(graph), graph, vector), 1e-6);
  expect(throughputs.map((each) => each / 8e-6)).toEqual(
    vector.map((share) => expect.closeTo(share, 4)),
  );
});

test("stages with two paths for some pairs, and none for others, are no banyan", () => {
  const graph = threeStages(["01", "01", "23", "23"], ["01", "12", "23", "30"]);
  expect(recogniseBanyan(graph)).toMatch(/one path/);
});

test.each([
  ["benes:n=3", {}, /banyan of 2 × 2/],
  ["omega:k=4,n=2", {}, /banyan of 2 × 2/],
  ["mesh:k=2", {}, /two inputs and two outputs/],
  ["omega:n=3", { bufferFlits: 2 }, /^it needs --buffer-flits 1$/],
  ["omega:n=3", { bufferDepths: "stage + 1" }, /one depth/],
  ["omega:n=3", { slotReuse: "next-cycle" }, /--slot-reuse same-cycle/],
  ["omega:n=3", { traffic: "window" }, /one distribution/],
  ["omega:n=3", { faults: [{ router: 5 }] }, /no faults/],
])("on %s with %j, the banyan's model says what it needs", (network, rest, need) => {
  expect(banyanFit(network, rest)).toMatch(need);
});

test.each([
  [0.2, 0.239],
  [0.6, 0.434],
  [1, 0.34],
])("at a locality of %d, the Hybrid MIN's model gives %d", (locality, bandwidth) => {
  const input = { network: "hybrid-min", queues: "none", traffic: `window:locality=${locality}` };
  expect(fit("hybrid-min-bandwidth", input)(1).acceptedLoad).toBeCloseTo(bandwidth, 2.7);
  expect(fit("hybrid-min-bandwidth", { ...input, traffic: "window:window=2" })).toMatch(/window=1/);
});
