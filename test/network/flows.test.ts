import { describe, expect, test } from "vitest";
import { Debugger, network } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { prepare } from "../../experiments/index.js";
import { assemble, execute, run, sweep, verify } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { flitwork, lines } from "../helpers.js";

/** A packet of one flit that meets no other takes one cycle. */
const ONE_ROUTER = { network: "crossbar:k=4", core: "slotted", warmup: 0, cycles: 100 };

/** The result, and each packet's last hop. */
function traced(experiment, host = {}) {
  const hops = [];
  return { ...run(experiment, { ...host, hops: { write: (row) => hops.push(row) } }), hops };
}

const column = (rows, name) => rows.map((row) => row[name]);

describe("flows", () => {
  test("constant rates, starts, staggers and counts give the cycles worked by hand", () => {
    const flows = [
      { source: 0, destination: 0, load: 0.4, arrivals: "constant", start: 10, count: 5 },
      { sources: [2, 1], destination: 1, period: 40, start: 3, stagger: 7, count: 2 },
      { name: "probe", source: 3, destination: 3, start: 50, count: 1, flits: 6 },
    ];
    const result = traced({ ...ONE_ROUTER, traffic: { flows } });
    const created = (terminal) =>
      result.hops.filter(({ source }) => source === terminal).map(({ cycle }) => cycle - 1);
    expect([0, 1, 2, 3].map(created)).toEqual([[10, 12, 15, 17, 20], [10, 50], [3, 43], [50]]);
    expect(column(result.flows, "name")).toEqual(["0", "1", "probe"]);
    expect(column(result.flows, "acceptedLoad")).toEqual([0.05, 0.02, 0.06]);
    expect(column(result.flows, "worstLatency")).toEqual([1, 1, 6]);
    expect(result.offeredLoad).toBe(15 / 400);
  });

  test.each(["pipelined", "slotted"])(
    "a load scales them, but not a period, on the %s core",
    (core) => {
      const traffic =
        "uniform:load=0.1; transpose:load=0.4,source=0..7,size=2; source=1,period=100";
      const result = run({
        network: "mesh:k=4",
        core,
        packetFlits: 1,
        routingDelay: 1,
        traffic,
        load: 0.15,
        cycles: 2000,
      });
      // As written they offer 0.1 + 0.4 / 2 for each terminal, so they are halved.
      [0.05, 0.2, 0.01].forEach((load, at) =>
        expect(result.flows[at].acceptedLoad / load).toBeCloseTo(1, 1),
      );
      expect(run(result.experiment)).toEqual(result);
    },
  );

  test("a sweep scales them too", async () => {
    const experiments = [
      { ...ONE_ROUTER, traffic: "source=0,destination=1,load=0.01,arrivals=constant" },
    ];
    const { curves } = await sweep({ curves: [{ label: "one", experiments }], loads: [0.05, 0.1] });
    expect(column(curves[0].rows, "acceptedLoad")).toEqual([0.05, 0.1]);
  });

  test("a further flow leaves the packets of the others as they were", () => {
    const sent = (traffic) =>
      traced({ ...ONE_ROUTER, traffic })
        .hops.filter(({ source, cycle }) => source === 0 && cycle < 100)
        .map(({ cycle }) => cycle);
    const alone = sent("source=0,destination=0,load=0.3");
    expect(alone.length).toBeGreaterThan(15);
    expect(sent("source=0,destination=0,load=0.3; source=1,destination=1,load=0.5")).toEqual(alone);
  });

  test("a run with no flows or priorities has no such figures", () => {
    const result = run({ ...ONE_ROUTER, load: 0.2 });
    for (const name of ["flows", "priorities", "deadlines"])
      expect(result).not.toHaveProperty(name);
    expect(result.experiment).not.toHaveProperty("sourcePackets");
  });

  test.each([
    ["source=9,load=0.1", /flows\[0\]\.sources\[0\].*no terminal 9/],
    ["load=0.1; uniform", /flows\[1\]\.load.*needs a load, a period or a count/],
    ["source=1,dest=2", /unknown option "dest".*destination/],
    ["uniform:lod=0.1", /unknown option "lod".*load/],
    ["load=0.1,period=4", /either load or period/],
    ["name=a;name=a", /also called "a"/],
    ["unifrom:load=0.1", /flows\[0\]\.pattern.*uniform/],
    ["load=0.1,start=100", /start.*window ends before/],
    ["uniform:priority=4..1", /range goes upwards/],
    ["uniform:priority=dest", /only src/],
    ["uniform:priority=1-src", /-1 at terminal 2/],
    ["uniform:priority=1,deadline=5", /only one of the two/],
    ["priority=3000000000;deadline=9", /beside deadlines/],
    [{ flows: [{}], outstanding: 1 }, /outstanding.*leave this out/],
  ])("%j is refused", (traffic, problem) => {
    expect(() => run({ ...ONE_ROUTER, traffic })).toThrow(problem);
  });

  test("the report has a row for each", () => {
    const traffic =
      "name=bulk,source=0,destination=1,period=2,priority=3; source=1,destination=2,period=4,deadline=0";
    const { stdout } = flitwork([
      "run",
      "crossbar:k=4",
      "--core",
      "slotted",
      "--cycles",
      "100",
      "--traffic",
      traffic,
    ]);
    expect(stdout).toMatch(/^bulk +0\.5000 +1\.00 +1 +50 +0 +-$/m);
    expect(stdout).toMatch(/^Deadlines +25 of 25 missed$/m);
  });
});

