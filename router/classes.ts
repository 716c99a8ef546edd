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

/** As `classBounds`, for the virtual channels of one range. */
export function classBoundsIn(range: VcRange, classes: Classes): Int32Array {
  return classBounds(widthOf(range), classes).map((vc) => range[0] + vc);
}

/** The class of a virtual channel, for the packets of a range with these bounds; −1 if it is outside the range. */
export function classOfVc(bounds: Int32Array, vc: number): number {
  return vc < bounds[bounds.length - 1] ? bounds.findLastIndex((first) => first <= vc) : -1;
}
