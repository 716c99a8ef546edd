import fc from "fast-check";
import { expect, test } from "vitest";
import { multiply } from "../../index.js";
import { Buses } from "../../studies/collinear-matrix-array/buses.js";
import { readNumbers } from "../../studies/index.js";
import { flitwork } from "../helpers.js";

const square = (n) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => i * i - 3 * j + 1));

test.each([
  [4, [], 22],
  [9, [], 90],
  [16, [], 228],
  [4, [3, 7], 26],
  [9, [1, 5, 6, 20], 98],
  [16, [2, 9, 30], 234],
])("n = %i with faults at %j ends at tick %i", (n, faulty, lastProductTick) => {
  expect(multiply(square(n), square(n), { faulty })).toMatchObject({
    firstTick: 1 - n,
    lastProductTick,
    multiplications: n ** 3,
    collisions: 0,
    wrongEntries: 0,
  });
});

test("matrices of any shape are multiplied round any faults", () => {
  const sized = (item, length) => fc.array(item, { minLength: length, maxLength: length });
  const matrix = (rows, columns) =>
    sized(
      sized(
        fc.integer({ min: -999, max: 999 }).map((x) => x / 10),
        columns,
      ),
      rows,
    );
  const pairs = sized(fc.integer({ min: 1, max: 10 }), 3).chain(([m, k, p]) =>
    fc.tuple(matrix(m, k), matrix(k, p)),
  );
  const property = fc.property(
    pairs,
    fc.array(fc.integer({ min: 1, max: 70 })),
    ([a, b], faulty) => {
      const product = a.map((row) =>
        b[0].map((_, j) => row.reduce((sum, x, k) => sum + x * b[k][j], 0)),
      );
      expect(multiply(a, b, { faulty })).toMatchObject({ product, wrongEntries: 0, collisions: 0 });
    },
  );
  fc.assert(property, { numRuns: 30, seed: 1 });
});

test("a faulty element does no work, and without retiming the product is wrong", () => {
  const busy = new Set();
  const onTick = ({ steps }) => steps.forEach(({ position }) => busy.add(position));
  multiply(square(4), square(4), { faulty: [3, 7], onTick });
  expect([...busy]).toEqual([1, 2, 4, 5, 6, 8, 9, 10]);
  expect(
    multiply(square(4), square(4), { faulty: [3, 7], retiming: false }).wrongEntries,
  ).toBeGreaterThan(0);
});

test("two values in one slot are counted", () => {
  const buses = new Buses(1, 3);
  buses.put(0, 0, 7);
  buses.shift();
  buses.put(0, 0, 8);
  buses.put(0, 1, 9);
  expect(buses.collisions).toBe(1);
});

test("whole numbers that pass 2^53 are said to be rounded", () => {
  expect([2 ** 26, 2 ** 27 + 1].map((x) => multiply([[x]], [[x]]).rounded)).toEqual([false, true]);
});

test("shapes that do not fit, and a line with too few good elements, are refused", () => {
  expect(() => multiply([[1, 2]], [[1, 2]])).toThrow("1×2 and the second 1×2");
  expect(() => multiply([[1], [2, 3]], [[1]])).toThrow("a[1]: found 2 columns");
  expect(() => multiply([[NaN]], [[1]])).toThrow("a[0][0]");
  expect(() => multiply([[1]], [[1]], { elements: 8, faulty: [2] })).toThrow("7 good elements");
  expect(() => multiply([[1]], [[1]], { elements: 9, faulty: [10] })).toThrow("1 to 9");
});

const read = (text) => readNumbers("m.csv", { readFile: () => text });

test.each([
  "1.5,-2\n3,4",
  "\uFEFFMy matrix\r\n\r\nx;y\r\n1,5;−2\r\n3;4\r\n",
  ",0,1\n0,1.5,-2\n1,3,4\n",
  '"","V1","V2"\n"1",1.5,-2\n"2",3,4\n',
  '"V1" "V2"\n"1" 1.5 -2\n"2" 3 4\n',
  "name\tx\ty\tTotal\np\t1.5\t-2\t-0.5\nq\t3\t4\t7\nTotal\t4.5\t2\t6.5",
  ",,\n,1.5,-2,\n,3,4,\n",
  "[[ 1.5 -2. ]\n [ 3.   4. ]]",
  "x,y,remark\n1.5,-2,checked\n3,4,",
  "[[1.5,-2],[3,4]]",
  "[1.5 -2; 3 4]",
  "# weights\n[[1.5\n  -2]\n [3\n  4]]\n",
  ",a,b\n10,1.5,-2\n20,3,4\n",
  ",x2,x1\nr2,1.5,-2\nr1,3,4\n",
  ",1,0\n1,4,3\n0,-2,1.5\n",
  "q,p,name\n-2,1.5,p\n4,3,q\n",
])("%j is read as a matrix", (text) => {
  expect(read(text)).toEqual([
    [1.5, -2],
    [3, 4],
  ]);
});

test.each([
  ["1,2\n3\n", "m.csv:2: found 1 number, but every row needs 2"],
  ["NaN,NaN\n3,4\n", 'm.csv:1: found "NaN" in column 1'],
  ["1/2,1/3\n3,4\n", 'm.csv:1: found "1/2" in column 1'],
  ["1.250;2\n", "thousands"],
  ["%%MatrixMarket matrix\n2 2 1\n1 1 5", "Matrix Market"],
  ["", "no numbers"],
])("%j is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("an empty corner marks labels only if there are labels below it", () => {
  expect([",x\n0,5\n1,6\n", ",1\n3,4\n"].map((text) => read(text).join(" "))).toEqual([
    "5 6",
    "0,1 3,4",
  ]);
});

test("the command shows the ticks asked for, and the product", () => {
  const { status, stdout } = flitwork(
    "multiply examples/matrix-a.csv examples/matrix-b.csv --faulty 3,7 --ticks 1",
  );
  expect(status).toBe(0);
  expect(stdout.match(/^Tick -?\d+/gm)).toEqual(["Tick 1"]);
  expect(stdout).toMatch(/element 2 +load +c\[1,2\] \+= a\[1,1\] × b\[1,2\] +2 × 2/);
  expect(stdout).toContain(" 2   7\n21  -3\n");
});
