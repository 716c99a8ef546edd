import fc from "fast-check";
import { expect, test } from "vitest";
import { Arena, RandomStreams, Wheel, relativeTo } from "../../support/index.js";

test("fuzz: a wheel gives each item back in its cycle, near or far, few or many", () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.integer({ min: 1, max: 20 }), fc.nat(300), fc.boolean()), {
        maxLength: 30,
      }),
      (additions) => {
        const wheel = new Wheel(3);
        const due = Array.from({ length: 51 }, () => []);
        for (let now = 0; now <= 50; now++) {
          const end = wheel.take(now);
          expect([...wheel.items.subarray(wheel.start, end)].sort()).toEqual(due[now].sort());
          const [delay, count, together] = additions[now] ?? [0, 0];
          const items = Int32Array.from({ length: count }, (_, at) => 1000 * now + at);
          if (together) wheel.addAll(now, delay, items, count);
          else for (const item of items) wheel.add(now, delay, item);
          due[now + delay].push(...items);
        }
        expect(wheel.isEmpty()).toBe(true);
      },
    ),
    { numRuns: 30 },
  );
});

test("neighbouring random streams are uniform and independent", () => {
  const streams = new RandomStreams(new Arena(), 1, "arrival", 2);
  const cells = Array(64).fill(0);
  for (let draw = 0; draw < 64_000; draw++) cells[8 * streams.below(0, 8) + streams.below(1, 8)]++;
  // The 99.9th percentile of chi-squared with 63 degrees of freedom.
  expect(cells.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(103.4);
});

test.each([
  ["a/b.rasm", "c.rasm", "a/c.rasm"],
  ["a/b.rasm", "../../c.rasm", "../c.rasm"],
  ["/a/b.rasm", "./x/../c.rasm", "/a/c.rasm"],
  ["a\\b.rasm", "x\\c.rasm", "a/x/c.rasm"],
  ["a/b.rasm", "/c.rasm", "/c.rasm"],
])("in %s, the path %s means %s", (from, path, meant) => {
  expect(relativeTo(from, path)).toBe(meant);
});
