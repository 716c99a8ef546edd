/** The instructions that compute. Values are signed 32-bit integers. */
import { CONDITION } from "../isa/index.js";

const isShiftCount = (count: number): boolean => count >= 0 && count < 32;

export const ALU = {
  ADD: (a: number, b: number): number => (a + b) | 0,
  SUB: (a: number, b: number): number => (a - b) | 0,
  AND: (a: number, b: number): number => a & b,
  XOR: (a: number, b: number): number => a ^ b,
  SHR: (a: number, b: number): number => (isShiftCount(b) ? (a >>> b) | 0 : 0),
  SHL: (a: number, b: number): number => (isShiftCount(b) ? a << b : 0),
} as const;

export function compare(a: number, b: number): number {
  return a === b ? CONDITION.equal : a < b ? CONDITION.low : CONDITION.high;
}

/**
 * With a `width` of 0: counted from the right and from 0, and −1 for zero. Otherwise counted from
 * the left of the low `width` bits and from 1, and 0 when they are all zero.
 */
export function leadingOne(value: number, width: number): number {
  for (let bit = (width || 32) - 1; bit >= 0; bit--) {
    if ((value >>> bit) & 1) return width === 0 ? bit : width - bit;
  }
  return width === 0 ? -1 : 0;
}
