/** Adds a value to the list that a map has at a key, which it starts if there is none. */
export function appendAt<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}

/** As `Map.groupBy`, which Node 20 lacks. Groups are in the order of their first items. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) appendAt(groups, keyOf(item), item);
  return groups;
}

/** The items that are there, without any that is false, zero or empty. */
export function present<Item>(
  items: readonly (Item | false | 0 | "" | null | undefined)[],
): Item[] {
  return items.filter((item): item is Item => Boolean(item));
}
