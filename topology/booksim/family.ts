/** What BookSim2's networks share. */
import { InputError } from "../../support/index.js";
import type { Parameter } from "../definition.js";

export const FAMILY = "BookSim2";

/** BookSim2's names for topologies, where they are not ours. */
export const BOOKSIM_NAMES: ReadonlyMap<string, string> = new Map([
  ["dragonflynew", "dragonfly"],
  ["fattree", "fat-tree"],
]);

export const NOC_LATENCY: Parameter = {
  name: "noc_latency",
  meaning: "1 makes a link's latency its length on the chip; 0 leaves it to the experiment",
  least: 0,
  default: 1,
};

export function checkAtMost(id: string, name: string, value: number, most: number): void {
  if (value > most)
    throw new InputError(`${name} of ${id} must be at most ${most}, but is ${value}`);
}

/** Where a router has a link to each other one of a set, the link of `from` that leads to `to`. */
export function linkTo(from: number, to: number): number {
  return to > from ? to - 1 : to;
}
