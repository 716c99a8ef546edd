/**
 * The lagged Fibonacci generator of Knuth, "The art of computer programming", section 3.6, as revised in 2002:
 * x[i] = x[i − 100] − x[i − 37], modulo 2^30. BookSim2 shuffles with it, so a seed means the same permutation here.
 */
const [LONG_LAG, SHORT_LAG] = [100, 37];
const MASK = 2 ** 30 - 1;

/** The state that comes `steps` numbers later. */
function later(state: readonly number[], steps: number): number[] {
  const x = [...state];
  for (let i = 0; i < steps; i++) x.push((x[i] - x[i + LONG_LAG - SHORT_LAG]) & MASK);
  return x.slice(steps);
}

/** A polynomial's remainder by z^100 + z^37 + 1. */
function reduced(terms: number[]): number[] {
  for (let power = terms.length - 1; power >= LONG_LAG; power--)
    for (const lower of [power - LONG_LAG + SHORT_LAG, power - LONG_LAG])
      terms[lower] = (terms[lower] - terms[power]) & MASK;
  return terms.slice(0, LONG_LAG);
}

/** Knuth's step for an odd bit, which rotates the terms up by one. */
function shifted(terms: readonly number[]): number[] {
  const top = terms[LONG_LAG - 1];
  return [top, ...terms.slice(0, -1)].map((term, at) =>
    at === SHORT_LAG ? (term - top) & MASK : term,
  );
}

function firstState(seed: number): number[] {
  const spread = (terms: number[]): number[] =>
    reduced(terms.flatMap((term) => [term, 0]).slice(0, -1));
  let terms = [(seed + 2) & (MASK - 1)];
  while (terms.length < LONG_LAG) terms.push(doubled(terms[terms.length - 1]));
  terms[1]++;
  for (let bits = seed & MASK; bits > 0; bits >>= 1)
    terms = bits & 1 ? shifted(spread(terms)) : spread(terms);
  for (let round = 0; round < 69; round++) terms = spread(terms);
  return later([...terms.slice(SHORT_LAG), ...terms.slice(0, SHORT_LAG)], 1990);
}

/** Rotates bits 1 to 29. */
function doubled(value: number): number {
  return 2 * value > MASK ? 2 * value - (MASK - 1) : 2 * value;
}

/** Draws from 0 to `bound` − 1. Of every 1,009 numbers, the first 100 are used. */
export function knuthDraws(seed: number): (bound: number) => number {
  let state = firstState(seed);
  let used = 0;
  return (bound) => {
    if (used === LONG_LAG) [state, used] = [later(state, 1009), 0];
    return state[used++] % bound;
  };
}
