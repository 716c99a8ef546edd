/** A range of virtual channels for each kind of request and reply, and the ways in which they enter the network. */
import { expect, test } from "vitest";
import { Debugger, network } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { prepare } from "../../experiments/index.js";
import { run } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { runReport } from "../../reports/index.js";
import { Packet } from "../../router/index.js";

/** Each of the four kinds of packet has a length of its own. */
const requests = [
  { flits: 1, replyFlits: 2, vcRange: [0, 1], replyVcRange: [3, 6] },
  { flits: 3, replyFlits: 4, vcRange: [1, 4], replyVcRange: [5, 6] },
];
const INJECTIONS = ["separate", "shared", "shared-first-vc"];

test.each(INJECTIONS)(
  "with %s injection, each kind takes all of its range and no more",
  (injection) => {
    const experiment = { network: "mesh:k=3", vcs: 8, load: 0.7, traffic: { requests, injection } };
    const { arena, plan } = prepare(experiment, {});
    const simulation = new Simulation(arena, plan);
    const seen = [1, 2, 3, 4].map(() => new Set());
    for (let look = 0; look < 60; look++) {
      simulation.advance(10);
      const { core, packets } = simulation.network;
      for (const { vc, packets: queue } of core.inspector.holding(() => true))
        for (const packet of queue) seen[packets.data[packet + Packet.Flits] - 1].add(vc);
    }
    expect(seen.map((vcs) => [...vcs].sort().join(""))).toEqual(["01", "3456", "1234", "56"]);
  },
);

test("two ranges that are halves give the figures of replyVcs", () => {
  const figures = (traffic) => {
    const { latency, roundTrip } = run({ network: "torus:k=3", load: 0.3, cycles: 1000, traffic });
    return [latency, roundTrip];
  };
  expect(figures("uniform:request=1,reply=5,vc-range=0..1,reply-vc-range=2..3")).toEqual(
    figures("uniform:request=1,reply=5,reply-vcs=2"),
  );
});

test.each([
  ...INJECTIONS.map((injection) => ({ load: 0.2, cycles: 1200, traffic: { requests, injection } })),
  { traffic: { requests, outstanding: 2, batch: { size: 60, checksLimitWhenIdle: true } } },
  { cycles: 1200, traffic: "uniform:rate=0.4", latencyFrom: "front" },
])("going back and rerunning the result change nothing: %#", (fields) => {
  const experiment = { network: "mesh:k=3", ...fields };
  const whole = run(experiment);
  expect(run(JSON.parse(JSON.stringify(whole.experiment)))).toEqual(whole);
  const debug = new Debugger(network(() => experiment, {}));
  for (const cycle of [700, 33, 515, Infinity]) finished(debug.goto(cycle));
  expect(debug.target.result()).toEqual(whole);
});

test("a rate may offer more than a link carries, and a load replaces it", () => {
  const experiment = { network: "mesh:k=2", cycles: 500, traffic: "neighbour:rate=0.5" };
  expect(run(experiment)).toMatchObject({ status: "saturated", offeredLoad: 2 });
  expect(run({ ...experiment, load: 0.1 }).experiment.traffic).toBe("neighbour");
});

test("latency from the front of the queue leaves out the wait behind other packets", () => {
  const packets = [0, 0, 0].map((cycle) => ({ cycle, source: 0, destination: 1, flits: 4 }));
  const experiment = { network: "mesh:k=2,n=1", routingDelay: 1, traffic: { packets } };
  // The three packets wait 0, 4 and 8 cycles for the link.
  const [whole, front] = ["creation", "front"].map(
    (latencyFrom) => run({ ...experiment, latencyFrom }).latency,
  );
  expect([whole.sourceQueueing, front.sourceQueueing]).toEqual([4, 0]);
  expect(front.mean).toBe(whole.mean - 4);
});

test.each([
  [{ vcs: 6 }, /requests\[0\].replyVcRange: found 3 to 6, but a port has 6 virtual channels/],
  [
    { network: "torus:k=3", traffic: "uniform:vc-range=1" },
    /vcRange: found 1 to 1, but the program has 2 classes/,
  ],
  [{ traffic: "uniform:vc-range=3..1" }, /the first virtual channel and the last/],
  [{ traffic: "uniform:vc-range=low" }, /write a range, as in vc-range=2..3/],
  [{ traffic: { requests, replyVcs: 2 } }, /replyVcs: the requests have ranges/],
  [{ traffic: "uniform:injection=shared" }, /injection: there are no replies/],
  [{ traffic: "uniform:reply=2,reply-vcs=0,injection=separate" }, /share the queue too/],
  [{ core: "slotted" }, /the slotted core has one virtual channel for each class/],
  [{ scheduler: "drr" }, /scheduler: .*ranges of their own/],
  [{ traffic: "uniform:batch=5,rate=0.1" }, /rate: a batch is sent as fast/],
])("what cannot be is refused: %j", (fields, message) => {
  expect(() => run({ network: "mesh:k=3", traffic: { requests }, ...fields })).toThrow(message);
});

test("the report says beside the latency that it leaves out the wait behind other packets", () => {
  const report = runReport(run({ network: "mesh:k=2", cycles: 300, latencyFrom: "front" }));
  expect(report.filter((line) => line.includes("front"))).toEqual([
    expect.stringMatching(/cycles at the front of the source's queue \(the wait behind other/),
  ]);
});
