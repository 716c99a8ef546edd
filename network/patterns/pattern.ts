import * as z from "zod/mini";
import { type Arena, LIMITS, decimal, integer, list } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";

/** A packet's destination, given its source and a uniform draw from 0 up to 1. */
export interface Pattern {
  (source: number, fraction: number): number;
  /** Absent where each source has one destination. */
  readonly shares?: Shares;
  /** For a pattern whose destinations depend on the source's earlier ones: creates the version that remembers them. */
  readonly withMemory?: (arena: Arena) => Pattern;
}

/** The version of a pattern from which a run draws its packets, in order. */
export function forSending(arena: Arena, pattern: Pattern): Pattern {
  return pattern.withMemory?.(arena) ?? pattern;
}

/** The packets that go from a source to a destination, for each one that the average source sends. */
export interface Shares {
  (source: number, destination: number): number;
  /** These spare a proof from asking for every pair: all have the same share; or each source has one destination. */
  readonly isUniform?: true;
  readonly destinations?: readonly number[];
}

export function withShares(pattern: Pattern, shares: Shares): Pattern {
  return Object.assign(pattern, { shares });
}

export interface PatternOptions {
  /** For `hot-spot`, the hot terminals; for `background`, those that are left out; for `distribution`, those that have `probabilities`; for `reserved-pair`, its source and destination. */
  readonly terminals?: readonly number[];
  /** For `hot-spot`: the share of packets that is sent to the hot terminals on purpose, and how they divide it. */
  readonly fraction?: number;
  readonly weights?: readonly number[];
  /** For `tornado` and `neighbour`, in place of the network's own. */
  readonly radices?: readonly number[];
  /** For `bad-dragon` and `bad-yarc`: the terminals in a group. */
  readonly group?: number;
  /** For `random-permutation` and `derangement`, in place of the experiment's seed. */
  readonly seed?: number;
  /** For `distribution`: the probability of each of `terminals`, or else of terminals 0, 1 and so on. */
  readonly probabilities?: readonly number[];
  /** For `window`: the highest address bit in which a near terminal differs, and the share of packets for those. */
  readonly window?: number;
  readonly locality?: number;
}

const optionalList = (item: z.ZodMiniType<number>): z.ZodMiniOptional<z.ZodMiniType<number[]>> =>
  z.optional(list(item, 1));

/** The schema of each option. One that is a single number can also follow the pattern's name, as in `window:locality=0.5`. */
export const PATTERN_OPTIONS = {
  terminals: optionalList(integer(0, 2 ** 31)),
  fraction: z.optional(decimal(0, 1)),
  weights: optionalList(decimal(0, 1e15)),
  radices: optionalList(integer(1, LIMITS.terminals)),
  group: z.optional(integer(1, LIMITS.terminals)),
  seed: z.optional(integer(0, 2 ** 32 - 1)),
  probabilities: optionalList(decimal(0, 1e15)),
  window: z.optional(integer(1, Math.log2(LIMITS.terminals))),
  locality: z.optional(decimal(0, 1)),
} satisfies Record<keyof PatternOptions, z.ZodMiniType>;

export interface PatternSpec extends PatternOptions {
  readonly pattern: string;
}

export interface Context {
  readonly spec: PatternSpec;
  readonly topology: Topology;
  readonly seed: number;
}

export interface PatternType {
  readonly name: string;
  /** BookSim2's spellings. */
  readonly aliases?: readonly string[];
  readonly summary: string;
  readonly options?: readonly (keyof PatternOptions)[];
  /** A source has several destinations, so the pattern has `shares`. */
  readonly isRandom?: true;
  create(context: Context): Pattern;
}

/** Any terminal, the source included, with equal chance. */
export function uniform({ topology: { terminals } }: Context): Pattern {
  return withShares(
    (_, fraction) => Math.floor(fraction * terminals),
    Object.assign(() => 1 / terminals, { isUniform: true } as const),
  );
}
