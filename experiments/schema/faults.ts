/** An experiment's `faults`, as they may be written. */
import * as z from "zod/mini";
import { JAM_POSITIONS, type JamPosition } from "../../network/index.js";
import {
  LIMITS,
  checked,
  expecting,
  integer,
  isMapping,
  list,
  mapping,
  once,
  oneOf,
  satisfying,
} from "../../support/index.js";
import { FIELDS } from "./fields.js";

export type FaultSpec = {
  readonly cycle?: number;
  /** Firmware is not told of the failure, and packets that cross it are lost. */
  readonly hidden?: boolean;
} &
  /** With a port, the link that leaves by it, in both directions. Without, the whole router. Text is a name in a graph. */
  (
    | {
        readonly router: number | string;
        readonly port?: number;
        /** The switch is jammed in this position, and has not failed. */
        readonly stuck?: JamPosition;
      }
    /** This many links, chosen so that no terminal is cut off. */
    | { readonly random: number; readonly seed?: number }
  );

const MOST_FAULTS = 2 ** 16;
const routerNumber = integer(0, LIMITS.routers - 1);
const cycle = z.optional(integer(0, LIMITS.cycles));
const hidden = z.optional(z.boolean(expecting("true or false")));

export const namedFaultSchema = once(() =>
  mapping({
    router: satisfying<number | string>(
      (value) => typeof value === "string" || z.safeParse(routerNumber, value).success,
      expecting("a router's number, or its name in a graph"),
      { anyOf: [{ type: "string" }, routerNumber] },
    ),
    port: z.optional(integer(0, LIMITS.portsPerRouter - 1)),
    stuck: z.optional(oneOf("position", JAM_POSITIONS)),
    hidden,
    cycle,
  }),
);
export const randomFaultSchema = once(() =>
  mapping({
    random: integer(0, MOST_FAULTS),
    seed: z.optional(FIELDS.seed.schema()),
    hidden,
    cycle,
  }),
);

/** With their defaults filled in. */
export function checkFaults(faults: unknown): FaultSpec[] {
  return checked(list(z.unknown(), 0, MOST_FAULTS), isMapping(faults) ? [faults] : faults, [
    "faults",
  ]).map((fault, at) =>
    isMapping(fault) && "random" in fault
      ? { seed: 1, cycle: 0, ...checked(randomFaultSchema(), fault, ["faults", at]) }
      : { cycle: 0, ...checked(namedFaultSchema(), fault, ["faults", at]) },
  );
}
