/**
 * Proves delivery and freedom from deadlock by running the real firmware. A large proof runs it on sets of packets, if it
 * can; see `sets/set-proof.ts`. Any other runs it on each packet, one destination at a time:
 *
 *     firmware -> Explorer -> states and moves -> Survey -+-> Delivery ------+-> Proof
 *                 (states/)                               +-> deadlock/ -----+
 *                                                         +-> metrics/ ------+
 *
 * - The explorer tries every draw, `.state` value and outcome of `OCC`, so it reaches every state that a run can.
 * - Only one destination's states are held at a time. An example is found by exploring its destination again.
 * - A search that meets a limit is `undecided`, and is never reported as a proof.
 * - The result is the same whichever thread explores a destination; see `parallel.ts`.
 */
import { Undecidable } from "../../emulator/index.js";
import type { Image } from "../../isa/index.js";
import { isLossy } from "../../network/index.js";
import type { Topology } from "../../topology/index.js";
import { NOTHING_WAITS } from "./deadlock/deadlock.js";
import { type Progress, inOrder } from "./parallel.js";
import type { Proof, ProofOptions } from "./proof.js";
import { trySets } from "./sets/attempt.js";
import { proveBySets } from "./sets/set-proof.js";
import { Explorer } from "./states/explorer.js";
import { Survey } from "./survey.js";

const NO_FIGURES = {
  diameter: null,
  meanDistance: null,
  maxHops: null,
  meanHops: null,
  minimal: null,
  adaptive: null,
  deterministic: null,
};

export function* prove(
  image: Image,
  topology: Topology,
  options: ProofOptions,
): Generator<Progress, Proof> {
  const explorer = new Explorer(image, topology, options);
  const bySets = yield* trySets(explorer, options, (sets) => proveBySets(explorer, options, sets));
  return bySets ?? (yield* proveByPairs(explorer, options));
}

function* proveByPairs(explorer: Explorer, options: ProofOptions): Generator<Progress, Proof> {
  explorer.budget = options.budget ?? Infinity;
  const survey = new Survey(explorer, options);
  const { delivery, deadlock, routes, loads, cost } = survey;
  const found = {
    undeliveredPairs: delivery.pairs,
    failures: delivery.failures,
    supposes: explorer.supposes,
  };
  try {
    yield* inOrder(survey, { pass: "survey" }, options.workers);
    const { undelivered } = delivery;
    const verdict = isLossy(options)
      ? NOTHING_WAITS
      : yield* deadlock.conclude(undelivered === 0, options.workers);
    const throughput = undelivered > 0 ? null : loads.throughput(options);
    return {
      ...routes.figures(),
      undelivered,
      ...found,
      ...verdict,
      cost: cost.cost(routes),
      throughput,
      states: survey.states,
    };
  } catch (error) {
    if (!(error instanceof Undecidable)) throw error;
    const unknown = { deadlockFree: null, method: null, cost: null, throughput: null };
    return {
      ...NO_FIGURES,
      undelivered: delivery.undelivered || null,
      ...found,
      ...unknown,
      states: survey.states,
      undecided: error.message,
    };
  }
}

/** Runs a generator to its end, and reports its progress. */
export function completed<Result>(
  work: Generator<Progress, Result>,
  onProgress?: (progress: Progress) => void,
): Result {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    onProgress?.(step.value);
  }
}
