/** The checks that need no network: the matrix's invariants, its likeness to a sorted list, and the patent's examples. */
import {
  MATRIX_POLICIES,
  type MatrixPolicy,
  PriorityMatrix,
  matrixWords,
} from "../../router/index.js";
import { sum, upTo } from "../../support/index.js";
import { listPermutations } from "../routes.js";
import { type Check, type Findings, byReference, check, claim, inPaper } from "../study.js";

/** Inputs, highest first. */
type Order = readonly number[];

export const INPUTS = 6;
export function matrixIn(order: Order): PriorityMatrix {
  const { length } = order;
  const matrix = new PriorityMatrix(new Int32Array(matrixWords(length))).at(0, length);
  matrix.arrange(order);
  return matrix;
}

export interface Operation {
  readonly onBits: (matrix: PriorityMatrix) => void;
  readonly onList: (order: Order) => Order;
}

/** A place past the end is the end. */
function moved(order: Order, input: number, place: number): Order {
  return order.filter((each) => each !== input).toSpliced(place, 0, input);
}

const ON_LIST: Record<MatrixPolicy, (order: Order, winner: number, reference: number) => Order> = {
  lrg: (order, winner) => moved(order, winner, Infinity),
  mrg: (order, winner) => moved(order, winner, 0),
  incrementing: (order) => [...order.slice(1), order[0]],
  decrementing: (order) => [...order.slice(-1), ...order.slice(0, -1)],
  reversal: (order) => order.toReversed(),
  "selective-lrg": (order, winner, reference) =>
    moved(order, winner, Math.max(order.indexOf(winner), order.indexOf(reference))),
  "selective-mrg": (order, winner, reference) =>
    moved(order, winner, Math.min(order.indexOf(winner), order.indexOf(reference))),
  fixed: (order) => order,
};

export const POLICIES = Object.keys(ON_LIST) as MatrixPolicy[];

export function grant(policy: MatrixPolicy, winner: number, input = 0): Operation {
  return {
    onBits: (matrix) => MATRIX_POLICIES[policy](matrix, winner, { input }),
    onList: (order) => ON_LIST[policy](order, winner, input),
  };
}

export function swap(a: number, b: number): Operation {
  return {
    onBits: (matrix) => matrix.swap(a, b),
    onList: (order) => order.map((each) => (each === a ? b : each === b ? a : each)),
  };
}

/** Each row as a number, read bit by bit. */
function readRows(matrix: PriorityMatrix): number[] {
  const inputs = upTo(matrix.size);
  return inputs.map((i) => inputs.reduce((row, j) => row | (Number(matrix.beats(i, j)) << j), 0));
}

/** Whether each invariant holds, by the name of what would break it. */
function checkInvariants(rows: readonly number[]): Record<string, boolean> {
  const inputs = upTo(rows.length);
  const others = rows.length - 1;
  const bit = (i: number, j: number): number => (rows[i] >> j) & 1;
  const inRow = inputs.map((i) => inputs.filter((j) => bit(i, j)).length);
  const inColumn = inputs.map((j) => inputs.filter((i) => bit(i, j)).length);
  const winners = (set: number): number[] =>
    inputs.filter((i) => (set >> i) & 1 && !inputs.some((j) => (set >> j) & 1 && bit(j, i)));
  return {
    "M[i][j] + M[j][i] is not 1": inputs.every((i) =>
      inputs.every((j) => bit(i, j) + bit(j, i) === Number(i !== j)),
    ),
    "ones and zeros differ in number": 2 * sum(inRow) === rows.length * others,
    "two rows, or two columns, have one sum": [inRow, inColumn].every(
      (sums) => new Set(sums).size === rows.length,
    ),
    "a row and its column do not hold n − 1 ones": inputs.every(
      (i) => inRow[i] + inColumn[i] === others,
    ),
    "some set of requests has other than one winner": upTo(2 ** rows.length - 1).every(
      (set) => winners(set + 1).length === 1,
    ),
  };
}

