/** Proves a program under every way in which a few links can fail. */
import { type Progress, type ProofOptions, proveWithReplies } from "../analysis/index.js";
import { type Link, Outages, linksOf } from "../network/index.js";
import { InputError, checked, grouped, integer } from "../support/index.js";
import type { Loadable } from "./firmware.js";

export interface AnyFaults {
  /** Links that fail together. */
  readonly links: number;
  /** The sets of that many. */
  readonly tried: number;
  /** Those under which it is not proven. */
  readonly failing: readonly {
    readonly links: readonly Link[];
    readonly undelivered: number | null;
    readonly deadlockFree: boolean | null;
  }[];
}

const MOST_SETS = 100_000;

function* subsets<Item>(items: readonly Item[], size: number, from = 0): Generator<Item[]> {
  if (size === 0) yield [];
  for (let at = from; size > 0 && at < items.length; at++)
    for (const rest of subsets(items, size - 1, at + 1)) yield [items[at], ...rest];
}

/** They come on top of the options' own outages. Too many are refused at once, before the work that is returned. */
export function underAnyFaults(
  count: number,
  { image, topology }: Loadable,
  options: ProofOptions,
): Generator<Progress, AnyFaults> {
  checked(integer(1, 8), count, ["anyFaults"]);
  const base = options.outages ?? new Outages(topology.graph, []);
  const links = linksOf(base);
  let total = 1;
  for (let chosen = 0; chosen < count; chosen++)
    total = (total * Math.max(0, links.length - chosen)) / (chosen + 1);
  if (total > MOST_SETS)
    throw new InputError(
      `${count} of ${grouped(links.length)} links can fail in ${grouped(total)} ways, past the limit of ${grouped(MOST_SETS)}`,
      ["anyFaults"],
    );
  return (function* () {
    const failing: AnyFaults["failing"][number][] = [];
    let done = 0;
    for (const set of subsets(links, count)) {
      const outages = new Outages(topology.graph, [
        ...base.schedule,
        ...set.map((link) => ({ ...link, cycle: 0 })),
      ]);
      const proof = proveWithReplies(image, topology, { ...options, outages });
      let step = proof.next();
      for (; !step.done; step = proof.next()) yield { stage: "trying failed links", done, total };
      const { undelivered, deadlockFree } = step.value;
      if (undelivered !== 0 || !deadlockFree)
        failing.push({ links: set, undelivered, deadlockFree });
      done++;
    }
    return { links: count, tried: total, failing };
  })();
}
