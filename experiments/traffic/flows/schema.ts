/** The `flows` of an experiment's traffic, as they may be written. */
import * as z from "zod/mini";
import {
  InputError,
  LIMITS,
  decimal,
  expecting,
  integer,
  list,
  mapping,
  once,
  oneOf,
  quote,
} from "../../../support/index.js";
import { URGENCY, type UrgencySpec } from "../urgency.js";

/** A header knows it by its place in the list, from 0. */
export interface FlowSpec extends UrgencySpec {
  readonly name?: string;
  /** Every terminal, if both are left out. */
  readonly sources?: readonly number[];
  readonly source?: number;
  /** One terminal; or a pattern, with any options, as in `hot-spot:terminal=5`. */
  readonly destination?: number;
  readonly pattern?: string;
  /** Flits per cycle from each source. The experiment's `load` scales it. */
  readonly load?: number;
  /** In place of a load, and never scaled: the cycles from one of a source's packets to the next. */
  readonly period?: number;
  /** `random` for a load, and `constant` for a period. */
  readonly arrivals?: "random" | "constant";
  readonly flits?: number;
  readonly start?: number;
  /** Each source starts this many cycles after the one before. */
  readonly stagger?: number;
  /** The packets from each source. With no load or period, they follow one another without a gap. */
  readonly count?: number;
}

const terminal = integer(0, 2 ** 31);
const cycle = z.optional(integer(0, LIMITS.cycles - 1));

export const flowSchema = once(() =>
  mapping({
    name: z.optional(z.string(expecting("text"))),
    sources: z.optional(list(terminal, 1)),
    source: z.optional(terminal),
    destination: z.optional(terminal),
    pattern: z.optional(z.string(expecting("a pattern, such as hot-spot:terminal=5"))),
    load: z.optional(decimal(0, 1, " flits per cycle from each source")),
    period: z.optional(decimal(1, LIMITS.cycles, " cycles")),
    arrivals: z.optional(oneOf("kind of arrivals", ["random", "constant"])),
    flits: z.optional(integer(1, LIMITS.flits)),
    start: cycle,
    stagger: cycle,
    count: z.optional(integer(1, LIMITS.cycles)),
    ...URGENCY,
  }),
);

export const flowFields = once(() => Object.keys(flowSchema().shape));
/** Traffic that is not made of flows has these too. */
const SHARED = ["start", "priority", "deadline"];
const ownOption = once(
  () =>
    new RegExp(
      `(?:^|[:,])\\s*(?:${flowFields()
        .filter((name) => !SHARED.includes(name))
        .join("|")})\\s*=`,
    ),
);

/** Whether a line of traffic is of flows: it has a semicolon, or an option that only a flow has. */
export const isFlowText = (text: string): boolean => text.includes(";") || ownOption().test(text);

/** It has no rate of its own, and no end. */
export const isOpen = ({ load, period, count }: FlowSpec): boolean =>
  (load ?? period ?? count) === undefined;

const ALTERNATIVES = [
  ["source", "sources"],
  ["destination", "pattern"],
  ["load", "period"],
] as const;

export function checkFlows(flows: readonly FlowSpec[]): readonly FlowSpec[] {
  const hasLoads = flows.some(({ load }) => load !== undefined);
  flows.forEach((flow, at) => {
    const refuse = (name: string, problem: string): never => {
      throw new InputError(problem, ["traffic", "flows", at, name]);
    };
    const { name, sources = [] } = flow;
    for (const [one, other] of ALTERNATIVES)
      if (flow[one] !== undefined && flow[other] !== undefined)
        refuse(other, `a flow has either ${one} or ${other}, so leave one out`);
    if (hasLoads && isOpen(flow))
      refuse("load", "another flow has a load, so this one needs a load, a period or a count");
    if (name !== undefined && flows.findIndex((other) => other.name === name) < at)
      refuse("name", `an earlier flow is also called ${quote(name)}`);
    if (new Set(sources).size < sources.length) refuse("sources", "list each terminal only once");
  });
  return flows;
}
