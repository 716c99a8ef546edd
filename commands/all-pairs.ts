import { InputError } from "../support/index.js";
import type { Topology } from "../topology/index.js";

/** For an analysis in which any terminal may send to any. */
export function checkAllPairs({ name, blueprint }: Topology, advice: string): void {
  if (blueprint.roles)
    throw new InputError(
      `${name} joins processors to memories, but this sends between any terminals; ${advice}`,
      ["network"],
    );
}
