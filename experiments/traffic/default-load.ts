/** The load of an experiment that gives none. */
import type { Estimator } from "../../network/index.js";
import { toDigits } from "../../support/index.js";

/**
 * A third of the least that the network's parts, or the `others` that are named, allow; and a note that says so. The
 * estimator takes all terminals to send alike, so its bounds are divided by the `busiest` one's rate.
 */
export function defaultLoad(
  estimator: Estimator,
  busiest: number,
  others: Readonly<Record<string, number>>,
): [number, string[]] {
  const { channel, bus, handler, buffer } = estimator.bounds();
  const lower = Math.min(channel, bus, handler);
  // The buffers' bound is cruder, and counts only where a third of the others' would saturate them.
  const network: [string, number] =
    buffer < lower / 1.5
      ? ["buffers", buffer / busiest]
      : [lower === channel ? "channels" : lower === bus ? "buses" : "handlers", lower / busiest];
  const [limit, bound] = Object.entries(others).reduce((a, b) => (b[1] < a[1] ? b : a), network);
  const load = toDigits(bound / 3, 2);
  return [
    load,
    [
      `No load was given, so it is ${load}: about a third of the ${toDigits(bound, 2)} that the ${limit} allow.`,
    ],
  ];
}
