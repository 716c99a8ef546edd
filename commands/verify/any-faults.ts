/** Proves a program under every way in which a few links can fail. */
import {
  type ParallelTask,
  type Progress,
  type ProofOptions,
  type Workers,
  inOrder,
  proveWithReplies,
} from "../../analysis/index.js";
import type { Loadable } from "../../experiments/index.js";
import { type Link, Outages, listWorkingLinks } from "../../network/index.js";
import { InputError, binomial, checked, grouped, integer } from "../../support/index.js";

export interface AnyFaults {
  /** How many links fail together. */
  readonly links: number;
  /** How many such sets there are. */
  readonly tried: number;
  /** The sets under which the program is not proven. */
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

/** Every set of `count` links among those that still work. Too many are refused before any is listed. */
export function linkSets(count: number, base: Outages): Link[][] {
  checked(integer(1, 8), count, ["anyFaults"]);
  const links = listWorkingLinks(base);
  const total = binomial(links.length, count);
  if (total > MOST_SETS)
    throw new InputError(
      `${count} of ${grouped(links.length)} links can fail in ${grouped(total)} ways, past the limit of ${grouped(MOST_SETS)}`,
      ["anyFaults"],
    );
  return [...subsets(links, count)];
}

type Failing = AnyFaults["failing"][number];

/** Its items are the sets of links, so workers take whole proofs. The sets come on top of the options' own outages. */
export class FaultSets implements ParallelTask<Failing[]> {
  readonly stage = "trying failed links";
  readonly total: number;
  readonly failing: Failing[] = [];
  private readonly base: Outages;
  private readonly sets: Link[][];

  constructor(
    count: number,
    private readonly program: Loadable,
    private readonly options: ProofOptions,
  ) {
    this.base = options.outages ?? new Outages(program.topology.graph, []);
    this.sets = linkSets(count, this.base);
    this.total = this.sets.length;
  }

  *add(sets: readonly number[]): Generator<number, void> {
    for (const set of sets) yield* this.prove(set, this.failing, set);
  }

  *computePart(sets: readonly number[]): Generator<void, Failing[]> {
    const failing: Failing[] = [];
    for (const set of sets) yield* this.prove(set, failing, undefined);
    return failing;
  }

  merge(part: Failing[]): void {
    this.failing.push(...part);
  }

  /** Adds the set to `failing` if it is not proven, and yields `sign` as it goes. */
  private *prove<Sign>(set: number, failing: Failing[], sign: Sign): Generator<Sign, void> {
    const links = this.sets[set];
    const outages = new Outages(this.program.topology.graph, [
      ...this.base.schedule,
      ...links.map((link) => ({ ...link, cycle: 0 })),
    ]);
    const proof = proveWithReplies(this.program, { ...this.options, outages });
    let step = proof.next();
    for (; !step.done; step = proof.next()) yield sign;
    const { undelivered, deadlockFree } = step.value;
    if (undelivered !== 0 || !deadlockFree) failing.push({ links, undelivered, deadlockFree });
  }
}

export function* underAnyFaults(
  count: number,
  program: Loadable,
  options: ProofOptions,
  workers?: Workers<{ readonly anyFaults: number }>,
): Generator<Progress, AnyFaults> {
  const sets = new FaultSets(count, program, options);
  yield* inOrder(sets, { anyFaults: count }, workers);
  return { links: count, tried: sets.total, failing: sets.failing };
}
