/** The smallest shares of a sweep, what they may cost, and how they are packed into tasks. */
import { type SweepPlan, countPoints, prepare } from "../../../experiments/index.js";
import { computeWorkBudget } from "../../../network/index.js";
import { minBy, sumBy, upTo } from "../../../support/index.js";
import { host } from "../host/host.js";

/** One point; or, with no `run`, a whole curve, since each step of a search depends on the last. */
export interface Unit {
  readonly curve: number;
  /** Its place among the curve's experiments. */
  readonly run?: number;
  readonly load?: number;
}

export interface Task<Item> {
  readonly items: Item[];
  seconds: number;
}

/** The time to simulate one flit on one channel. It fits the meshes of docs/reference/performance.md. */
const FLIT_HOP_SECONDS = 60e-9;
/** The least for any point: assembling its firmware, and saving it. */
const POINT_SECONDS = 0.02;

export function splitIntoUnits({ curves, loads }: SweepPlan): Unit[] {
  return curves.flatMap(({ experiments, hasLoad }, curve): Unit[] =>
    hasLoad && !loads
      ? [{ curve }]
      : (hasLoad && loads ? loads : [undefined]).flatMap((load) =>
          experiments.map((_, run) => ({ curve, run, load })),
        ),
  );
}

/** A sweep of just that unit. */
export function planUnit({ curves }: SweepPlan, { curve, run, load }: Unit): SweepPlan {
  const all = curves[curve].experiments;
  const experiments = run === undefined ? all : [all[run]];
  return {
    curves: [{ ...curves[curve], experiments }],
    loads: load === undefined ? undefined : [load],
  };
}

/** Returns a function that estimates a unit's seconds on one core. No result depends on the estimate. */
export function estimator({ curves }: SweepPlan): (unit: Unit) => number {
  const sizes = new Map<number, { channelCycles: number; bound: number; budget: number }>();
  return ({ curve, run, load }) => {
    const { experiments } = curves[curve];
    let size = sizes.get(curve);
    if (!size) {
      const { experiment, plan, programs } = prepare(experiments[0], host());
      const { channels, terminals } = programs[0].topology.graph;
      const channelCycles =
        (channels + terminals) * (plan.measurement.warmup + plan.measurement.cycles);
      const budget = plan.measurement.runLength
        ? computeWorkBudget(plan.measurement.runLength, channelCycles)
        : 0;
      // With no load, a run takes a third of its estimated bound.
      sizes.set(curve, (size = { channelCycles, budget, bound: 3 * (experiment.load ?? 1) }));
    }
    // A run that is past the bound goes on for about as long again, trying to drain.
    const share = load === undefined ? 0.7 : load > size.bound ? 2 : load / size.bound;
    const points = run === undefined ? countPoints(1, experiments.length, undefined) : 1;
    // Near saturation, a run that decides its own length spends about its budget, and a whole search about two.
    const budgets =
      load === undefined
        ? 2 * (run === undefined ? experiments.length : 1)
        : Number(share > 0.6 && share <= 1);
    const flitHops = points * size.channelCycles * share + budgets * size.budget;
    return points * POINT_SECONDS + FLIT_HOP_SECONDS * flitHops;
  };
}

/** Puts each item, longest first, into the task that has the least work. There are never more than `limit` tasks, however long that makes them. */
export function pack<Item>(
  items: readonly Item[],
  secondsOf: (item: Item) => number,
  taskSeconds: number,
  limit: number,
): Task<Item>[] {
  const costed = items
    .map((item) => ({ item, seconds: secondsOf(item) }))
    .sort((a, b) => b.seconds - a.seconds);
  const short = costed.filter(({ seconds }) => seconds < taskSeconds);
  const shortSeconds = sumBy(short, ({ seconds }) => seconds);
  const wanted = costed.length - short.length + (short.length && shortSeconds / taskSeconds);
  const count = Math.min(limit, Math.ceil(wanted));
  const tasks = upTo(count).map((): Task<Item> => ({ items: [], seconds: 0 }));
  for (const { item, seconds } of costed) {
    const lightest = minBy(tasks, (task) => task.seconds);
    lightest.items.push(item);
    lightest.seconds += seconds;
  }
  return tasks;
}
