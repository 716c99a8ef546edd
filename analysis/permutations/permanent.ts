/** Counts the ways to give each row one of its columns, with none given twice: the permanent of a 0–1 matrix. */
import { appendAt } from "../../support/index.js";

const MOST_STATES = 2 ** 16;

export function factorial(n: number): bigint {
  const product = (from: number, to: number): bigint => {
    const middle = (from + to) >> 1;
    return from === to ? BigInt(from) : product(from, middle) * product(middle + 1, to);
  };
  return product(1, Math.max(1, n));
}

/**
 * The ways, by how many marked entries they use. There are as many columns as rows. It goes down the rows with the sets
 * of columns taken, so it is quick where near rows share columns; elsewhere it may give up, and return nothing.
 */
export function matchings(
  rows: readonly (readonly number[])[],
  isMarked: (row: number, column: number) => boolean = () => false,
): bigint[] | undefined {
  const bits = new Map([...new Set(rows.flat())].map((column, at) => [column, 1n << BigInt(at)]));
  const lastRows = new Map(rows.flatMap((columns, row) => columns.map((column) => [column, row])));
  let ways = new Map<bigint, bigint[]>([[0n, [1n]]]);
  for (const [row, columns] of rows.entries()) {
    // No later row can take these, so they must be taken by now, and can then be forgotten.
    const closing = columns
      .filter((column) => lastRows.get(column) === row)
      .reduce((set, column) => set | (bits.get(column) ?? 0n), 0n);
    const next = new Map<bigint, bigint[]>();
    for (const column of columns) {
      const [bit, marks] = [bits.get(column) ?? 0n, Number(isMarked(row, column))];
      for (const [taken, counts] of ways) {
        if (taken & bit || ((taken | bit) & closing) !== closing) continue;
        const key = (taken | bit) ^ closing;
        const sums = next.get(key) ?? [];
        counts.forEach((count, at) => (sums[at + marks] = (sums[at + marks] ?? 0n) + count));
        next.set(key, sums);
      }
      if (next.size > MOST_STATES) return undefined;
    }
    ways = next;
  }
  return Array.from(ways.get(0n) ?? [], (count?: bigint) => count ?? 0n);
}

/** The product over the matrix's independent blocks. Nothing if one of them is too hard. */
export function permanent(rows: readonly (readonly number[])[]): bigint | undefined {
  let product = 1n;
  for (const block of splitIntoBlocks(rows)) {
    if (new Set(block.flat()).size !== block.length) return 0n;
    const isFull = block.every(({ length }) => length === block.length);
    const ways = isFull ? [factorial(block.length)] : matchings(block);
    if (!ways) return undefined;
    product *= ways.at(0) ?? 0n;
  }
  return product;
}

/** Groups the rows that share columns, directly or not. Each block keeps its rows' order. */
function splitIntoBlocks(rows: readonly (readonly number[])[]): (readonly number[])[][] {
  const rowsWith = new Map<number, number[]>();
  rows.forEach((columns, row) => columns.forEach((column) => appendAt(rowsWith, column, row)));
  const left = new Set(rows.keys());
  const blocks: (readonly number[])[][] = [];
  for (const first of left) {
    const block = new Set([first]);
    for (const row of block) {
      left.delete(row);
      for (const column of rows[row]) {
        for (const other of rowsWith.get(column) ?? []) block.add(other);
        rowsWith.delete(column);
      }
    }
    blocks.push([...block].sort((a, b) => a - b).map((row) => rows[row]));
  }
  return blocks;
}