describe("priorities and deadlines", () => {
  test("an expression gives each source its priority", () => {
    const { priorities } = run({
      ...ONE_ROUTER,
      traffic: "neighbour:priority=max(1, source) * 10",
      load: 1,
      warmup: 10,
    });
    expect(priorities.map(({ priority, acceptedLoad }) => [priority, acceptedLoad])).toEqual([
      [10, 0.5],
      [20, 0.25],
      [30, 0.25],
    ]);
  });

  test("a range is drawn evenly, in bands if it is wide, and changes no packet", () => {
    const plain = { ...ONE_ROUTER, load: 0.4, cycles: 5000 };
    const { priorities, latency } = run({ ...plain, traffic: "uniform:priority=0..4294967295" });
    expect(column(priorities, "priority")).toEqual(
      [0, 1, 2, 3, 4, 5, 6, 7].map((at) => at * 2 ** 29),
    );
    for (const { acceptedLoad } of priorities) expect(acceptedLoad).toBeCloseTo(0.05, 2);
    expect(latency).toEqual(run(plain).latency);
  });

  test("a reply has its request's priority", () => {
    const { priorities } = run({
      ...ONE_ROUTER,
      traffic: "neighbour:request=1,reply=3,batch=2,priority=src",
    });
    expect(column(priorities, "delivered")).toEqual([4, 4, 4, 4]);
    const matrix = [[0, 1, 0, 0], ...Array(3).fill([0, 0, 0, 0])];
    const one = run({
      ...ONE_ROUTER,
      load: 0.1,
      traffic: { matrix, requests: [{}], priority: "5 + src" },
    });
    expect(column(one.priorities, "delivered").map(Boolean)).toEqual([true, false, false, false]);
  });

  test("the earliest deadline goes first, and meets what arrival order misses", () => {
    const packets = [9, 2, 1].map((deadline) => ({
      cycle: 5,
      source: 0,
      destination: 1,
      deadline,
    }));
    const missed = (sourceQueue) =>
      run({ ...ONE_ROUTER, sourceQueue, traffic: { packets } }).deadlines;
    expect(missed("unbounded")).toEqual({ packets: 3, missed: 1 });
    expect(missed("priority")).toEqual({ packets: 3, missed: 0 });
  });

  test.each([
    ["cycle,src,dst,flits,priority\n0,0,1,1,2\n0,0,2,1,7\n0,0,3,1\n", [2, 1, 3]],
    ["Priority;cycle;src;dst\n2;0;0;1\n7;0;0;2\n;0;0;3\n", [2, 1, 3]],
    ["cycle,src,dst,flits,deadline\n0,0,1,1,8\n0,0,2,1,9\n0,0,3,1,7\n", [3, 1, 2]],
    ["cycle,src,dst,flits,priority,flow\n0,0,1,1,low,a\n0,0,2,1,high,b\n0,0,3,1,7,1\n", [1, 2, 3]],
  ])("the trace %j is sent to %j", (text, order) => {
    const { hops } = traced(
      { ...ONE_ROUTER, sourceQueue: "priority", traffic: { trace: "t.csv" } },
      { readFile: () => text },
    );
    expect(column(hops, "destination")).toEqual(order);
  });
});