/** Every operation, on every order of this many inputs. */
export function* exhaustiveChecks(size: number): Findings {
  const inputs = upTo(size);
  const operations = inputs.flatMap((a) =>
    inputs.flatMap((b) => [swap(a, b), ...POLICIES.map((policy) => grant(policy, a, b))]),
  );
  const reached = new Map<string, number[]>();
  let [updates, unlike] = [0, 0];
  for (const order of listPermutations(inputs))
    for (const { onBits, onList } of operations) {
      const matrix = matrixIn(order);
      onBits(matrix);
      const rows = readRows(matrix);
      reached.set(rows.join(), rows);
      updates++;
      unlike += Number(onList(order).some((input, at) => matrix.level(input) !== size - 1 - at));
    }
  const verdicts = [...reached.values()].map(checkInvariants);
  for (const fault of Object.keys(verdicts[0]))
    yield check(`Matrices reached in which ${fault}`, {
      expected: 0,
      measured: verdicts.filter((verdict) => !verdict[fault]).length,
      origin: inPaper("paragraphs 0070 and 0082–0085"),
    });
  yield check(`Of ${updates} updates, those unlike the move in a sorted list`, {
    expected: 0,
    measured: unlike,
    origin: byReference("a plainer model"),
  });
}

/** A crosspoint has one row. Its bits are those that a reversal changes. */
export function storageCheck(): Check {
  const inputs = upTo(64);
  const [matrix, reversed] = [matrixIn(inputs), matrixIn(inputs)];
  reversed.reverse();
  return check("Bits in use for each crosspoint, with 64 inputs", {
    expected: 63,
    measured: inputs.filter((other) => matrix.beats(40, other) !== reversed.beats(40, other))
      .length,
    origin: inPaper("paragraph 0062"),
  });
}

/** The patent counts inputs from 1. A state is the levels of inputs 1 to 6. */
// prettier-ignore
const EXAMPLES: readonly (readonly [figure: number, name: string, Operation, before: string, after: string])[] = [
  [5, "lrg, with 2 granted", grant("lrg", 1), "1 3 2 0 5 4", "2 0 3 1 5 4"],
  [6, "mrg, with 2 granted", grant("mrg", 1), "1 3 2 0 5 4", "1 5 2 0 4 3"],
  [7, "incrementing", grant("incrementing", 1), "1 3 2 0 5 4", "2 4 3 1 0 5"],
  [8, "decrementing", grant("decrementing", 1), "1 3 2 0 5 4", "0 2 1 5 4 3"],
  [9, "swap of 3 and 4", swap(2, 3), "1 3 2 0 5 4", "1 3 0 2 5 4"],
  [10, "reversal", grant("reversal", 1), "1 3 2 0 5 4", "4 2 3 5 0 1"],
  [11, "selective-lrg, with 6 granted and reference 1", grant("selective-lrg", 5, 0), "2 3 1 0 5 4", "3 4 1 0 5 2"],
  [12, "selective-mrg, with 1 granted and reference 6", grant("selective-mrg", 0, 5), "1 3 2 0 5 4", "4 2 1 0 5 3"],
];

export function* exampleFindings(): Findings {
  const inputs = upTo(INPUTS);
  const results = EXAMPLES.map(([figure, name, { onBits }, before, expected]) => {
    const levels = before.split(" ").map(Number);
    const matrix = matrixIn(inputs.toSorted((a, b) => levels[b] - levels[a]));
    onBits(matrix);
    const after = inputs.map((input) => matrix.level(input)).join(" ");
    return { figure, name, before, expected, after };
  });
  for (const { figure, name, expected, after } of results)
    yield claim(
      `Levels are ${expected} after ${name}`,
      after === expected,
      byReference(`Figure ${figure}, as we rebuild it`),
    );
  yield {
    title: "The patent's examples: levels of inputs 1 to 6",
    columns: ["Figure", "Operation", "Before", "After"],
    rows: results.map(({ figure, name, before, after }) => [figure, name, before, after]),
    notes: [
      "The examples are rebuilt from the patent's prose. It counts inputs from 1, as this table does; Flitwork's ports count from 0.",
      "The prose puts input 1 at level 2 for Figure 11, and at level 1 for Figure 12, so there are two starting states.",
    ],
  };
}
