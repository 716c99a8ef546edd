/** An experiment's `reconfigure` and `etaWeights`, as they may be written. */
import * as z from "zod/mini";
import type { EtaWeights } from "../../network/index.js";
import {
  InputError,
  LIMITS,
  checked,
  decimal,
  expecting,
  integer,
  isMapping,
  list,
  mapping,
  once,
  satisfying,
} from "../../support/index.js";

/** It has one of `split`, `merge`, `fold`, `unfold` and `configuration`. Those of cycle 0 give the form at the start. */
export interface ReconfigureSpec {
  readonly cycle?: number;
  /** A router of the shape that the earlier steps leave, in which routers are numbered by level and then from the top. */
  readonly split?: number;
  /** Of a split: the routers of its first stage, and the size of those of its second. 2 by default. */
  readonly ways?: number;
  /** Of a split: the part of each queue's depth that goes to the second stage. Half by default. */
  readonly depth?: number;
  /** The top router of the second of two stages. */
  readonly merge?: number;
  /** A cell. */
  readonly fold?: number;
  readonly unfold?: number;
  /** A bit for each cell, with cell 0 highest: 1 for folded. */
  readonly configuration?: number;
}

const ACTIONS = ["split", "merge", "fold", "unfold", "configuration"] as const;
const place = z.optional(integer(0, LIMITS.routers));

export const reconfigureStepSchema = once(() =>
  mapping({
    cycle: z.optional(integer(0, LIMITS.cycles)),
    split: place,
    ways: z.optional(integer(2, LIMITS.portsPerRouter)),
    depth: z.optional(integer(1, LIMITS.flits)),
    merge: place,
    fold: place,
    unfold: place,
    configuration: z.optional(integer(0, Number.MAX_SAFE_INTEGER)),
  }),
);

export function actionOf(step: ReconfigureSpec): (typeof ACTIONS)[number] {
  return ACTIONS.find((action) => step[action] !== undefined) ?? "split";
}

/** With their cycles filled in. */
export function checkReconfigure(given: unknown): (ReconfigureSpec & { cycle: number })[] {
  const steps = checked(
    list(reconfigureStepSchema(), 0, 1000),
    isMapping(given) ? [given] : given,
    ["reconfigure"],
  );
  return steps.map(({ cycle = 0, ...step }, at) => {
    const field = ["reconfigure", at];
    const actions = ACTIONS.filter((action) => step[action] !== undefined);
    if (actions.length !== 1)
      throw new InputError(
        `found ${actions.join(" and ") || "nothing to do"}, but a step has exactly one of ${ACTIONS.join(", ")}`,
        field,
      );
    for (const name of ["ways", "depth"] as const)
      if (step[name] !== undefined && step.split === undefined)
        throw new InputError(`only a split has ${name}; leave it out`, [...field, name]);
    const earlier = at > 0 ? (steps[at - 1].cycle ?? 0) : 0;
    if (cycle < earlier)
      throw new InputError(
        `found ${cycle}, but steps go in order, so it must be at least ${earlier}`,
        [...field, "cycle"],
      );
    return { cycle, ...step };
  });
}

const number = decimal(-1e9, 1e9);
const numbers = list(number, 1);
const weight = z.optional(
  satisfying<number | number[]>(
    (value) => [number, numbers].some((schema) => z.safeParse(schema, value).success),
    expecting("a number, or a list with one for each terminal"),
    { anyOf: [number, numbers] },
  ),
);

export const etaWeightsSchema = once(() =>
  mapping({ sent: weight, received: weight, latency: weight }),
);

export function checkEtaWeights(given: unknown): Partial<EtaWeights> {
  return checked(etaWeightsSchema(), given, ["etaWeights"]);
}
