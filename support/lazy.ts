/** Ways to keep work out of start-up. */

/** Gives a function that calls `create` the first time, and returns that same value ever after. */
export function once<Value extends object>(create: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= create());
}

/** Where a host keeps plain data that was worked out when it was built. It gives the data of a name, or else calls `compute`. */
export type SavedValues = <Value>(name: string, compute: () => Value) => Value;

let saved: SavedValues = (_, compute) => compute();

export function useSavedValues(values: SavedValues): void {
  saved = values;
}

/** `compute` must depend on nothing but the product's own code. */
export const savedOr: SavedValues = (name, compute) => saved(name, compute);
