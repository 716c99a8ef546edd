import { expect, test } from "vitest";
import { run } from "../../index.js";
import { createPattern, createShares } from "../../network/index.js";
import { createTopology } from "../../topology/index.js";

const ring = (terminals) => createTopology(`crossbar:k=${terminals}`);
const upTo = (length) => [...Array(length).keys()];
const destinations = (pattern, terminals, seed = 1) =>
  upTo(terminals).map((source) => createPattern({ pattern }, ring(terminals), seed)(source, 0.5));

test("a derangement of 4 is any of the nine", () => {
  const found = new Set(upTo(100).map((seed) => destinations("derangement", 4, seed).join("")));
  expect([...found].sort().join(" ")).toBe("1032 1230 1302 2031 2301 2310 3012 3201 3210");
});

test("opposite goes half way round", () => {
  expect(destinations("opposite", 6)).toEqual([3, 4, 5, 0, 1, 2]);
  expect(destinations("opposite", 5)).toEqual([2, 3, 4, 0, 1]);
});

test.each([
  [{ pattern: "horizontal" }, 0, [4, 4, 0, 0, 4]],
  [{ pattern: "horizontal" }, 4, [4, 0, 0, 4, 4]],
  [{ pattern: "reserved-pair" }, 0, [0, 0, 0, 0, 12]],
  [{ pattern: "reserved-pair", terminals: [3, 1] }, 3, [0, 12, 0, 0, 0]],
  [{ pattern: "reserved-pair", terminals: [3, 1] }, 2, [3, 0, 3, 3, 3]],
])("%j from %i divides 12 packets as %j", (spec, source, counts) => {
  const [pattern, shares] = [createPattern(spec, ring(5), 1), createShares(spec, ring(5), 1)];
  const drawn = upTo(12).map((at) => pattern(source, (at + 0.5) / 12));
  expect(upTo(5).map((to) => drawn.filter((each) => each === to).length)).toEqual(counts);
  expect(upTo(5).map((to) => 12 * shares(source, to))).toEqual(counts);
});

test.each([
  { traffic: "consecutive", load: 0.3 },
  { traffic: "consecutive:size=1,size=2", load: 0.3 },
  { traffic: { schedule: [{ pattern: "consecutive", load: 0.3 }] } },
  { traffic: { flows: [{ pattern: "consecutive", load: 0.3 }] } },
])("with %j, each source visits the terminals in turn", (given) => {
  const sent = upTo(7).map(() => []);
  const hops = { write: (row) => sent[row.source].push(row.destination) };
  run({ network: "crossbar:k=7", core: "slotted", warmup: 0, cycles: 100, ...given }, { hops });
  for (const each of sent) {
    expect(each.length).toBeGreaterThan(7);
    expect(each).toEqual(each.map((_, at) => (each[0] + at) % 7));
  }
  expect(new Set(sent.map(([first]) => first)).size).toBeGreaterThan(2);
});

test.each([
  ["crossbar:k=4", "opposite:terminal=1", /only hot-spot, background, .* and reserved-pair /],
  ["crossbar:k=4", "reserved-pair:terminal=1", /takes two: the source/],
  ["crossbar:k=4", "reserved-pair:terminal=1,terminal=4", /no terminal 4/],
])("%s refuses %s", (network, traffic, message) => {
  expect(() => run({ network, traffic })).toThrow(message);
});
