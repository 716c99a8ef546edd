import type { Arena } from "../../../support/index.js";
import type { TableEntry } from "./scheduler.js";

/** Each link's place in a circular table. The first scan starts at entry 0. */
export class TableScan {
  /** The entries that the latest `advance` looked through, unless the scheduler has cleared this since. */
  examined = 0;
  private readonly positions: Int32Array;

  constructor(
    arena: Arena,
    links: number,
    private readonly table: readonly TableEntry[],
  ) {
    this.positions = arena.ints(links).fill(table.length - 1);
  }

  current(link: number): TableEntry {
    return this.table[this.positions[link]];
  }

  /** Moves to the next entry whose class is active, if there is one. */
  advance(link: number, heads: Int32Array): TableEntry | undefined {
    const { table, positions } = this;
    for (let examined = 1, at = positions[link]; examined <= table.length; examined++) {
      if (++at === table.length) at = 0;
      if (heads[table[at].vcClass] === 0 || table[at].weight === 0) continue;
      positions[link] = at;
      this.examined = examined;
      return table[at];
    }
    return undefined;
  }
}
