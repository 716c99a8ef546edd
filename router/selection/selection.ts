/** How a waiting head chooses among those of the firmware's candidates that could be granted. */
import type { Arena } from "../../support/index.js";

export interface Selection {
  /** The candidate with the lowest rank is chosen, and the earliest of those that tie. */
  readonly rank: (input: number, output: number) => number;
  /** Is told of each head that is granted an output, whether or not it had a choice. */
  readonly granted?: (output: number, now: number) => void;
}

export interface SelectionContext {
  readonly arena: Arena;
  readonly seed: number;
  readonly inputs: number;
  readonly outputs: number;
  /** The flits beyond an output. */
  readonly occupancy: (output: number) => number;
  readonly vcsInUse: (output: number) => number;
}
