/** Proves delivery and freedom from deadlock from the real firmware, one destination at a time. */
import { Undecidable } from "../../emulator/index.js";
import type { Image } from "../../isa/index.js";
import { isLossy } from "../../network/index.js";
import type { Topology } from "../../topology/index.js";
import type { DeadlockVerdict } from "./deadlock.js";
import { Explorer } from "./explorer.js";
import type { Proof, ProofOptions } from "./proof.js";
import { type Progress, inOrder } from "./splitting.js";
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

/** A packet that finds no room is dropped, whatever the channels' dependencies. */
const NOTHING_WAITS: DeadlockVerdict = { deadlockFree: true, method: "no waiting" };

export function* prove(
  image: Image,
  topology: Topology,
  options: ProofOptions,
): Generator<Progress, Proof> {
  const explorer = new Explorer(image, topology, options);
  explorer.budget = options.budget ?? Infinity;
  const survey = new Survey(explorer, options);
  const { delivery, deadlock, routes, loads, cost } = survey;
  const found = {
    undeliveredPairs: delivery.pairs,
    failures: delivery.failures,
    supposes: explorer.supposes,
  };
  try {
    yield* inOrder(survey, { pass: "survey" }, options.helpers);
    const { undelivered } = delivery;
    const verdict = isLossy(options)
      ? NOTHING_WAITS
      : yield* deadlock.conclude(undelivered === 0, options.helpers);
    const throughput =
      undelivered > 0
        ? null
        : loads.throughput(
            options.routingDelay === "firmware" ? options.packetFlits : undefined,
            options.sharedBus,
          );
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

/** Runs such work to its end. */
export function completed<Result>(
  work: Generator<Progress, Result>,
  onProgress?: (progress: Progress) => void,
): Result {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    onProgress?.(step.value);
  }
}
