/** How a waiting head chooses among those of the firmware's candidates that could be granted. */
import type { Arena } from "../../support/index.js";

export interface Selection {
  /** The candidate with the lowest rank is chosen, and the earliest of those that tie. */
  readonly rank: (input: number, output: number) => number;
  /** The ranks ignore the state of the outputs, so one head's choice does not bear on another's. */
  readonly isBlind?: boolean;
  /** Is told of each head that is granted an output, whether or not it had a choice. */
  readonly granted?: (output: number, now: number) => void;
}

export interface SelectionContext {
  readonly arena: Arena;
  readonly seed: number;
  readonly inputs: number;
  readonly outputs: number;
  /** The flits beyond an output, with those that have been granted it or are bidding for it. */
  readonly occupancy: (output: number) => number;
  readonly vcsInUse: (output: number) => number;
  /** The heads that have already chosen an output in this cycle, and are not yet among its grants. */
  readonly bids: (output: number) => number;
}
