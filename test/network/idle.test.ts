import fc from "fast-check";
import { expect, test } from "vitest";
import { startRun } from "../../index.js";
import { WakeTimers } from "../../network/terminals/wake-timers.js";
import { Arena } from "../../support/index.js";
import { packets } from "../helpers.js";

test("fuzz: a terminal that sets its alarm again whenever it rings early wakes in its cycle", () => {
  const gaps = fc.array(
    fc.oneof(fc.integer({ min: 1, max: 1200 }), fc.integer({ min: 1, max: 1e6 })),
  );
  fc.assert(
    fc.property(fc.array(gaps, { minLength: 1, maxLength: 20 }), (byTerminal) => {
      const timers = new WakeTimers(new Arena(), byTerminal.length);
      const wanted = byTerminal.map((each) =>
        each.map((_, at) => each.slice(0, at + 1).reduce((a, b) => a + b)),
      );
      const woken = wanted.map(() => []);
      const onTimer = (terminal, now) => {
        const next = () => wanted[terminal].at(woken[terminal].length);
        if (next() <= now) woken[terminal].push(now);
        if (next()) timers.set(terminal, now, next());
      };
      wanted.forEach((_, terminal) => onTimer(terminal, 0));
      for (let now = timers.next(1); now < 2e9; now = timers.next(now + 1))
        timers.fire(now, onTimer);
      expect(woken).toEqual(wanted);
    }),
  );
});

test.each([
  // Between neighbours: two routers of five cycles, two more cycles, and three flits behind the head.
  ["pipelined", { routingDelay: 1 }, 15],
  // One cycle for each of the two routers, and the three flits.
  ["slotted", {}, 5],
])("on the %s core, a billion idle cycles are skipped", (core, settings, latency) => {
  const rows = [3, 70_000, 70_500, 999_000_001].map((cycle) => [cycle, 5, 6, 4]);
  const run = startRun({ network: "mesh:k=4", core, ...settings, traffic: packets(...rows) });
  expect(run.advance(10_000)).toBe(true);
  expect(run.finish()).toMatchObject({
    cycles: 999_000_001 + latency + 1,
    latency: { min: latency, max: latency },
  });
});

test("a few cycles at a time, an idle run still stops where it is asked to", () => {
  const run = startRun({ network: "mesh:k=4", traffic: packets([900, 5, 6, 4]) });
  for (const cycle of [7, 14, 21]) {
    run.advance(7);
    expect(run.cycle).toBe(cycle);
  }
});
