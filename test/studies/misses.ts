/**
 * The record of known misses, `known-misses.json`. For each study it has the name of each check that misses the paper,
 * and the size of the miss: how far the measured value is from the paper's, or `null` where a run gives no figure.
 */
import { isUnexpectedMiss } from "../../studies/index.js";
import { toDigits } from "../../support/index.js";

/** Rounded, so that the last bits of a sum cannot make a miss grow. */
function sizeOf({ relation, expected, measured }) {
  if (!Number.isFinite(measured)) return null;
  return toDigits(relation === "equal" ? Math.abs(expected - measured) : expected - measured, 4);
}

/** One study's part of the record. */
export function missesOf(checks) {
  const misses = checks.filter(({ pass }) => !pass);
  return Object.fromEntries(misses.map((miss) => [miss.name, sizeOf(miss)]));
}

/** Misses that no record may hold: one of a reference check, one with no cause, and two that share a name. */
export function unrecordable(checks) {
  const misses = checks.filter(({ pass }) => !pass);
  return misses.flatMap((miss, at) => {
    if (isUnexpectedMiss(miss))
      return `"${miss.name}" ${miss.against === "paper" ? "misses and gives no cause" : "misses its reference"}`;
    const isRepeated = misses.findIndex(({ name }) => name === miss.name) < at;
    return isRepeated ? `two misses have the name "${miss.name}"` : [];
  });
}

/** The misses that are new, or larger than the record has them. */
export function regressions(checks, known = {}) {
  return Object.entries(missesOf(checks)).flatMap(([name, size]) => {
    if (!Object.hasOwn(known, name)) return `"${name}" is a new miss`;
    const hasGrown = (size ?? Infinity) > (known[name] ?? Infinity);
    return hasGrown ? `"${name}" has grown from ${known[name]} to ${size ?? "no figure"}` : [];
  });
}
