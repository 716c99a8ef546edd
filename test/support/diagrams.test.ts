import fc from "fast-check";
import { expect, test } from "vitest";
import { Diagrams, EMPTY, Intractable, sum, upTo } from "../../support/index.js";

const VARIABLES = 5;
const POINTS = Int32Array.from(upTo(2 ** VARIABLES));
const CODE = upTo(VARIABLES).map((variable) => ({ variable, values: POINTS, bit: variable }));
const anyTable = (most) =>
  fc.array(fc.nat(most), { minLength: POINTS.length, maxLength: POINTS.length });

/** Makes diagrams from tables of their values. Equal functions must have equal numbers. */
function tables() {
  const sets = Object.assign(new Diagrams(), { variables: VARIABLES });
  const of = (table) =>
    table.reduce(
      (all, value, at) => sets.plus(all, sets.scaled(sets.setOf(Int32Array.of(at), CODE), value)),
      EMPTY,
    );
  return { sets, of };
}

test("fuzz: operations on sets agree with those on their tables", () => {
  const { sets, of } = tables();
  const isKept = Uint8Array.of(1, 0, 1, 0, 0);
  fc.assert(
    fc.property(anyTable(1), anyTable(1), fc.nat(31), (first, b, mask) => {
      // Thinning the first makes it likely to miss the second, or to lie within it.
      const a = first.map((value, at) => (at & mask ? 0 : value));
      const both = (operation) => of(a.map((value, at) => Number(operation(value, b[at]))));
      expect(sets.and(of(a), of(b))).toBe(both((x, y) => x & y));
      expect(sets.or(of(a), of(b))).toBe(both((x, y) => x | y));
      expect(sets.xor(of(a), of(b))).toBe(both((x, y) => x ^ y));
      expect(sets.without(of(a), of(b))).toBe(both((x, y) => x > y));
      expect(sets.meets(of(a), of(b))).toBe(a.some((value, at) => value && b[at]));
      expect(sets.isWithin(of(a), of(b))).toBe(a.every((value, at) => value <= b[at]));
      const shadow = a.map((_, at) =>
        Number(a.some((value, other) => value && (at & 5) === (other & 5))),
      );
      if (of(a) !== EMPTY)
        expect(sets.and(sets.given(of(b), of(a)), of(a))).toBe(both((x, y) => x & y));
      expect(sets.project(of(a), isKept)).toBe(of(shadow));
    }),
  );
});

test("fuzz: so do those on numbers", () => {
  const { sets, of } = tables();
  fc.assert(
    fc.property(anyTable(4), anyTable(4), (a, b) => {
      const both = (operation) => of(a.map((value, at) => operation(value, b[at])));
      expect(sets.plus(of(a), of(b))).toBe(both((x, y) => x + y));
      expect(sets.and(of(a), of(b))).toBe(both((x, y) => x * y));
      expect(sets.max(of(a), of(b))).toBe(both(Math.max));
      expect(sets.total(of(a))).toBe(sum(a));
      expect(new Set(sets.valuesOf(of(a)))).toEqual(new Set(a.filter(Boolean)));
    }),
  );
});

test("work past the limit is refused, unless the limit is then raised", () => {
  const { sets } = tables();
  Object.assign(sets, { steps: 0, limit: 10, onLimit: () => (sets.limit = 20) });
  sets.spend(15);
  expect(() => sets.spend(6)).toThrow(Intractable);
});
