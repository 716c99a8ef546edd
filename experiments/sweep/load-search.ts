/** Chooses a curve's loads: it closes in on saturation, which puts points where the curve bends, and then fills in below. */
import { toDigits } from "../../support/index.js";
import type { RunResult } from "../run.js";

/** About how many loads a search tries. */
export const EXPECTED_LOADS = 12;
/** The search ends when saturation is known to within this share of it. */
const PRECISION = 0.03;
const MOST_ROUNDS = 12;
/** Shares of the saturation load that should each have a point near them. */
const WANTED = [0.05, 0.25, 0.5, 0.7, 0.82, 0.9, 0.95];

const rounded = (load: number): number => toDigits(load, 3);

/** `runAt` gives a result for each of the curve's experiments, or nothing for one that failed. */
export async function searchLoads(
  ceiling: number,
  runAt: (load: number) => Promise<(RunResult | undefined)[]>,
): Promise<void> {
  const isCarried = new Map<number, boolean>();
  let isBroken = false;
  const tryAll = (loads: readonly number[]): Promise<unknown> =>
    Promise.all(
      [...new Set(loads.map(rounded))]
        .filter((load) => load > 0 && !isCarried.has(load))
        .map(async (load) => {
          const results = await runAt(load);
          isBroken ||= results.some((result) => !result || result.status === "faulted");
          isCarried.set(
            load,
            results.every((result) => result?.status === "ok"),
          );
        }),
    );
  /** The lowest load that was not carried, and the highest below it that was. */
  const bracket = (): [number, number] => {
    const loads = [...isCarried.keys()];
    const refused = Math.min(...loads.filter((load) => !isCarried.get(load)));
    return [Math.max(0, ...loads.filter((load) => load < refused)), refused];
  };

  await tryAll([0.75 * ceiling, 0.5 * ceiling]);
  for (let round = 0; round < MOST_ROUNDS && !isBroken; round++) {
    const [carried, refused] = bracket();
    if (carried === 1 || refused - carried <= PRECISION * carried) break;
    const top = Math.min(1, Math.max(ceiling, 1.4 * carried));
    const gap = refused - carried;
    await tryAll(
      refused === Infinity
        ? [top, (carried + top) / 2]
        : [carried + (2 * gap) / 3, carried + gap / 3],
    );
  }
  const [saturation] = bracket();
  const isNearPoint = (share: number): boolean =>
    [...isCarried.keys()].some(
      (load) => Math.abs(load / saturation - share) < Math.min(0.08, share / 2, (1 - share) / 3),
    );
  if (!isBroken)
    await tryAll(
      WANTED.filter((share) => !isNearPoint(share))
        .map((share) => share * saturation)
        .reverse(),
    );
}
