/**
 * An allocator matches inputs to outputs. One serves the whole network: no request crosses from one
 * router to another, so a single pass over the requests settles every router.
 */
import type { Arena, RandomStreams } from "../../support/index.js";
import type { Graph } from "../../topology/index.js";

/** Each router's requests as a matrix, with a row for each of its inputs and a column for each output. */
export interface Matrix {
  readonly routers: number;
  readonly rows: (router: number) => number;
  readonly columns: (router: number) => number;
  readonly router: (request: number) => number;
  readonly row: (request: number) => number;
  readonly column: (request: number) => number;
}

/** The sizes, where each of the graph's ports has several rows or columns. */
export function matrixShape(
  { routers, firstInput, firstOutput }: Graph,
  perInput: number,
  perOutput: number,
): Pick<Matrix, "routers" | "rows" | "columns"> {
  return {
    routers,
    rows: (router) => (firstInput[router + 1] - firstInput[router]) * perInput,
    columns: (router) => (firstOutput[router + 1] - firstOutput[router]) * perOutput,
  };
}

export interface AllocatorOptions {
  readonly arena: Arena;
  /** A request is a number, and `inputOf` and `outputOf` say what it asks for. */
  readonly requests: { readonly items: Int32Array; length: number };
  readonly inputOf: Int32Array;
  readonly outputOf: Int32Array;
  readonly inputs: number;
  readonly outputs: number;
  readonly iterations: number;
  readonly matrix: Matrix;
  readonly streams: (count: number) => RandomStreams;
  /** If there is speculation, a 1 for each request that should give way to the others. */
  readonly isSpeculative?: Uint8Array;
  /** By request, where requests have priorities. An allocator that heeds them prefers the lowest rank. */
  readonly ranks?: Readonly<Record<"atInputs" | "atOutputs", Float64Array>>;
  /** For a switch: where an input's turn passes after a request is granted, if not to the next; nothing leaves it as it was. */
  readonly turnAfter?: (request: number) => number | undefined;
  /** Makes `max-size` work as BookSim2's does. It visits each router at which anything waits, with a request or not. */
  readonly forEachWaiting?: (visit: (router: number) => void) => void;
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

export type AllocatorFactory = (options: AllocatorOptions) => Allocator;

export const NO_REQUEST = -1;

/** Round robin: a number that is lower for those that come sooner, counting up from `pointer` and wrapping round. */
export function roundRobinRank(each: number, pointer: number): number {
  return (each - pointer) & 0x3fffffff;
}

/** Round robin: 1 if `a` comes before `b`, counting up from `pointer` and wrapping round; else 0. */
export function comesFirst(a: number, b: number, pointer: number): number {
  return (((a - pointer) & 0x3fffffff) - ((b - pointer) & 0x3fffffff)) >>> 31;
}