describe("bounded source queues", () => {
  /** While the first packet is sent, four come to a queue of two. */
  const flows = [
    [0, 0, 9],
    [1, 1, 1],
    [2, 2, 1],
    [3, 3, 1],
    [4, 0, 5],
  ].map(([start, destination, priority]) => ({
    source: 0,
    count: 1,
    flits: 8,
    start,
    destination,
    priority,
  }));
  const busy = { ...ONE_ROUTER, sourcePackets: 2 };

  test.each([
    ["priority", [0, 0, 1]],
    ["bounded", [0, 1, 0]],
  ])(
    "under %s, an urgent packet displaces the newest of the least urgent",
    (sourceQueue, order) => {
      const result = traced({ ...busy, sourceQueue, traffic: { flows } });
      expect(column(result.hops, "destination")).toEqual(order);
      expect(column(result.flows, "dropped")).toEqual([0, 0, 1, 1, 0]);
      expect(result.packets).toMatchObject({ created: 5, delivered: 3, dropped: 2, inFlight: 0 });
    },
  );

  test("listed packets and batches wait, and none is lost", () => {
    const packets = Array(20).fill({ cycle: 0, source: 0, destination: 1 });
    for (const [traffic, delivered] of [
      [{ packets }, 20],
      ["uniform:batch=20,priority=1..3", 80],
    ])
      expect(
        run({ ...busy, cycles: 900, packetFlits: 4, sourceQueue: "priority", traffic }).packets,
      ).toMatchObject({ delivered, dropped: 0 });
  });

  test("a run that is put back to a snapshot ends the same way", () => {
    const traffic = "uniform:load=0.9,priority=1..3; source=2,period=9,deadline=30";
    const { arena, plan } = prepare(
      {
        network: "mesh:k=3",
        queues: "priority",
        arbiter: "lending",
        traffic,
        warmup: 0,
        cycles: 300,
      },
      {},
    );
    const simulation = new Simulation(arena, plan);
    simulation.advance(100);
    const saved = arena.snapshot();
    simulation.advance(Infinity);
    const first = simulation.measurement();
    arena.restore(saved);
    while (!simulation.advance(7));
    expect(first.packets.dropped).toBeGreaterThan(0);
    expect(simulation.measurement()).toEqual(first);
  });
});

