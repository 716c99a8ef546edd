/**
 * The parts of a hypercube machine, by how many dimensions one arbiter covers. Žagar and Brajak, "Interconnection
 * Network Analysis and Logic Design", count three designs of a 6-cube; this is their count for any.
 */
import { checked, consecutive, integer } from "../../support/index.js";

export interface CubeCost {
  /** With 1, the machine is a multistage network; with all, each node is one router. */
  readonly dimensionsPerArbiter: number;
  readonly arbiters: number;
  /** An arbiter has one for each of its dimensions, and one towards each of the processor and the memory. */
  readonly registers: number;
  readonly oneWayBuses: number;
  /** Two-way buses would be half as many, and each would need an arbiter of its own. */
  readonly twoWayArbiters: number;
}

/** A design for each number that divides the dimensions. */
export function cubeCosts(dimensions: number): CubeCost[] {
  checked(integer(1, 40), dimensions, ["dimensions"]);
  const oneWayBuses = dimensions * 2 ** dimensions;
  return consecutive(1, dimensions)
    .filter((covered) => dimensions % covered === 0)
    .map((covered) => ({
      dimensionsPerArbiter: covered,
      arbiters: oneWayBuses / covered,
      registers: (oneWayBuses / covered) * (covered + 2),
      oneWayBuses,
      twoWayArbiters: oneWayBuses / 2,
    }));
}
