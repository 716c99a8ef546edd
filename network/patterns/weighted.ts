/** Turns a uniform draw from 0 up to 1 into an index, with chances in proportion to `weights`. */
export function weightedChoice(weights: readonly number[]): (fraction: number) => number {
  let total = 0;
  const limits = Float64Array.from(weights, (weight) => (total += weight));
  return (fraction) => {
    const point = fraction * total;
    let low = 0;
    for (let high = limits.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (point < limits[middle] || limits[middle] === total) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}
