/** The text of a program that follows a design. */
import { joined } from "../../support/index.js";
import { type Arcs, NONE } from "./arcs.js";
import type { Step } from "./classes.js";
import type { Names } from "./connection.js";
import { countIntervals } from "./intervals.js";
import type { Design } from "./methods.js";
import { Section } from "./section.js";

export interface SourceOptions {
  /** What follows `.topology`. */
  readonly topology: string;
  readonly names?: Names;
}

const MOST_INTERVALS_EXPLAINED = 50_000;

const SEARCH = `Each router finds a destination's label among a few intervals by a binary
search, as in Figure 11 of Park, Vassiliadis and Delgado-Frias, "Flexible
oblivious router architecture".`;

/** `preamble` is the opening comment. */
export function writeSource(
  arcs: Arcs,
  { routes, classes }: Design,
  preamble: string,
  { topology, names }: SourceOptions,
): string {
  const labels = Array<number>(arcs.graph.terminals).fill(NONE);
  routes.destinations.forEach(({ terminal }, label) => (labels[terminal] = label));
  const isRelabelled = labels.some((label, terminal) => label !== terminal);
  const context = {
    routes,
    classes: classes.count,
    label: isRelabelled ? "label" : "dest",
    names,
    explains: countIntervals(routes) <= MOST_INTERVALS_EXPLAINED,
  };
  const steps = routes.intervals.map((): Step[] => []);
  for (const step of classes.steps) steps[step.to.from].push(step);
  const sections = routes.intervals.flatMap(({ length }, router) =>
    length > 0 ? [new Section(context, router, steps[router]).text] : [],
  );
  const uses = (pattern: RegExp): boolean => sections.some((section) => pattern.test(section));
  const lines = [
    ...`${preamble}\n\n${SEARCH}`.split("\n").map((line) => `; ${line}`.trimEnd()),
    `.topology ${topology}`,
    classes.count > 1 && `.classes ${classes.count}`,
    uses(/^\S* +ALT /m) &&
      ".extension adaptive  ; for ALT, which offers each of some parallel links",
    isRelabelled &&
      `\n; Each terminal's label. Those that lie the same way have labels close together.\n.table  labels = ${labels.join(", ")}\n.header label  = labels[dest]`,
    uses(/, bound$/m) && ".reg    bound  ; for a bound that has no register of its own",
    uses(/, exit$/m) && ".reg    exit",
    ...sections.map((section) => `\n${section}`),
    sections.length < arcs.routers &&
      "\n.router others  ; no packet comes to these\n        OUT  0\n.endrouter",
  ];
  return `${joined("\n", lines)}\n`;
}
