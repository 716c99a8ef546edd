/** The `schedule` of an experiment's traffic, as it may be written. */
import * as z from "zod/mini";
import {
  InputError,
  LIMITS,
  checked,
  decimal,
  expecting,
  integer,
  list,
  mapping,
  once,
} from "../../../support/index.js";

/** It lasts from its cycle until the next phase's. It has either `rates`, or a `load` and perhaps a `pattern`. */
export interface PhaseSpec {
  readonly cycle?: number;
  /** A row for each source, or a CSV file of them: the chance in each cycle of a packet for each destination. */
  readonly rates?: string | readonly (readonly number[])[];
  /** With any options, as in `hot-spot:terminal=5`. */
  readonly pattern?: string;
  readonly load?: number;
}

const rowsSchema = once(() => list(list(decimal(0, 1, " packets per cycle"), 1), 1));

export const scheduleSchema = once(() =>
  list(
    mapping({
      cycle: z.optional(integer(0, LIMITS.cycles)),
      rates: z.optional(z.unknown()),
      pattern: z.optional(z.string(expecting("a pattern, such as hot-spot:terminal=5"))),
      load: z.optional(decimal(0, 1, " flits per terminal per cycle")),
    }),
    1,
    1000,
  ),
);

export function checkPhases(phases: z.infer<ReturnType<typeof scheduleSchema>>): PhaseSpec[] {
  return phases.map(({ cycle = 0, rates, pattern, load }, at) => {
    const field = ["traffic", "schedule", at];
    const refuse = (name: string, problem: string): never => {
      throw new InputError(problem, [...field, name]);
    };
    if (at === 0 && cycle > 0) refuse("cycle", `found ${cycle}, but the first phase starts at 0`);
    const earlier = at > 0 ? (phases[at - 1].cycle ?? 0) : -1;
    if (cycle <= earlier)
      refuse("cycle", `found ${cycle}, but phases go in order, so it must be above ${earlier}`);
    if (rates === undefined) {
      if (load === undefined)
        refuse("load", "a phase needs rates, or a load and perhaps a pattern");
      return { cycle, pattern: pattern ?? "uniform", load };
    }
    if (pattern !== undefined || load !== undefined)
      refuse(
        pattern === undefined ? "load" : "pattern",
        "rates say how much is sent and where, so leave this out",
      );
    return {
      cycle,
      rates: typeof rates === "string" ? rates : checked(rowsSchema(), rates, [...field, "rates"]),
    };
  });
}
