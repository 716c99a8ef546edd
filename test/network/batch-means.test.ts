import { expect, test } from "vitest";
import { MeasuredWindow } from "../../network/index.js";
import { countQueues, judgeTrend } from "../../network/measurement/backlog.js";
import { BatchMeans } from "../../network/measurement/batch-means.js";
import {
  interval95,
  lagOneCorrelation,
  skewedInterval95,
  sampleSkewness,
} from "../../network/measurement/statistics.js";
import { Arena, RandomStreams, upTo } from "../../support/index.js";

const draws = (seed) => {
  const streams = new RandomStreams(new Arena(), seed, "setup", 1);
  return () => streams.fraction(0);
};

function batchesOf(values) {
  const arena = new Arena();
  const batches = new BatchMeans(arena, new MeasuredWindow(arena, 0, values.length, false));
  values.forEach((value, cycle) => batches.add(cycle, value));
  return batches;
}

test("the correlation of 1, 2, 3, 4 is 1.25 ÷ 5, and that of equal values is 0", () => {
  expect(lagOneCorrelation([1, 2, 3, 4])).toBeCloseTo(0.25, 12);
  expect(lagOneCorrelation([7, 7, 7])).toBe(0);
});

test("the skewness of 0, 0, 3 is √3, and that of symmetric values is 0", () => {
  expect(sampleSkewness([0, 0, 3])).toBeCloseTo(Math.sqrt(3), 12);
  expect([sampleSkewness([1, 2, 3]), sampleSkewness([7, 7, 7])]).toEqual([0, 0]);
});

test("skewness widens an interval, whichever way it leans, and none leaves Student's", () => {
  const values = upTo(32);
  expect(skewedInterval95(values, 0)).toBeCloseTo(interval95(values), 4);
  // To the first order, the longer side gains skewness × (2t² + 1) ÷ 6√n standard errors.
  const gain = (0.1 * (2 * 2.04 ** 2 + 1)) / (6 * Math.sqrt(32)) / 2.04;
  expect(skewedInterval95(values, 0.1) / interval95(values)).toBeCloseTo(1 + gain, 3);
  expect(skewedInterval95(values, -0.1)).toBe(skewedInterval95(values, 0.1));
});

test("intervals hold the mean wait of an M/D/1 queue at 80% load, which is 2 services", () => {
  const held = upTo(200).filter((seed) => {
    const draw = draws(seed);
    let wait = 2;
    const waits = upTo(4000).map(() => (wait = Math.max(0, wait + 1 + Math.log(draw()) / 0.8)));
    const { mean, interval95 } = batchesOf(waits).analyse();
    return Math.abs(mean - 2) <= interval95;
  });
  expect(held.length).toBeGreaterThanOrEqual(190);
});

test("the intervals of independent values are about Student's", () => {
  const draw = draws(1);
  const widths = upTo(50).map(() => batchesOf(upTo(1600).map(draw)).interval95());
  // A uniform draw has a variance of 1/12.
  const ratio = widths.reduce((a, b) => a + b) / 50 / (1.96 * Math.sqrt(1 / 12 / 1600));
  expect(ratio).toBeGreaterThan(1);
  expect(ratio).toBeLessThan(1.25);
});

test.each([
  ["a start that dies away", (at) => 3 * Math.exp(-at / 100), true],
  ["noise alone", () => 0, false],
  ["a rise that never ends", (at) => at / 100, false],
])("MSER on %s", (_, shape, expected) => {
  const draw = draws(1);
  expect(batchesOf(upTo(1600).map((at) => shape(at) + draw())).beginsInTransient()).toBe(expected);
});

/** Of queues that start empty, and that each get this many packets for each one that they can serve. */
function trendAt(load, queues, seed) {
  const draw = draws(seed);
  const lengths = new Int32Array(queues);
  const backlogs = upTo(33).map(() => {
    for (let step = 0; step < 100; step++)
      for (let at = 0; at < queues; at++)
        lengths[at] = Math.max(0, lengths[at] + Number(draw() < load / 2) - Number(draw() < 0.5));
    const waitingSince = lengths.map((length) => -length);
    return { backlog: lengths.reduce((a, b) => a + b), queues: countQueues(waitingSince, 0) };
  });
  return judgeTrend(backlogs, 1);
}

test.each([1, 200])("%d queues are never growing below saturation, and are above it", (queues) => {
  for (const seed of upTo(5)) {
    expect(trendAt(0.7, queues, seed)).toBe("level");
    expect(trendAt(0.995, queues, seed)).not.toBe("growing");
    expect(trendAt(1.3, queues, seed)).toBe("growing");
  }
});
