/** Numbers read as digits of some radix. Digit 0 is the least significant. */
import { MOST_DIMENSIONS } from "./definition.js";

/** The remainder, which unlike that of `%` is never negative. */
export function mod(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

export function digitOf(value: number, radix: number, i: number): number {
  return Math.floor(value / radix ** i) % radix;
}

export function withDigit(value: number, radix: number, i: number, digit: number): number {
  return value + (digit - digitOf(value, radix, i)) * radix ** i;
}

/** Removes digit `i`, and moves the digits above it down one place. */
export function withoutDigit(value: number, radix: number, i: number): number {
  return Math.floor(value / radix ** (i + 1)) * radix ** i + (value % radix ** i);
}

/** `n` digits of radix `k`. */
export function equalRadices(k: number, n: number): number[] {
  return Array<number>(Math.min(n, MOST_DIMENSIONS)).fill(k);
}
