import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { why } from "../../debugger/views/why.js";
import { prepare } from "../../experiments/plan/plan.js";
import { route, run, verify } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { Packet } from "../../router/index.js";

function simulate(experiment, observer = undefined) {
  const { arena, plan } = prepare(experiment, {});
  return new Simulation(arena, plan, { observer });
}

/** One switch, which a packet crosses in the cycle after it is sent. */
const SWITCH = { network: "omega:k=4,n=1", core: "slotted" };
const onSwitch = (machine, more = {}) => run({ ...SWITCH, traffic: { machine }, ...more }).machine;

describe("timing", () => {
  test("a read stalls its processor, and a whole machine cycle follows", () => {
    // Issued in cycle 9; 1 out, 5 of service, 1 to the reply and 1 back; then 10 more.
    const { reads, completionCycle } = onSwitch({
      processors: 0,
      accesses: 3,
      cycle: 10,
      service: 5,
    });
    expect([reads.roundTrip.min, reads.roundTrip.max, completionCycle]).toEqual([
      8,
      8,
      9 + 3 * 8 + 2 * 10,
    ]);
  });

  test("a posted write does not stall, and is complete when it has been served", () => {
    const machine = { processors: 0, memories: 1, accesses: 3, write: 1, service: 5 };
    expect(onSwitch(machine)).toMatchObject({
      completionCycle: 1 + 3 * 5,
      totals: { served: 3, answered: 0 },
    });
    expect(onSwitch({ ...machine, writes: "acknowledged" }).completionCycle).toBe(3 * 8 + 2);
  });

  test("staggered processors start at even steps through the machine cycle", () => {
    const machine = { accesses: 1, cycle: 20, local: 1 };
    const ends = [false, true].map(
      (staggered) => onSwitch({ ...machine, staggered }).completionCycle,
    );
    expect(ends).toEqual([19 + 4, 19 + 15 + 4]);
  });

  test("a script has idle slots, and times of its own", () => {
    const script = { address: "slot % 2 ? -1 : processor", issue: "10 * slot + processor" };
    expect(onSwitch({ ...script, accesses: 4 })).toMatchObject({
      completionCycle: 23 + 4,
      totals: { issued: 8 },
    });
  });

  // Conte, "The simulation and tuning of the global memory subsystem of a multiprocessor".
  test.each([
    ["omega:k=2,n=3", 5, 51],
    ["omega:k=4,n=2", 2, 71],
    ["omega:k=4,n=2", 10, 169],
  ])("on %s, all read one word of a memory of %i cycles by cycle %i", (network, service, end) => {
    const memory = {
      service,
      interval: 4,
      accessDelay: 3,
      slotDelay: 3,
      memoryQueue: 3,
      replyQueue: 2,
    };
    const machine = { accesses: 1, address: 0, readReplyFlits: 2, ...memory };
    expect(run({ network, core: "slotted", traffic: { machine } }).machine.completionCycle).toBe(
      end,
    );
  });

  test("a stride of the number of memories uses one of them, unless addresses are hashed", () => {
    const machine = { stride: 4, outstanding: 8, service: 4 };
    const [interleaved, hashed] = ["interleaved", "hashed"].map((mapping) =>
      onSwitch({ ...machine, mapping }, { warmup: 200, cycles: 1000 }),
    );
    expect(interleaved).toMatchObject({
      bandwidth: 1 / 4,
      memoryUtilisation: 1 / 4,
      busiestMemory: { terminal: 0, utilisation: 1 },
    });
    expect(hashed.bandwidth).toBeGreaterThan(0.8);
  });

  test("posted writes saturate a slow memory, unless it refuses them", () => {
    const status = (more) =>
      run({ ...SWITCH, cycles: 2000, traffic: { machine: { write: 1, service: 3, ...more } } })
        .status;
    expect([status({}), status({ memoryQueue: 2 })]).toEqual(["saturated", "ok"]);
  });
});

test.each([
  { network: "mesh:k=3", routingDelay: 1 },
  { network: "mesh:k=3", program: "mesh-replies", core: "slotted" },
])("Little's law holds on $network", (network) => {
  const [warmup, cycles] = [300, 4000];
  const machine = {
    read: 0.2,
    write: 0.1,
    writes: "acknowledged",
    outstanding: 3,
    service: 4,
    memoryQueue: 2,
    replyQueue: 2,
  };
  const simulation = simulate({ ...network, warmup, cycles, traffic: { machine } });
  const { packets, source } = simulation.network;
  simulation.advance(warmup);
  // Each outstanding access is a packet in the network, in a terminal's queue, or at a memory.
  let seen = 0;
  for (let cycle = 0; cycle < cycles; cycle++, simulation.advance(1))
    seen += packets.count + source.backlog() + source.awaitingService;
  simulation.advance(Infinity);
  const { roundTrip, machine: figures } = simulation.measurement();
  expect(Math.abs((figures.bandwidth * roundTrip.mean) / (seen / cycles) - 1)).toBeLessThan(0.01);
  expect(figures.meanOutstanding).toBeCloseTo(seen / cycles, 1);
});

