/** Where a curve saturates, from its rows. The search for loads and every report use this, so that they agree. */
import { toDigits } from "../../support/index.js";
import type { CurveRow, Knee, Saturation } from "./sweep-result.js";

/** The unloaded latency is taken from a curve only if it has a load below this share of its saturation. */
const LIGHT_LOAD = 0.3;
const WIDE_GAP = 1.1;
const LATENCY_MULTIPLE = 3;

export const isRefused = ({ status }: CurveRow): boolean =>
  status !== "ok" && status !== "inconclusive";

/** The rows below the first load that was not carried. */
function belowRefusal(rows: readonly CurveRow[]): readonly CurveRow[] {
  const refused = rows.findIndex(isRefused);
  return refused < 0 ? rows : rows.slice(0, refused);
}

/** The lowest load that was not carried, for any reason, or an exact bound; `Infinity` if there is neither. */
export function findCeiling(rows: readonly CurveRow[]): number {
  return rows.reduce(
    (least, row) =>
      Math.min(least, row.loadBound ?? Infinity, isRefused(row) ? row.offeredLoad : Infinity),
    Infinity,
  );
}

function highestCarried(rows: readonly CurveRow[]): number | null {
  const ceiling = findCeiling(rows);
  const carried = rows.findLast(
    (row) => row.status === "ok" && !row.mayBeSaturated && row.offeredLoad <= ceiling,
  );
  return carried?.offeredLoad ?? null;
}

/**
 * The loads between which the curve's limit most likely is. A run very near saturation cannot be sure in any reasonable
 * time, but its backlog is usually level just below and rising just above, so inconclusive rows count here by that.
 */
export function likelyRange(rows: readonly CurveRow[]): [lower: number, upper: number] {
  const carried = highestCarried(rows) ?? 0;
  const doubtful = belowRefusal(rows).filter(({ offeredLoad }) => offeredLoad > carried);
  const rising = doubtful.find(({ mayBeSaturated }) => mayBeSaturated);
  const upper = Math.min(findCeiling(rows), rising?.offeredLoad ?? Infinity);
  const level = doubtful.findLast((row) => row.offeredLoad < upper && !row.isTooShort);
  return [level?.offeredLoad ?? carried, upper];
}

/** A curve that ends in a deadlock or a program check has no saturation. Its rows are in order of load. */
export function findSaturation(rows: readonly CurveRow[]): Saturation {
  const [low, high] = [highestCarried(rows), findCeiling(rows)];
  const ending = rows.find(isRefused)?.status ?? "saturated";
  // With no load that seems too much, a bound alone does not say how near to it the curve gets.
  const isReached = high < Infinity && rows.some((row) => isRefused(row) || row.mayBeSaturated);
  if (!isReached || ending !== "saturated") return { load: null, low, high: null };
  const [lower, upper] = likelyRange(rows);
  // In a wide gap, what an overloaded run accepts says more than the middle does.
  const overloaded = upper > WIDE_GAP * lower ? rows.find(isRefused)?.acceptedLoad : undefined;
  const estimate = toDigits(overloaded ?? (lower + upper) / 2, 3);
  return { load: lower > 0 ? Math.min(Math.max(estimate, lower), upper) : null, low, high };
}

/** The latency at a load of 0, along the line through the two lightest loads. */
function findUnloadedLatency([first, second]: readonly (readonly [number, number])[]): number {
  const slope = (second[1] - first[1]) / (second[0] - first[0]);
  return first[1] - Math.max(0, slope) * first[0];
}

/**
 * In a simple queue, the reciprocal of the wait is linear in the reciprocal of the load, and is 0 at saturation. The
 * load at three times the unloaded latency is read off such a line, between the points on either side of it.
 */
export function findKnee(rows: readonly CurveRow[], { load: saturated }: Saturation): Knee {
  const points = belowRefusal(rows).flatMap(({ status, offeredLoad, meanLatency }) =>
    status === "ok" && meanLatency !== null ? [[offeredLoad, meanLatency] as const] : [],
  );
  if (points.length < 2 || points[0][0] > LIGHT_LOAD * (saturated ?? points[points.length - 1][0]))
    return { unloadedLatency: null, loadAtTripleLatency: null };
  const unloaded = findUnloadedLatency(points);
  const target = LATENCY_MULTIPLE * unloaded;
  if (saturated !== null) points.push([saturated, Infinity]);
  const above = points.findIndex(([, latency]) => latency >= target);
  const unloadedLatency = toDigits(unloaded, 3);
  if (above < 1) return { unloadedLatency, loadAtTripleLatency: null };
  const [[before, low], [after, high]] = [points[above - 1], points[above]];
  const inverseWait = (latency: number): number => 1 / Math.max(1e-9, latency - unloaded);
  const share = (inverseWait(low) - inverseWait(target)) / (inverseWait(low) - inverseWait(high));
  const load = 1 / ((1 - share) / before + share / after);
  return { unloadedLatency, loadAtTripleLatency: Math.min(toDigits(load, 3), after) };
}
