/**
 * Credit-aware self-clocked fair queueing. An active class has one tag, its first packet's size over its weight. The
 * smallest goes, and is taken from all the others, so tags never grow and cannot overflow.
 */
import { NO_CLASS, type Scheduler, type SchedulerContext, type TableEntry } from "./scheduler.js";

const NO_TAG = -1;

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/** Tags are multiplied by this, the weights' least common multiple, so that they are whole and ties are exact. */
export function tagScale(table: readonly TableEntry[]): number {
  return table.reduce((scale, { weight }) => scale * (weight / commonDivisor(scale, weight)), 1);
}

export function selfClocked(
  context: SchedulerContext,
): Scheduler & { readonly tags: Float64Array } {
  const { arena, links, classes, table } = context;
  const scale = tagScale(table);
  const perFlit = table.map(({ weight }) => scale / weight);
  const tags = arena.floats(links * classes).fill(NO_TAG);

  return {
    tags,
    pick(link, heads) {
      const first = link * classes;
      let best = NO_CLASS;
      let least = Infinity;
      for (let vcClass = 0; vcClass < classes; vcClass++) {
        const at = first + vcClass;
        if (heads[vcClass] === 0) tags[at] = NO_TAG;
        else if (tags[at] === NO_TAG) tags[at] = heads[vcClass] * perFlit[vcClass];
        if (tags[at] === NO_TAG || tags[at] >= least) continue;
        best = vcClass;
        least = tags[at];
      }
      if (best === NO_CLASS) return best;
      for (let at = first; at < first + classes; at++) if (tags[at] !== NO_TAG) tags[at] -= least;
      tags[first + best] = NO_TAG;
      return best;
    },
  };
}