const NETWORKS = [
  { network: "mesh:k=3" },
  { network: "mesh:k=3", program: "mesh-replies", traffic: { replyVcs: 0 } },
  { network: "mesh:k=3", traffic: { replyVcs: 0 }, vcs: 1, bufferFlits: 3 },
  {
    network: "mesh:k=3",
    traffic: { replyVcs: 0 },
    vcs: 2,
    bufferFlits: 3,
    switching: "cut-through",
  },
  { network: "mesh:k=3", program: "mesh-adaptive", speculative: true, routingDelay: 1 },
  { network: "torus:k=3", internalSpeedup: 2, routingDelay: 1, bufferFlits: 2 },
  { network: "mesh:k=3", core: "slotted", bufferFlits: 2 },
  ...[
    { bufferFlits: 1 },
    { queues: "priority" },
    { queues: "parking" },
    { queues: "output", flowControl: "back-pressure" },
    { queues: "packet", bufferPackets: 1, switching: "store-and-forward", sharedBus: "all" },
  ].map((more) => ({ network: "mesh:k=3", program: "mesh-replies", core: "slotted", ...more })),
  { network: "omega:k=2,n=3", core: "slotted", bufferFlits: 3, switching: "cut-through" },
  { network: "omega:k=2,n=3", vcs: 2 },
];

const upTo = (min, max) => fc.integer({ min, max });
const limit = (min, max) => fc.oneof(upTo(min, max), upTo(min, max), fc.constant("unlimited"));
const MACHINES = fc.record({
  processors: fc.constantFrom("0..7", "0..3", "2..5"),
  memories: fc.constantFrom("0..7", "4..7", 7),
  accesses: upTo(1, 16),
  cycle: upTo(1, 3),
  staggered: fc.boolean(),
  read: fc.constantFrom(0.2, 0.5),
  write: fc.constantFrom(0, 0.5),
  writes: fc.constantFrom("posted", "acknowledged"),
  outstanding: limit(1, 12),
  issueQueue: limit(0, 2),
  local: fc.constantFrom(0, 0.5),
  readFlits: upTo(1, 3),
  readReplyFlits: upTo(1, 3),
  writeFlits: upTo(1, 3),
  service: upTo(0, 5),
  interval: upTo(0, 3),
  accessDelay: upTo(0, 2),
  replyDelay: upTo(0, 2),
  memoryQueue: limit(0, 2),
  replyQueue: limit(0, 2),
});

test("fuzz: every request gets exactly one reply, unless a deadlock that the verifier foresaw is found", () => {
  const property = fc.property(fc.constantFrom(...NETWORKS), MACHINES, (network, machine) => {
    const experiment = {
      ...network,
      packetFlits: 2,
      cycles: 20_000,
      traffic: { ...network.traffic, machine },
    };
    const [asked, answered] = [[], []];
    let posted = 0;
    const left = ({ packets: { data }, source }, packet) => {
      const [from, to, created, reply] = [
        Packet.Source,
        Packet.Destination,
        Packet.Created,
        Packet.ReplyFlits,
      ].map((field) => data[packet + field]);
      if (reply > 0) asked.push(`${from} ${to} ${created}`);
      else if (reply < 0) answered.push(`${to} ${from} ${~reply}`);
      else posted++;
      if (machine.memoryQueue === "unlimited") return;
      // One more is being served.
      const { first, count } = source.design.memories;
      expect(source.awaitingService).toBeLessThanOrEqual(count * (machine.memoryQueue + 1));
      if (reply >= 0) expect(to - first).toBeLessThan(count);
    };
    const simulation = simulate(experiment, { left });
    simulation.advance(Infinity);
    const { status, machine: figures, roundTrip, cycles } = simulation.measurement();
    if (status === "deadlocked") return void expect(verify(experiment).deadlockFree).toBe(false);
    expect(status).toBe("ok");
    expect(new Set(asked).size).toBe(asked.length);
    expect(answered.sort()).toEqual(asked.sort());
    expect(asked.length + posted).toBe(figures.processors * machine.accesses);
    expect(figures.meanOutstanding * cycles).toBeCloseTo(asked.length * (roundTrip?.mean ?? 0), 6);
  });
  fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 40) });
});

test("an access whose packet is dropped frees its processor, and one that is retried is answered", () => {
  const [dropped, retried] = ["drop", "retry"].map(
    (flowControl) =>
      onSwitch({ accesses: 20, outstanding: 4 }, { queues: "none", flowControl }).totals,
  );
  expect(dropped.lost).toBeGreaterThan(0);
  expect([dropped.answered + dropped.lost, retried.answered, retried.lost]).toEqual([80, 80, 0]);
});

