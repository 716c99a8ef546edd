import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitrated } from "../../router/allocators/arbitrated.js";
import { ALLOCATORS } from "../../router/index.js";
import { Arena, RandomStreams } from "../../support/index.js";
import { PLAIN_ALLOCATORS, plainSwitch } from "./plain-allocators.js";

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
  ["separable-matrix", 1],
  ["separable-output-first-matrix", 1],
  ["loa", 1],
  ["wavefront", 4],
  ["rr-wavefront", 4],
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

test("max-size lets the inputs choose first by turns, and each prefers its lowest output", () => {
  const allocate = crossbar("max-size", 1);
  expect([0, 1, 2, 3, 4].flatMap(() => allocate([0, 4, 8, 12]))).toEqual([0, 4, 8, 12, 0]);
  expect([allocate([3, 1, 2]), allocate([2, 3, 1])]).toEqual([[1], [1]]);
});

test.each(Object.keys(PLAIN_ALLOCATORS))(
  "fuzz: cycle after cycle, %s grants what its plain statement does",
  (name) => {
    // Two routers, of 2×3 and 4×3 ports, with 3 lanes at each input.
    const [rows, firstInput, columns] = [[2, 4], [0, 2], 3];
    const lanes = Array.from({ length: 18 }, (_, lane) => {
      const input = Math.floor(lane / 3);
      const router = Number(input >= 2);
      return { lane, input, router, row: input - firstInput[router] };
    });
    const bids = fc.uniqueArray(fc.tuple(fc.nat(17), fc.nat(columns - 1), fc.boolean()), {
      selector: ([lane]) => lane,
      maxLength: 18,
      size: "max",
    });
    const cycles = fc.array(bids, { minLength: 8, maxLength: 8 });
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 3 }),
        fc.boolean(),
        cycles,
        (iterations, speculates, cycles) => {
          const requests = { items: new Int32Array(19), length: 0 };
          const [outputOf, isSpeculative] = [new Int32Array(18), new Uint8Array(18)];
          const { steps } = ALLOCATORS[name].forSwitch({
            arena: new Arena(),
            requests,
            inputOf: Int32Array.from(lanes, ({ input }) => input),
            outputOf,
            inputs: 6,
            outputs: 2 * columns,
            iterations,
            isSpeculative: speculates ? isSpeculative : undefined,
            matrix: {
              routers: 2,
              rows: (router) => rows[router],
              columns: () => columns,
              router: (lane) => lanes[lane].router,
              row: (lane) => lanes[lane].row,
              column: (lane) => outputOf[lane] % columns,
            },
          });
          const plain = rows.map((rows) => plainSwitch(name, { rows, columns, iterations }));
          for (const cycle of cycles) {
            const asked = cycle.map(([lane, column, mayLose]) => {
              outputOf[lane] = lanes[lane].router * columns + column;
              isSpeculative[lane] = Number(mayLose);
              return { ...lanes[lane], column, isSpeculative: speculates && mayLose };
            });
            requests.items.set(asked.map(({ lane }) => lane));
            requests.length = asked.length;
            for (const step of steps) step();
            const granted = plain.flatMap((allocate, at) =>
              allocate(asked.filter(({ router }) => router === at)).map(({ lane }) => lane),
            );
            expect(requests.items.slice(0, requests.length).sort()).toEqual(
              Int32Array.from(granted).sort(),
            );
          }
        },
      ),
      { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 5) },
    );
  },
);

test("PIM shares an output evenly among the inputs that all ask for it", () => {
  const allocate = crossbar("pim", 1);
  const winners = Array.from({ length: 400 }, () => allocate([0, 4, 8, 12])[0]);
  // Each expects 100, with a standard deviation of 8.7.
  for (const request of [0, 4, 8, 12])
    expect(Math.abs(winners.filter((winner) => winner === request).length - 100)).toBeLessThan(35);
});

test("with an arbiter at the outputs, an input takes turns among its outputs before its lanes", () => {
  const requests = { items: new Int32Array(3), length: 0 };
  const outputOf = Int32Array.of(1, 0, 2);
  const { steps } = arbitrated(
    "separable",
    { arena: new Arena(), requests, inputOf: new Int32Array(3), outputOf, inputs: 1, outputs: 3 },
    {
      arbiter: { rank: () => 0 },
      requesterOf: (lane) => lane,
      resourceOf: (lane) => outputOf[lane],
    },
  );
  const outputs = Array.from({ length: 5 }, () => {
    requests.items.set([0, 1, 2]);
    requests.length = 3;
    for (const step of steps) step();
    return outputOf[requests.items[0]];
  });
  expect(outputs).toEqual([0, 1, 2, 0, 1]);
});
