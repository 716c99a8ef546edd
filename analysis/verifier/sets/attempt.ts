/** When to try sets of packets, and for how long. Both follow from counts of work, so any machine chooses alike. */
import { Undecidable } from "../../../emulator/index.js";
import { Diagrams, Intractable } from "../../../support/index.js";
import type { Progress } from "../parallel.js";
import type { ProofOptions } from "../proof.js";

/** The work pair by pair is the executions and the moves. This much takes about two seconds. */
const LEAST_WORK = 2 ** 23;
/** The most work to spend on learning how much that would be. */
const MOST_PROBED = 2 ** 20;

/** The search pair by pair. */
export interface Reference {
  readonly destinations: number;
  /** The work for the first destination. It may stop once that is known to be `enough`. */
  probe(enough: number): number;
}

/**
 * Gives the result of `prove`, or nothing if the proof is small or the sets give up. They are allowed a step for each unit
 * of the reference's work. A step takes about a fifth as long, so giving up costs little.
 */
export function* trySets<Result>(
  reference: Reference,
  { by, budget }: Pick<ProofOptions, "by" | "budget">,
  prove: (sets: Diagrams) => Generator<Progress, Result>,
): Generator<Progress, Result | undefined> {
  const { destinations } = reference;
  if (by === "pairs" || budget !== undefined || destinations === 0) return undefined;
  const workWithin = (enough: number): number => destinations * reference.probe(enough);
  const work = by === "sets" ? LEAST_WORK : workWithin(Math.ceil(LEAST_WORK / destinations));
  if (work < LEAST_WORK) return undefined;
  const sets = new Diagrams();
  sets.limit = work;
  sets.onLimit = () => {
    sets.onLimit = undefined;
    sets.limit = Math.max(work, workWithin(MOST_PROBED));
  };
  try {
    return yield* prove(sets);
  } catch (error) {
    const givesUp = error instanceof Intractable || error instanceof Undecidable;
    if (givesUp && by !== "sets") return undefined;
    throw error;
  }
}

/**
 * Visits the cells in order, unless that needs more than `steps`. Only an eighth of them are allowed at the start, and all by
 * about half way, so that hopeless work ends early.
 */
export function visitsWithin(
  sets: Diagrams,
  steps: number,
  order: Int32Array,
  visitor: { visit(cell: number): void },
): boolean {
  const { limit, steps: before } = sets;
  try {
    for (let at = 0; at < order.length; at++) {
      sets.limit = before + steps * Math.min(1, 1 / 8 + (2 * at) / order.length);
      visitor.visit(order[at]);
    }
    return true;
  } catch (error) {
    if (error instanceof Intractable) return false;
    throw error;
  } finally {
    sets.limit = limit;
  }
}
