/** What `reliability` may be asked, and the questions that make no sense on a network. */
import * as z from "zod/mini";
import { FailureTimes, PART_KINDS, type PartKind } from "../../analysis/index.js";
import { type RunOptions, checkProcessor } from "../../experiments/index.js";
import type { Outages } from "../../network/index.js";
import {
  InputError,
  checked,
  counted,
  decimal,
  expecting,
  grouped,
  integer,
  oneOf,
  satisfying,
} from "../../support/index.js";
import { type Topology, isAmong } from "../../topology/index.js";
import type { ProgressOptions } from "../common.js";

export interface ReliabilityOptions extends RunOptions, ProgressOptions {
  /** What can fail: `links` by default, or `routers` in a network that has no link. */
  readonly parts?: PartKind;
  /** Routers that hold a terminal never fail. */
  readonly spareTerminalRouters?: boolean;
  /** The probability that each part has failed; 0.01 by default. */
  readonly probability?: number;
  /** In place of `probability`: just this many parts have failed. */
  readonly faultCount?: number;
  /** In place of `probability`: parts have been failing for this long. */
  readonly time?: number;
  /** One part's failures per hour. Without it, times are in mean lifetimes of a part. */
  readonly failureRate?: number;
  /** For terminal reliability. By default, the first terminal and the one that is furthest from it. */
  readonly pair?: readonly [source: number, destination: number];
  /** Draw this many samples, however small the network is. */
  readonly samples?: number;
  /** Try every set of faults, however long that takes. With `faultCount`, times to failure may still be sampled. */
  readonly exact?: boolean;
}

const LEVELS = ["probability", "faultCount", "time"] as const;
const isSet = z.boolean(expecting("true or false"));

/** The options that are not the host's. An error about one has its name as the field. */
export const RELIABILITY_OPTIONS: Readonly<Record<string, z.ZodMiniType>> = {
  parts: oneOf("kind of part", PART_KINDS),
  spareTerminalRouters: isSet,
  probability: decimal(0, 1),
  faultCount: integer(0, 2 ** 30),
  time: decimal(0, 1e15),
  failureRate: decimal(1e-30, 1e15, " failures per hour"),
  pair: satisfying(
    (pair) => Array.isArray(pair) && pair.length === 2 && pair.every(Number.isInteger),
    expecting("the numbers of two terminals"),
    {},
  ),
  samples: integer(2, 1_000_000),
  exact: isSet,
};

export function checkOptions(options: ReliabilityOptions): void {
  for (const [name, value] of Object.entries(options))
    if (value !== undefined && Object.hasOwn(RELIABILITY_OPTIONS, name))
      checked(RELIABILITY_OPTIONS[name], value, [name]);
  const [, second] = LEVELS.filter((name) => options[name] !== undefined);
  if (second)
    throw new InputError("give only one of a probability, a count of faults and a time", [second]);
  if (options.exact && options.samples !== undefined && options.faultCount === undefined)
    throw new InputError("exact figures take no samples; ask for one or the other", ["samples"]);
  checkProcessor(options.processor);
}

export function failureTimesFor(
  outages: Outages,
  name: string,
  options: ReliabilityOptions,
): FailureTimes {
  const { spareTerminalRouters: spares = false, faultCount = 0 } = options;
  const { parts = outages.survivingGraph().channels > 0 ? "links" : "routers" } = options;
  if (spares && parts === "links")
    throw new InputError("only links fail, so there is no router to spare; let routers fail too", [
      "spareTerminalRouters",
    ]);
  const failureTimes = new FailureTimes(outages, parts, spares);
  if (failureTimes.parts === 0)
    throw spares
      ? new InputError(`every router of ${name} holds a terminal, so nothing could fail`, [
          "spareTerminalRouters",
        ])
      : new InputError(`${name} has no working link between routers; use routers`, ["parts"]);
  if (faultCount > failureTimes.parts)
    throw new InputError(
      `found ${grouped(faultCount)}, but only ${counted(failureTimes.parts, "part")} of ${name} can fail`,
      ["faultCount"],
    );
  return failureTimes;
}

export function checkPair(pair: readonly number[], topology: Topology, given: Outages): void {
  const { name, terminals } = topology;
  const { roles } = topology.blueprint;
  for (const terminal of pair) {
    if (terminal < 0 || terminal >= terminals)
      throw new InputError(
        `there is no terminal ${terminal} in ${name}, whose terminals are 0–${terminals - 1}`,
        ["pair"],
      );
    if (given.terminals[terminal])
      throw new InputError(`terminal ${terminal} has already failed; choose one that works`, [
        "pair",
      ]);
  }
  if (roles && !(isAmong(roles.processors, pair[0]) && isAmong(roles.memories, pair[1])))
    throw new InputError(
      `${name} joins processors to memories; give one of each, as in ${roles.processors.first} and ${roles.memories.first}`,
      ["pair"],
    );
}
