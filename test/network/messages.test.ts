import { describe, expect, test } from "vitest";
import { run, verify } from "../../index.js";
import { MeasuredWindow } from "../../network/index.js";
import { messageProbe } from "../../network/probes/messages.js";
import { Packet } from "../../router/index.js";
import { Arena } from "../../support/index.js";

const TEN_IN_THREE = {
  network: "mesh:k=3",
  packetFlits: 4,
  messageFlits: 10,
  warmup: 100,
  cycles: 1500,
};

describe.each(["slotted", "pipelined"])("on the %s core", (core) => {
  test("a message is packets for one destination, and the load is that of their flits", () => {
    const sent = new Map();
    const write = ({ packet, source, destination }) => sent.set(packet, { source, destination });
    const result = run({ ...TEN_IN_THREE, core, routingDelay: 1, load: 0.2 }, { hops: { write } });
    const fromFirst = [...sent].sort(([a], [b]) => a - b).filter(([, { source }]) => source === 0);
    const destinations = fromFirst.map(([, { destination }]) => destination);
    expect(new Set(destinations).size).toBe(9);
    expect(destinations).toEqual(destinations.map((_, at) => destinations[at - (at % 3)]));
    expect(result.acceptedLoad).toBeCloseTo(0.2, 1);
    expect(result.messages).toMatchObject({
      packetsEach: 3,
      measured: result.packets.measured / 3,
    });
    expect(result.messages.latency.max).toBe(result.latency.max);
    expect(run(result.experiment).messages).toEqual(result.messages);
  });
});

test("a message that meets no other takes a cycle for each router, and its flits less one", () => {
  const { messages, latency } = run({
    ...TEN_IN_THREE,
    network: "omega:n=3",
    core: "slotted",
    load: 0.02,
  });
  expect([latency.min, messages.latency.min]).toEqual([3 + 3, 3 + 9]);
});

test("a message that fits in a packet is that packet", () => {
  const plain = { network: "mesh:k=3", load: 0.1, cycles: 1000 };
  const { latency } = run({ ...plain, packetFlits: 3 });
  expect(run({ ...plain, packetFlits: 8, messageFlits: 3 }).messages.latency.mean).toBe(
    latency.mean,
  );
});

test("packets may come in any order, and one that is dropped loses its message", () => {
  const arena = new Arena();
  const window = new MeasuredWindow(arena, 0, 100, false);
  const network = { graph: { terminals: 2 } };
  const probe = messageProbe.create({ arena, network, window }, { messagePackets: 2 });
  const packet = (source, created) =>
    Object.assign(new Int32Array(Packet.Header), {
      [Packet.Source]: source,
      [Packet.Created]: created,
    });
  probe.delivered(packet(0, 1), 0, 10);
  probe.delivered(packet(0, 2), 0, 11);
  probe.dropped(packet(1, 1), 0);
  probe.delivered(packet(0, 1), 0, 21);
  probe.delivered(packet(1, 1), 0, 90);
  probe.delivered(packet(0, 2), 0, 32);
  expect(probe.finalFigures({ hasLatency: true }).messages).toMatchObject({
    measured: 2,
    lost: 1,
    latency: { min: 20, max: 30 },
  });
});

test.each([
  [{ traffic: { packets: [{ cycle: 0, source: 0, destination: 1 }] } }, "its own size"],
  [{ traffic: { outstanding: 2 } }, "counts single packets"],
  [{ sourceQueue: "bounded", sourcePackets: 2 }, "a message is 3 packets"],
  [{ sourceQueue: "discard" }, "would discard them"],
])("messages with %j are refused", (change, message) => {
  expect(() => run({ ...TEN_IN_THREE, ...change })).toThrow(message);
});

test("a proof weighs a schedule's phases by their messages, as a run does", () => {
  // Both phases offer 0.2 flits per terminal. Terminal 0 sends all of the first and half of the second, so 1.5 times the mean.
  const schedule = [
    {
      rates: [
        [0, 0.05],
        [0, 0],
      ],
    },
    { cycle: 500, pattern: "neighbour", load: 0.2 },
  ];
  const experiment = {
    network: "mesh:n=1,k=2",
    traffic: { schedule },
    messageFlits: 8,
    packetFlits: 2,
  };
  expect(verify(experiment).throughput.channelBound).toBeCloseTo(1 / 1.5, 9);
});

test.each(["bounded", "priority"])(
  "messages with a deadline leave a %s source queue as they do an unbounded one",
  (sourceQueue) => {
    // At this load no queue fills, and equal allowances keep the messages in order.
    const experiment = {
      ...TEN_IN_THREE,
      load: 0.05,
      traffic: { pattern: "uniform", deadline: 200 },
    };
    const unbounded = run(experiment);
    const queued = run({ ...experiment, sourceQueue, sourcePackets: 30 });
    expect(unbounded.messages.measured).toBeGreaterThan(0);
    expect(queued.messages).toEqual(unbounded.messages);
  },
);
