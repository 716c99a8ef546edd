type Column = Int32Array | Float64Array;

/** Lengthens a table's columns, if need be, so that each has at least `rows` rows. */
export function reserveRows<Name extends string>(table: Record<Name, Column>, rows: number): void {
  for (const name of Object.keys(table) as Name[]) {
    const old = table[name];
    if (old.length >= rows) return;
    table[name] = new (old.constructor as new (length: number) => Column)(
      Math.max(rows, 2 * old.length),
    );
    table[name].set(old);
  }
}
