import { sumBy, upTo } from "../support/index.js";
import type { Classes } from "./core.js";

/**
 * Splits a port's virtual channels among the classes: one for each escape class, and the rest
 * evenly, with any left over going to the lowest. Class `c` has those from entry `c` up to `c + 1`.
 */
export function classBounds(vcs: number, { classes, escapeClasses }: Classes): Int32Array {
  // If every class is an escape, none is special.
  const escapes = escapeClasses.length < classes ? escapeClasses : [];
  const sharers = classes - escapes.length;
  const shared = vcs - escapes.length;
  const bounds = new Int32Array(classes + 1);
  for (let vcClass = 0, rank = 0; vcClass < classes; vcClass++) {
    const share = escapes.includes(vcClass)
      ? 1
      : Math.floor(shared / sharers) + Number(rank++ < shared % sharers);
    bounds[vcClass + 1] = bounds[vcClass] + share;
  }
  return bounds;
}

/** The first and the last of some adjacent virtual channels of a port. */
export type VcRange = readonly [first: number, last: number];

export const widthOf = ([first, last]: VcRange): number => last - first + 1;

/** The range of the requests, and then that of the replies. */
export function splitVcs(vcs: number, replyVcs: number): VcRange[] {
  return [
    [0, vcs - replyVcs - 1],
    [vcs - replyVcs, vcs - 1],
  ];
}

const TERM = String.raw`(?:\d+|v(?:/[1-9]\d*)?)`;
const BOUND = `${TERM}(?:[+-]${TERM})*`;
const ENTRY = new RegExp(`^(${BOUND})(?::(${BOUND}))?$`);

/**
 * Each class's virtual channels among `width` of them, from text such as `0:v-v/2, v/2:v`; or nothing, if it is malformed.
 * An entry is one number, or the first and the one after the last. `v` is the width, and a quotient is rounded down.
 */
export function parseClassVcs(text: string | number, width: number): VcRange[] | undefined {
  const valueOf = (bound: string): number =>
    sumBy(bound.split(/(?=[+-])/), (term) => {
      const [dividend, divisor = 1] = term.replace("v", String(width)).split("/").map(Number);
      return Math.trunc(dividend / divisor);
    });
  const ranges: VcRange[] = [];
  for (const entry of String(text).replace(/\s/g, "").split(",")) {
    const [, first, end] = ENTRY.exec(entry) ?? [];
    if (first === undefined) return undefined;
    ranges.push([valueOf(first), end === undefined ? valueOf(first) : valueOf(end) - 1]);
  }
  return ranges;
}

/** The virtual channels of each class within one range: those of `classVcs` if it has an entry for each, or else by `classBounds`. */
export function classRangesIn(
  range: VcRange,
  classes: Classes,
  classVcs?: string | number,
): VcRange[] {
  const given = classVcs === undefined ? undefined : parseClassVcs(classVcs, widthOf(range));
  const bounds = classBounds(widthOf(range), classes);
  const ranges =
    given?.length === classes.classes
      ? given
      : upTo(classes.classes).map((at) => [bounds[at], bounds[at + 1] - 1]);
  return ranges.map(([first, last]) => [range[0] + first, range[0] + last]);
}

/** The classes that have a virtual channel, given the range of each. */
export function classesOfVc(ranges: readonly VcRange[], vc: number): number[] {
  return ranges.flatMap(([first, last], vcClass) => (first <= vc && vc <= last ? vcClass : []));
}
