import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { study } from "../../index.js";
import { byReference, check, inPaper } from "../../studies/study.js";
import { ROOT } from "../helpers.js";
import { missesOf, regressions, unrecordable } from "./misses.js";

const figure = (measured, changes = {}) =>
  check("figure", {
    expected: 10,
    measured,
    tolerance: 1,
    origin: inPaper("Table 1"),
    cause: "A misprint.",
    ...changes,
  });

test("a known miss may stay or shrink, but not grow on either side, nor lose its figure", () => {
  const known = missesOf([figure(13)]);
  expect(known).toEqual({ figure: 3 });
  const after = (measured) => regressions([figure(measured)], known);
  expect([13, 13 + 1e-12, 12, 10, 7].flatMap(after)).toEqual([]);
  expect([13.01, 6, Infinity, NaN].flatMap(after)).toEqual([
    '"figure" has grown from 3 to 3.01',
    '"figure" has grown from 3 to 4',
    '"figure" has grown from 3 to no figure',
    '"figure" has grown from 3 to no figure',
  ]);
});

test("a miss that is not in the record is new, though it has a cause", () => {
  expect(regressions([figure(12)], { another: 5 })).toEqual(['"figure" is a new miss']);
  expect(regressions([figure(12)])).toHaveLength(1);
});

test("a lead that is too small grows as a miss when it gets smaller", () => {
  const lead = (measured) => [figure(measured, { relation: "above" })];
  const known = missesOf(lead(10.5));
  expect([10.8, 10.2].map((each) => regressions(lead(each), known).length)).toEqual([0, 1]);
});

test("a run with no figure, which is null in JSON, is recorded as that", () => {
  const checks = JSON.parse(JSON.stringify([figure(Infinity)]));
  expect(missesOf(checks)).toEqual({ figure: null });
  expect(regressions([...checks], { figure: null })).toEqual([]);
  expect(regressions([figure(500)], { figure: null })).toEqual([]);
});

test("only a miss of the paper, with a cause and a name of its own, can be recorded", () => {
  expect(unrecordable([figure(12), figure(10, { origin: byReference("closed form") })])).toEqual(
    [],
  );
  expect([
    ...unrecordable([figure(12, { cause: undefined })]),
    ...unrecordable([figure(12, { origin: byReference("closed form") })]),
    ...unrecordable([figure(12), figure(13)]),
  ]).toEqual([
    '"figure" misses and gives no cause',
    '"figure" misses its reference',
    'two misses have the name "figure"',
  ]);
});

test("the record has a real study's misses", () => {
  const record = JSON.parse(readFileSync(join(ROOT, "test/studies/known-misses.json"), "utf8"));
  const { name, checks } = study("layered-network-testing");
  // The paper's plan leaves 5 of its 30 shorts on one path.
  expect(record[name]).toEqual({ "Published plan: shorts detected": 5 });
  expect(missesOf(checks)).toEqual(record[name]);
});
