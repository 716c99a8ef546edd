/** What the labels of a matrix's rows or columns stand for. */
import { consecutive } from "../../support/index.js";
import { plainName } from "./numbers.js";

type Words = readonly string[];

export const labelKey = (label: string): string => plainName(label).normalize().toLowerCase();

/** The place that each label gives, or −1. It may be one of `names` in any case, or a number from 0 or 1, as in T3. */
export function placesOf(labels: Words, names: Words, size: number): number[] {
  const keys = names.map(labelKey);
  const byName = labels.map((label) =>
    names.includes(label) ? names.indexOf(label) : keys.indexOf(labelKey(label)),
  );
  if (!byName.includes(-1) || byName.some((at) => /\D/.test(names[at] ?? ""))) return byName;
  // Only labels with the usual word are one numbering: cpu0 and mem1 are not.
  const parts = labels.map((label) => /^(\D*?)[ _-]?(\d+)\D*$/.exec(labelKey(label)));
  const words = parts.flatMap((part) => part?.[1] ?? []).sort();
  const usual = words[words.length >> 1];
  const numbers = parts.map((part) => (part && part[1] === usual ? Number(part[2]) : -1));
  const isFromOne = !numbers.includes(0) && numbers.includes(size);
  return isFromOne ? numbers.map((number) => Math.max(number - 1, -1)) : numbers;
}

/** Where each of the `size` places is among the labels, or −1. */
export function orderOf(labels: Words, names: Words = [], size = labels.length): number[] {
  const places = placesOf(labels, names, size);
  return consecutive(0, size).map((place) => places.indexOf(place));
}
