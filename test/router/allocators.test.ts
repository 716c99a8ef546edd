import fc from "fast-check";
import { expect, test } from "vitest";
import { ALLOCATORS } from "../../router/index.js";
import { Arena, RandomStreams } from "../../support/index.js";

/** A 4×4 switch, whose request r is from input r / 4 for output r % 4. */
function crossbar(name, iterations, isSpeculative) {
  const all = Int32Array.from({ length: 16 }, (_, request) => request);
  const requests = { items: new Int32Array(16), length: 0 };
  const options = {
    arena: new Arena(),
    requests,
    inputOf: all.map((r) => r >> 2),
    outputOf: all.map((r) => r & 3),
    inputs: 4,
    outputs: 4,
    iterations,
    isSpeculative,
    matrix: {
      routers: 1,
      rows: () => 4,
      columns: () => 4,
      router: () => 0,
      row: (r) => r >> 2,
      column: (r) => r & 3,
    },
    streams: (count) => new RandomStreams(new Arena(), 1, "switch", count),
  };
  const { steps } = ALLOCATORS[name].forSwitch(options);
  return (asked = [...all]) => {
    requests.items.set(asked);
    requests.length = asked.length;
    for (const step of steps) step();
    return [...requests.items.subarray(0, requests.length)].sort((a, b) => a - b);
  };
}

test("under full load, iSLIP's pointers spread out until every port is matched, as McKeown shows", () => {
  const allocate = crossbar("islip", 1);
  expect([0, 1, 2, 3, 4].map(() => allocate().length)).toEqual([1, 2, 3, 4, 4]);
});

test.each([
  ["separable", 1],
  ["islip", 1],
  ["islip", 4],
  ["separable-output-first", 1],
  ["pim", 4],
  ["loa", 1],
  ["wavefront", 4],
  ["max-size", 4],
])(
  "fuzz: %s with %d iterations grants a matching, in whatever order it is asked",
  (name, iterations) => {
    fc.assert(
      fc.property(fc.array(fc.uniqueArray(fc.nat(15), { minLength: 1 })), (rounds) => {
        const [allocate, twin] = [crossbar(name, iterations), crossbar(name, iterations)];
        for (const asked of rounds) {
          const granted = allocate(asked);
          const clashes = (request) =>
            granted.filter((other) => other >> 2 === request >> 2 || (other & 3) === (request & 3))
              .length;
          expect(granted).toEqual(twin(asked.toReversed()));
          expect(
            granted.length > 0 &&
              granted.every((request) => asked.includes(request) && clashes(request) === 1),
          ).toBe(true);
          // As many iterations as ports leave no request that could still be granted.
          if (iterations === 4) expect(asked.every((request) => clashes(request) > 0)).toBe(true);
        }
      }),
    );
  },
);

test("a wavefront grants a whole diagonal, and the next one the next time", () => {
  const allocate = crossbar("wavefront", 1);
  expect([allocate(), allocate()]).toEqual([
    [0, 7, 10, 13],
    [1, 4, 11, 14],
  ]);
});

test("the lonely-output allocator sends an input to the output that no other wants", () => {
  expect(crossbar("loa", 1)([0, 1, 4])).toEqual([1, 4]);
  expect(crossbar("separable", 1)([0, 1, 4])).toEqual([0]);
});

test.each(["separable", "separable-output-first", "select", "wavefront"])(
  "%s puts speculative requests last",
  (name) => {
    const isSpeculative = Uint8Array.from({ length: 16 }, (_, request) => request === 0);
    expect(crossbar(name, 1, isSpeculative)([0, 4])).toEqual([4]);
    expect(crossbar(name, 1, isSpeculative)([0, 1])).toEqual([1]);
  },
);

test("fuzz: max-size grants as many as a search of every matching finds", () => {
  const most = ([first, ...rest]) =>
    first === undefined
      ? 0
      : Math.max(
          most(rest),
          1 +
            most(rest.filter((other) => other >> 2 !== first >> 2 && (other & 3) !== (first & 3))),
        );
  const allocate = crossbar("max-size", 1);
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(15)), (asked) => {
      expect(allocate(asked).length).toBe(most(asked));
    }),
  );
});