describe("headers", () => {
  const offBy = (value) =>
    lines(".topology crossbar:k=4", `.header port = (dest + ${value}) % 4`, "OUT port");
  const twoFlows = "uniform:priority=1..2; source=0,count=1,priority=7";

  test.each(["flow", "(priority == 7)"])(
    "a route that %s spoils faults in a run and fails its proof",
    (value) => {
      const program = offBy(value);
      expect(verify({ program, traffic: "uniform:priority=1..2" }).passed).toBe(true);
      expect(verify({ program, traffic: twoFlows }).undelivered).toBe(16);
      expect(run({ program, traffic: twoFlows }).fault).toMatchObject({
        kind: "wrong terminal",
        source: 0,
      });
      expect(verify({ program, traffic: twoFlows }, { sameAs: offBy(0) }).sameAs.same).toBe(false);
    },
  );

  test("deadlines are too many to try", () => {
    expect(
      verify({ program: offBy("4 * (priority & 1)"), traffic: "uniform:deadline=9" }).undecided,
    ).toMatch(/deadlines/);
  });

  test("a table may start at the traffic's least priority", () => {
    const program = lines(
      ".topology crossbar:k=4",
      ".table turns = 4, 8",
      ".header port = (dest + turns[priority - 1]) % 4",
      "OUT port",
    );
    expect(verify({ program, traffic: "uniform:priority=1..2" })).toMatchObject({
      passed: true,
      tried: { priorities: 2 },
    });
  });

  test("a cycle that only one flow can close has a witness with that flow", () => {
    const program = lines(
      ".topology ring:k=4",
      ".classes 2",
      ".header target = dest",
      ".header lazy = flow",
      ".const safe = channel(0, inclass == 1 || router == k - 1)",
      "CMP target, #router",
      "BEQ home",
      "CMP lazy, #0",
      "BEQ proper",
      "OUT 0",
      "proper: OUT safe",
      "home: OUT local",
    );
    expect(verify({ program }).passed).toBe(true);
    const { witness } = verify({ program, traffic: "uniform;uniform" }, { witness: true });
    expect(run(witness).status).toBe("deadlocked");
  });

  test.each(["flow", "priority"])("a program's own %s keeps its meaning", (name) => {
    const programs = [
      `.equ NAME = 2\nOUT NAME\n`,
      `.reg r\nMOV r, #NAME\nB NAME\nNAME: OUT 2\n`,
      `.macro define\n.equ NAME = 2\n.endm\ndefine\nOUT NAME\n`,
      `.header NAME = 2\nOUT NAME\n`,
    ];
    for (const text of programs) {
      const { words, diagnostics } = assemble(text.replaceAll("NAME", name));
      expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
      expect(words).toEqual(assemble(text.replaceAll("NAME", "other")).words);
    }
    expect(execute(`.const p = ${name} + 1\nOUT p\n`, { set: { [name]: 2 } }).port).toBe(3);
  });
});

describe("a queue for each flow", () => {
  const line = { network: "mesh:k=2,n=1", routingDelay: 1 };
  /** The cycles that each of two packets, created together at one terminal, takes beyond a lone packet's. */
  function delays(injection, fields = {}, priority = 0) {
    const flow = { source: 0, destination: 1, flits: 4, count: 1 };
    const latencies = (flows) =>
      column(run({ ...line, ...fields, traffic: { flows, injection } }).flows, "meanLatency");
    const [alone] = latencies([flow]);
    return latencies([flow, { ...flow, priority }]).map((latency) => latency - alone);
  }

  test("flows take turns flit by flit, unless one is more urgent or holds the link", () => {
    expect(delays("shared")).toEqual([0, 4]);
    expect(delays("separate")).toEqual([4, 3]);
    expect(delays("separate", {}, 1)).toEqual([4, 0]);
    // The second packet then follows the first in one virtual channel, so it loses two cycles to routing and allocation.
    expect(delays("separate", { holdSwitch: true })).toEqual([6, 0]);
  });

  test("a flow that is held back does not hold back another from its terminal", () => {
    const traffic =
      "source=0,destination=3,load=0.9; source=1,destination=3,load=0.9; source=0,destination=0,load=0.1";
    const light = (more) =>
      run({ network: "crossbar:k=4", routingDelay: 1, cycles: 2000, traffic: traffic + more })
        .flows[2].acceptedLoad;
    expect(light("")).toBeLessThan(0.07);
    expect(light("; injection=separate")).toBeGreaterThan(0.08);
  });

  test("going back, reprogramming and rerunning the result change nothing", () => {
    const experiment = {
      network: "mesh:k=3",
      cycles: 1500,
      traffic: "load=0.01,flits=9; transpose:load=0.1,priority=0..2; injection=separate",
      reprogram: [{ cycle: 1200, program: "mesh-yx" }],
    };
    const whole = run(experiment);
    expect(column(whole.flows, "unfinished")).toEqual([0, 0]);
    expect(run(JSON.parse(JSON.stringify(whole.experiment)))).toEqual(whole);
    const debug = new Debugger(network(() => experiment, {}));
    for (const cycle of [1300, 33, 515, Infinity]) finished(debug.goto(cycle));
    expect(debug.target.result()).toEqual(whole);
  });

  test.each([
    [{ core: "slotted" }, "only the pipelined core"],
    [{ sourceQueue: "bounded" }, "must be unbounded"],
  ])("it is refused with %j", (fields, message) => {
    expect(() => run({ ...line, ...fields, traffic: "load=0.1; injection=separate" })).toThrow(
      message,
    );
  });
});
