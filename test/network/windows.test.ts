import { describe, expect, test } from "vitest";
import { parseExperiment, run } from "../../index.js";
import { sum } from "../../support/index.js";

const network = "crossbar:k=2";
const ONE_WAY = [
  [0, 1],
  [0, 0],
];

describe("each terminal's figures", () => {
  test("two packets for one terminal are counted at both ends, and one waits a cycle", () => {
    const packets = [0, 1].map((source) => ({ cycle: 0, source, destination: 1 }));
    const { details, windows } = run(
      { network, core: "slotted", traffic: { packets }, cycles: 10, windowCycles: 5 },
      { details: true },
    );
    expect(details.terminals).toEqual({
      sent: [0.1, 0.1],
      received: [0, 0.2],
      latency: [null, 1.5],
      networkLatency: [null, 1.5],
    });
    expect(windows.map(({ cycle, received }) => [cycle, ...received])).toEqual([
      [0, 0, 0.4],
      [5, 0, 0],
    ]);
    expect(windows[0].queues.toSorted()).toEqual([0.2, 0.4]);
  });

  test.each(["pipelined", "slotted"])("on the %s core, they add up to the run's", (core) => {
    const experiment = { network: "mesh:k=3", core, load: 0.2, warmup: 500, cycles: 2000 };
    const plain = run(experiment);
    const { details, windows, ...rest } = run(
      { ...experiment, windowCycles: 500 },
      { details: true },
    );
    expect({ ...rest, experiment: plain.experiment }).toEqual(plain);
    expect(sum(details.terminals.sent) / 9).toBeCloseTo(plain.acceptedLoad, 2);
    expect(sum(details.terminals.latency) / 9 / plain.meanLatency).toBeCloseTo(1, 1);
    const inWindows = sum(windows.slice(1).map(({ received }) => received[4])) / 4;
    expect(inWindows).toBeCloseTo(details.terminals.received[4], 5);
    expect(Math.min(...windows.map(({ queues }) => sum(queues)))).toBeGreaterThan(1);
  });

  test("mean queues obey Little's law", () => {
    const given = { network: "omega:n=3", core: "slotted", load: 0.5, warmup: 0, cycles: 4000 };
    const { windows, latency, acceptedLoad } = run({ ...given, windowCycles: 4000 });
    expect(sum(windows[0].queues) / (8 * acceptedLoad * latency.network)).toBeCloseTo(1, 2);
  });
});

describe("traffic on a schedule", () => {
  const schedule = [
    { rates: ONE_WAY },
    { cycle: 1000, load: 0 },
    {
      cycle: 2000,
      rates: [
        [0.1, 0.2],
        [0.4, 0],
      ],
    },
    { cycle: 12_000, pattern: "hot-spot:terminal=1,fraction=1", load: 0.25 },
  ];

  test("each phase has its own rates, from its own cycle", () => {
    const given = { network, core: "slotted", warmup: 0, cycles: 16_000, windowCycles: 1000 };
    const { windows, offeredLoad } = run({ ...given, traffic: { schedule } });
    const mean = (from, to, field) =>
      [0, 1].map((at) => sum(windows.slice(from, to).map((each) => each[field][at])) / (to - from));
    const about = (values) => values.map((value) => expect.closeTo(value, 1.4));
    expect(mean(0, 1, "received")).toEqual([0, 0.999]);
    expect(mean(1, 2, "received")).toEqual([0, 0.001]);
    expect(mean(2, 12, "sent")).toEqual(about([0.3, 0.4]));
    expect(mean(2, 12, "received")).toEqual(about([0.5, 0.2]));
    expect(mean(12, 16, "received")).toEqual(about([0, 0.5]));
    expect(offeredLoad).toBeCloseTo((0.5 + 10 * 0.35 + 4 * 0.25) / 16, 9);
  });

  test("rates may be in a file beside the experiment, and the result embeds them", () => {
    const text = `network: ${network}\ncycles: 50\ntraffic:\n  schedule:\n    - rates: one-way.csv\n`;
    const files = { "runs/one-way.csv": "0,0.1\n0,0\n" };
    const result = run(parseExperiment(text, "runs/a.yaml"), { readFile: (path) => files[path] });
    expect(result.experiment.traffic.schedule[0].rates).toEqual([
      [0, 0.1],
      [0, 0],
    ]);
    expect(run(result.experiment)).toEqual(result);
  });

  test.each([
    [[{ cycle: 5, load: 0.1 }], /first phase starts at 0/],
    [[{ load: 0.1 }, { load: 0.2 }], /schedule\[1\].cycle.*above 0/],
    [[{ pattern: "uniform" }], /needs rates, or a load/],
    [[{ rates: ONE_WAY, load: 0.1 }], /leave this out/],
    [
      [
        {
          rates: [
            [0.6, 0.6],
            [0, 0],
          ],
        },
      ],
      /schedule\[0\].rates.*terminal 0 adds up to 1.2/,
    ],
    [[{ rates: [[0.1, 0.1], [0]] }], /schedule\[0\].rates\[1\].*1 weight/],
    [[{ pattern: "unifrom", load: 0.1 }], /schedule\[0\].pattern.*did you mean "uniform"/],
  ])("%j is refused", (phases, message) => {
    expect(() => run({ network, traffic: { schedule: phases } })).toThrow(message);
  });

  test("it has no load besides its own", () => {
    expect(() => run({ network, traffic: { schedule }, load: 0.1 })).toThrow(/makes its own load/);
  });
});

test.each([
  [{ windowCycles: 20_000 }, /ends at cycle 11,000/],
  [{ windowCycles: 1, cycles: 1e7 }, /more windows than a result can hold/],
])("%j is refused", (given, message) => {
  expect(() => run({ network, ...given })).toThrow(message);
});
