/**
 * An allocator matches inputs to outputs. One serves the whole network: no request crosses from one
 * router to another, so a single pass over the requests settles every router.
 */
import type { Arena } from "../../support/index.js";

export interface AllocatorOptions {
  readonly arena: Arena;
  /** A request is a number, and `inputOf` and `outputOf` say what it asks for. */
  readonly requests: { readonly items: Int32Array; length: number };
  readonly inputOf: Int32Array;
  readonly outputOf: Int32Array;
  readonly inputs: number;
  readonly outputs: number;
  readonly iterations: number;
}

export interface Allocator {
  /**
   * Run in order, they leave only the granted requests in the list. An input's requests for one
   * output take turns by their numbers.
   */
  readonly steps: readonly (() => void)[];
  /**
   * Present if each input begins by picking its first output from this one on, wrapping round. Its
   * other requests cannot matter, so they need not be made.
   */
  readonly firstChoice?: Int32Array;
}

export const NO_REQUEST = -1;

/** Round robin: 1 if `a` comes before `b`, counting up from `pointer` and wrapping round; else 0. */
export function comesFirst(a: number, b: number, pointer: number): number {
  return (((a - pointer) & 0x3fffffff) - ((b - pointer) & 0x3fffffff)) >>> 31;
}
