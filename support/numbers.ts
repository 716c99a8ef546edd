/** How many of the 32 bits of a word are set. */
export function onesIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** From 0, and without `count` itself. */
export function upTo(count: number): number[] {
  return consecutive(0, count);
}

/** `count` whole numbers in a row, from `first`. */
export function consecutive(first: number, count: number): number[] {
  // This is ten times as fast as `Array.from`.
  const numbers: number[] = [];
  for (let at = 0; at + 1 <= count; at++) numbers.push(first + at);
  return numbers;
}

export function sum(values: ArrayLike<number>): number {
  return sumBy(values, (value) => value);
}

export function sumBy<T>(items: ArrayLike<T>, measure: (item: T, at: number) => number): number {
  let total = 0;
  for (let at = 0; at < items.length; at++) total += measure(items[at], at);
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** Unlike `Math.max(...values)`, this does not overflow the stack on a long list. */
export function maximum(values: ArrayLike<number>, atLeast = -Infinity): number {
  let most = atLeast;
  for (let at = 0; at < values.length; at++) most = Math.max(most, values[at]);
  return most;
}

/** The largest measure of any item, or 0 if that is more. */
export function largestOf<T>(
  items: ArrayLike<T>,
  measure: (item: T, at: number) => number,
): number {
  return maximum(Array.from(items, measure), 0);
}

/** The first item with the greatest measure. There must be an item. */
export function maxBy<T>(items: readonly T[], measure: (item: T) => number): T {
  return items.reduce((best, item) => (measure(item) > measure(best) ? item : best));
}

/** The first item with the least measure. There must be an item. */
export function minBy<T>(items: readonly T[], measure: (item: T) => number): T {
  return maxBy(items, (item) => -measure(item));
}

/** Rounded to this many significant digits. */
export function toDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** Rounded to this many decimal places. */
export function toDecimals(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

/** Rounds away the error that summing fractions leaves in the last digits. A whole number keeps all of its digits. */
export function withoutNoise(value: number, digits = 11): number {
  return Number.isInteger(value) ? value : toDigits(value, digits);
}

/** The number of ways to choose `chosen` of `count` things, where there are that many. */
export function binomial(count: number, chosen: number): number {
  let ways = 1;
  for (let at = 0; at < Math.min(chosen, count - chosen); at++)
    ways = (ways * (count - at)) / (at + 1);
  return Math.round(ways);
}

/** The lesser of two integers of up to 31 bits. `Math.min` would branch, which in a core's loops is often mispredicted. */
export function lesser(a: number, b: number): number {
  const excess = (a - b) | 0;
  return (b + (excess & (excess >> 31))) | 0;
}
