/**
 * The instructions that compute one register from others. Values are signed 32-bit integers.
 * Each is given for the interpreter, for the compiler and for sets of packets, and property tests hold the three equal.
 */
import { CONDITION, type HandlerOptions, type Mnemonic } from "../isa/index.js";
import { ALL } from "../support/index.js";
import type { Outcome, Value, Words } from "./words.js";

type Design = Pick<HandlerOptions, "ploWidth">;

/** `a` and `b` are the operands that the instruction table marks as read, in order. */
export interface Operation {
  value(a: number, b: number, design: Design): number;
  /** Statements that set the variable `to`. They may use the variable `value`. */
  code(to: string, a: string, b: string, design: Design): string;
  /** For operands that differ from packet to packet. Without it, a program that has such operands is proven pair by pair. */
  onSets?(a: Value, b: Value, words: Words, design: Design): readonly Outcome[];
}

const forAll = (value: Value): Outcome[] => [[ALL, value]];

const isShiftCount = (count: number): boolean => count >= 0 && count < 32;

const OPERATIONS = {
  ADD: {
    value: (a, b) => (a + b) | 0,
    code: (to, a, b) => `${to} = (${a} + ${b}) | 0;`,
    onSets: (a, b, words) => forAll(words.sum(a, b, 1)),
  },
  SUB: {
    value: (a, b) => (a - b) | 0,
    code: (to, a, b) => `${to} = (${a} - ${b}) | 0;`,
    onSets: (a, b, words) => forAll(words.sum(a, b, -1)),
  },
  AND: {
    value: (a, b) => a & b,
    code: (to, a, b) => `${to} = ${a} & ${b};`,
    onSets: (a, b, words) => forAll(words.bitwise("and", a, b)),
  },
  XOR: {
    value: (a, b) => a ^ b,
    code: (to, a, b) => `${to} = ${a} ^ ${b};`,
    onSets: (a, b, words) => forAll(words.bitwise("xor", a, b)),
  },
  MOV: { value: (a) => a, code: (to, a) => `${to} = ${a};`, onSets: forAll },
  SHR: {
    value: (a, b) => (isShiftCount(b) ? (a >>> b) | 0 : 0),
    code: (to, a, b) => `value = ${b}; ${to} = value & ~31 ? 0 : (${a} >>> value) | 0;`,
    onSets: (a, b, words) => words.shifts(a, b, -1),
  },
  SHL: {
    value: (a, b) => (isShiftCount(b) ? a << b : 0),
    code: (to, a, b) => `value = ${b}; ${to} = value & ~31 ? 0 : ${a} << value;`,
    onSets: (a, b, words) => words.shifts(a, b, 1),
  },
  PLO: {
    value: (a, _, { ploWidth }) => leadingOne(a, ploWidth),
    code: (to, a, _, { ploWidth }) =>
      ploWidth === 0
        ? `${to} = 31 - Math.clz32(${a});`
        : `value = ${a} << ${32 - ploWidth}; ${to} = value === 0 ? 0 : Math.clz32(value) + 1;`,
    onSets: (a, _, words, { ploWidth }) =>
      words
        .leadingOnes(a, ploWidth || 32)
        .map(([packets, bit]) => [packets, leadingOne(bit, ploWidth)]),
  },
} satisfies Partial<Record<Mnemonic, Operation>>;

type AluMnemonic = keyof typeof OPERATIONS;

export const ALU: Readonly<Record<AluMnemonic, Operation>> = OPERATIONS;

export function isAlu(mnemonic: Mnemonic): mnemonic is AluMnemonic {
  return mnemonic in ALU;
}

export function compare(a: number, b: number): number {
  return a === b ? CONDITION.equal : a < b ? CONDITION.low : CONDITION.high;
}

/**
 * With a `width` of 0: counted from the right and from 0, and −1 for zero. Otherwise counted from
 * the left of the low `width` bits and from 1, and 0 when they are all zero.
 */
function leadingOne(value: number, width: number): number {
  for (let bit = (width || 32) - 1; bit >= 0; bit--) {
    if ((value >>> bit) & 1) return width === 0 ? bit : width - bit;
  }
  return width === 0 ? -1 : 0;
}
