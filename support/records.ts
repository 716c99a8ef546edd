/** Typed parts of records and tables. TypeScript cannot follow `Object.keys` or `Object.fromEntries`, so their types are asserted here, once. */

export function keysOf<Name extends string>(record: Readonly<Record<Name, unknown>>): Name[] {
  return Object.keys(record) as Name[];
}

/** Those of the named fields that have a value, in the order named. */
export function pick<Fields, Name extends keyof Fields>(
  fields: Fields,
  names: readonly Name[],
): Pick<Fields, Name> {
  const present = names.filter((name) => fields[name] !== undefined);
  return Object.fromEntries(present.map((name) => [name, fields[name]])) as Pick<Fields, Name>;
}

type Column<Rows, Key extends string> = {
  readonly [Name in keyof Rows as Key extends keyof Rows[Name] ? Name : never]: Rows[Name][Key &
    keyof Rows[Name]];
};

/** One column of a table, without the rows that have nothing in it. */
export function column<Rows extends Record<string, object>, Key extends string>(
  rows: Rows,
  key: Key,
): Column<Rows, Key> {
  const cells = Object.entries(rows).filter(([, row]) => key in row);
  return Object.fromEntries(cells.map(([name, row]) => [name, Reflect.get(row, key)])) as Column<
    Rows,
    Key
  >;
}

/** A copy of a caller's options, with some changed. Unlike a spread, it keeps the methods of their class, and calls them on the original. */
export function overridden<Given extends object, Changes extends object>(
  given: Given,
  changes: Changes,
): Omit<Given, keyof Changes> & Changes {
  const methods: Record<string, unknown> = {};
  const above = (each: object): object | null => Reflect.getPrototypeOf(each);
  for (let type = above(given); type && above(type); type = above(type))
    for (const name of Object.getOwnPropertyNames(type)) {
      const method: unknown = Reflect.get(given, name);
      methods[name] = typeof method === "function" ? method.bind(given) : method;
    }
  return { ...methods, ...given, ...changes };
}
