/** Counts of the permutations that pass a CC-banyan of fan-out f and L levels, with no network and no firmware. */
import { matchings } from "../../analysis/index.js";

/** The one-to-one choices on a ring where x may move to x, …, x + f − 1, by how many of the moves wrap round. */
export function ringMatchings(f: number, positions: number): bigint[] {
  const rows = Array.from({ length: positions }, (_, x) =>
    Array.from({ length: f }, (_, move) => (x + move) % positions),
  );
  return matchings(rows, (from, to) => to < from) ?? [];
}

export function total(counts: readonly bigint[]): bigint {
  return counts.reduce((sum, count) => sum + count, 0n);
}

/** Stage k is f^k rings of f^(L − k) positions. */
function overStages(f: number, levels: number, ways: (positions: number) => bigint): bigint {
  let product = 1n;
  for (let k = 0; k < levels; k++) product *= ways(f ** (levels - k)) ** BigInt(f ** k);
  return product;
}

export function exactCount(f: number, levels: number): bigint {
  return overStages(f, levels, (positions) => total(ringMatchings(f, positions)));
}

/** Theorem 6, for a fan-out of 3. Its last factor, 3^k, is read as an exponent. */
export function publishedCount(levels: number): bigint {
  return overStages(3, levels, (positions) =>
    positions === 3 ? 6n : 2n + 3n ** BigInt((positions - 1) / 2),
  );
}
