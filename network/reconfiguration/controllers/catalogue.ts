import type { ControlParts, Controller } from "./controller.js";
import { etaSearch } from "./eta.js";
import { minimalQueues } from "./minimal-queues.js";
import { patternIdentification } from "./patterns.js";

export const CONTROLLERS = {
  eta: etaSearch,
  queues: minimalQueues,
  patterns: patternIdentification,
};

export type ControllerName = keyof typeof CONTROLLERS;

/** The share of a buffer by which some queue's mean must move, to end a rest. */
const CHANGE = 0.25;

/** After a search the controller rests, until the queues differ from those of the first window after the search. */
export function createController(name: ControllerName, parts: ControlParts): Controller {
  const decide = CONTROLLERS[name](parts);
  const rest = parts.arena.keep({ isResting: false, queues: [] as readonly number[] });
  return (window) => {
    if (rest.isResting) {
      if (rest.queues.length === 0) rest.queues = window.queues;
      const hasMoved = (flits: number, input: number): boolean =>
        Math.abs(flits - rest.queues[input]) >= CHANGE * parts.bufferFlits;
      if (!window.queues.some(hasMoved)) return undefined;
    }
    const decision = decide(window);
    Object.assign(rest, { isResting: decision?.isTrial === false, queues: [] });
    return decision;
  };
}
