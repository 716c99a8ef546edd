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
