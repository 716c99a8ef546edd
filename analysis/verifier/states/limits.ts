/** Where a search gives up. */
import { Undecidable } from "../../../emulator/index.js";
import { grouped } from "../../../support/index.js";

export const MOST_STATES = 2 ** 22;
/** For one destination. A single state can have any number, as after `RND` with a large bound. */
export const MOST_EXECUTIONS = 2 ** 27;
export const MOST_EDGES = 2 ** 24;

export function tooMany(what: string, limit: number): Undecidable {
  return new Undecidable(
    `one destination has more ${what} than the limit of ${grouped(limit)} (2^${Math.log2(limit)})`,
  );
}
