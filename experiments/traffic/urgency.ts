/** A `priority` or a `deadline` as it may be written: a number, a range such as `1..4`, or an expression of the source. */
import * as z from "zod/mini";
import { assemble } from "../../assembler/index.js";
import { RegisterValues, ValueError } from "../../emulator/index.js";
import { emptySite, listTerms } from "../../isa/index.js";
import {
  LEAST_DEADLINE_PRIORITY,
  type Labels,
  MOST_URGENCY,
  ONE_URGENCY,
  Priorities,
  type Urgency,
  collectPriorities,
} from "../../network/index.js";
import {
  type FieldPath,
  InputError,
  expecting,
  grouped,
  quote,
  satisfying,
  upTo,
} from "../../support/index.js";
import type { Topology } from "../../topology/index.js";

export interface UrgencySpec {
  /** A larger one is more urgent. */
  readonly priority?: number | string;
  /** In place of a priority: the cycles that a packet is allowed, from its creation. The one that is due first is the most urgent. */
  readonly deadline?: number | string;
}

const written = (most: number): z.ZodMiniOptional<z.ZodMiniType<number | string>> =>
  z.optional(
    satisfying<number | string>(
      (value) =>
        typeof value === "string" ||
        (Number.isInteger(value) && Number(value) >= 0 && Number(value) <= most),
      expecting(
        `a whole number from 0 to ${grouped(most)}, a range such as 1..4, or an expression such as 1 + src % 4`,
      ),
      { anyOf: [{ type: "integer", minimum: 0, maximum: most }, { type: "string" }] },
    ),
  );

export const URGENCY = {
  priority: written(MOST_URGENCY.priority),
  deadline: written(MOST_URGENCY.deadline),
};

export const hasUrgency = ({ priority, deadline }: UrgencySpec): boolean =>
  (priority ?? deadline) !== undefined;

/** The rule, and the priorities that it gives to the packets of `sources`. */
export function parseUrgency(
  { priority, deadline }: UrgencySpec,
  sources: readonly number[],
  topology: Topology,
  field: FieldPath,
): [Urgency, Priorities] {
  const name = deadline === undefined ? "priority" : "deadline";
  const text = String(deadline ?? priority ?? 0).trim();
  const refuse = (problem: string): never => {
    throw new InputError(`in ${quote(text)}: ${problem}`, [...field, name]);
  };
  if (priority !== undefined && deadline !== undefined) refuse(ONE_URGENCY);
  const [, from, to = from] = /^(\d+)(?:\s*\.\.\s*(\d+))?$/.exec(text) ?? [];
  const spread = from ? Number(to) - Number(from) : 0;
  if (spread < 0) refuse("a range goes upwards, as in 1..4");
  const least = from ? () => Number(from) : compileUrgency(text, sources, topology, refuse);
  const priorities = new Priorities();
  priorities.hasDeadlines = name === "deadline";
  for (const source of from ? sources.slice(0, 1) : sources) {
    const value = least(source);
    if (value < 0 || value + spread > MOST_URGENCY[name])
      refuse(
        `it is ${grouped(value + spread)} at terminal ${source}, but must be from 0 to ${grouped(MOST_URGENCY[name])}`,
      );
    if (name === "priority") priorities.add(value, value + spread);
  }
  return [{ least, spread, isDeadline: name === "deadline" }, priorities];
}

function compileUrgency(
  text: string,
  sources: readonly number[],
  topology: Topology,
  refuse: (problem: string) => never,
): (source: number) => number {
  const program = `.header source = src\n.header value = ${text.replace(/\s+/g, " ")}\nCMP source, value\nOUT 0\n`;
  const { image, diagnostics } = assemble(program, { network: topology });
  if (!image)
    return refuse(diagnostics.find(({ severity }) => severity === "error")?.message ?? "");
  const varying = listTerms(image.headers[1].value).find(
    ({ kind, name }) =>
      kind === "random" ||
      (kind === "fact" && name !== "src" && topology.facts.get(name)?.time === "packet"),
  );
  if (varying)
    refuse("of a packet it may use only src; for a value at random, give a range such as 1..4");
  const { graph, facts } = topology;
  const site = emptySite();
  const headers = new RegisterValues(image.headers, { image, facts, site, random: () => 0 });
  const found = new Int32Array(image.headers.length);
  const values = new Int32Array(topology.terminals);
  for (const src of sources) {
    const input = graph.injections[graph.firstInjection[src]];
    const router = graph.inputRouter[input];
    Object.assign(site, { src, router, inport: input - graph.firstInput[router] });
    try {
      headers.evaluateAll(found, 0);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      refuse(`at terminal ${src}: ${error.message}`);
    }
    values[src] = found[1];
  }
  return (source) => values[source];
}

/** Deadlines have the upper half of the priorities to themselves. */
export function checkLabels(labels: Labels): Labels {
  const { hasDeadlines, most } = collectPriorities(labels);
  if (!hasDeadlines || most < LEAST_DEADLINE_PRIORITY) return labels;
  throw new InputError(
    `found the priority ${grouped(most)}, but beside deadlines a priority must be below ${grouped(LEAST_DEADLINE_PRIORITY)}`,
    ["traffic"],
  );
}

/** For traffic that is all one flow. */
export function singleFlowUrgency(
  spec: UrgencySpec,
  topology: Topology,
): [Urgency[], Labels] | undefined {
  if (!hasUrgency(spec)) return undefined;
  const sources = upTo(topology.terminals);
  const [urgency, priorities] = parseUrgency(spec, sources, topology, ["traffic"]);
  const flows = [{ flow: 0, name: "0", sources: sources.length, priorities }];
  return [[urgency], { flows, hasFlows: false }];
}