test("a run goes the same way from a snapshot", () => {
  const machine = {
    accesses: 20,
    write: 0.5,
    writes: "acknowledged",
    outstanding: 4,
    memoryQueue: 1,
  };
  const simulation = simulate({ network: "mesh:k=3", traffic: { machine } });
  simulation.advance(100);
  const snapshot = simulation.arena.snapshot();
  simulation.advance(Infinity);
  const first = simulation.measurement();
  simulation.arena.restore(snapshot);
  while (!simulation.advance(7));
  expect(simulation.measurement()).toEqual(first);
});

describe("requests and replies on a mesh", () => {
  const machine = { accesses: 60, outstanding: 60, service: 4, memoryQueue: 1, replyQueue: 0 };
  const mesh = { network: "mesh:k=3", bufferFlits: 2 };

  test.each([
    [
      { vcs: 1, traffic: { machine, replyVcs: 0 } },
      { vcs: 2, traffic: { machine } },
    ],
    [{ core: "slotted", traffic: { machine } }, { program: "mesh-replies" }],
  ])("deadlock on shared channels, and not on their own", (sharing, separating) => {
    const [shared, separate] = [
      { ...mesh, ...sharing },
      { ...mesh, ...sharing, ...separating },
    ];
    const { deadlockFree, replies, witness } = verify(shared, { witness: true });
    expect([deadlockFree, replies.failing, run(witness).status]).toEqual([
      false,
      "both",
      "deadlocked",
    ]);
    expect([verify(separate).passed, run(separate).status]).toEqual([true, "ok"]);

    const simulation = simulate(shared);
    simulation.advance(Infinity);
    const { network } = simulation;
    const step = simulation.measurement().deadlock.cycle.find(({ memory }) => memory !== undefined);
    expect(step.memory).toBe(step.packet.destination);
    const record = network.packets
      .inUse()
      .find((at) => network.packets.data[at + Packet.Id] === step.packet.id);
    const { links, cycleFrom } = why(network, record, "wormhole");
    expect(links[0]).toMatchObject({ kind: "memory", waitsToReply: true });
    expect(cycleFrom).toBeDefined();
  });

  test.each([
    { network: "ring:k=4", vcs: 1, packetFlits: 2, seed: 1 },
    { network: "ring:k=4", core: "slotted", packetFlits: 1, seed: 3 },
    { network: "ring:k=4", queues: "latch", packetFlits: 1, seed: 3 },
  ])("a request that may pass a full memory can deadlock too, and that is found: %j", (more) => {
    const program = ".extension adaptive\nCMP dest, #router\nBNE on\nALT 2\non: OUT 0\n";
    const traffic = { machine, replyVcs: 0 };
    const { status, cycles } = run({ ...more, program, traffic, bufferFlits: 2, cycles: 5000 });
    expect([status, cycles]).toEqual(["deadlocked", 1024]);
  });

  test("only pairs of a processor and a memory are tried", () => {
    // Requests go only east, and replies only west.
    const line = (processors, memories) =>
      verify({
        network: "mesh:k=6,n=1",
        vcs: 1,
        traffic: { machine: { processors, memories }, replyVcs: 0 },
      });
    expect(line("0..1", "3..5")).toMatchObject({ passed: true, pairs: 6, meanHops: 3.5 });
    expect(line("0..3", "2..5").deadlockFree).toBe(false);
  });
});

test.each([
  ["machine:read=0.9,write=0.5", {}, "their sum must be at most 1"],
  ["machine:servce=3", {}, 'did you mean "service"'],
  ["machine:processors=3..99", {}, "a range within 0..3"],
  ["machine:address=1/(slot-1),accesses=3", {}, "at processor 0, slot 1: division by zero"],
  ["machine:address=random(4)", {}, "it may use only processor, slot"],
  ["machine:mapping=hashed", {}, "give a stride or an address"],
  ["machine", { load: 0.1 }, "makes its own load"],
  ["machine:memory-queue=1", { faults: [{ router: 0, stuck: "crossed" }] }, "for ever"],
  ["machine:memory-queue=1", { queues: "central" }, "would block its replies"],
  ["machine:memory-queue=1", { flowControl: "drop" }, "use back-pressure"],
])("%s is refused with its reason", (traffic, more, reason) => {
  expect(() => run({ ...SWITCH, traffic, ...more })).toThrow(reason);
});

test("a route between two processors is refused, and so is a proof for a pattern", () => {
  expect(() => verify({ network: "cedar", traffic: "transpose" })).toThrow("use machine");
  expect(() => route({ network: "cedar" }, 0, 3)).toThrow("sends to a memory; use 16 to 31");
});
