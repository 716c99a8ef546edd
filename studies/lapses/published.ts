import { type Check, check, inPaper } from "../study.js";
import type { PatternName } from "./router.js";

export const SCHEMES = {
  adaptive: "mesh-economical",
  rows: "mesh-meta-rows",
  blocks: "mesh-meta-blocks",
} as const;

export type SchemeName = keyof typeof SCHEMES;

const SATURATED = Infinity;

/** Latencies at loads of 0.1, 0.2 and so on. A curve ends at its first saturated load. */
export const LATENCIES: readonly (readonly [PatternName, SchemeName, readonly number[]])[] = [
  ["uniform", "adaptive", [69.2, 74.0, 80.5, 87.2, 97.5, 111.0, 130.4, 168.6, 432.8]],
  ["uniform", "rows", [69.2, 74.0, 80.6, 87.4, 97.8, 111.5, 132.2, 169.3, 289.1]],
  ["uniform", "blocks", [71.5, 82.3, 294.1, SATURATED]],
  ["transpose", "adaptive", [74.5, 87.6, 294.6, 715.6]],
  ["transpose", "rows", [74.6, 88.5, 746.6, 1485.0]],
  ["transpose", "blocks", [1024.1, 1632.7, SATURATED]],
  ["bit-reverse", "adaptive", [76.1, 93.6, 411.2, 1155.3]],
  ["bit-reverse", "rows", [76.3, 95.0, 1033.2, SATURATED]],
  ["bit-reverse", "blocks", [77.5, 103.3, 1164.8, SATURATED]],
  ["shuffle", "adaptive", [60.1, 66.3, 76.6, 98.3, 608.1]],
];

/** Table 3: flits, the latency with look-ahead and without, and the gain in percent. */
export const LENGTHS = [
  [5, 51.9, 63.4, 18.0],
  [10, 58.9, 69.6, 15.4],
  [20, 74.0, 83.6, 11.5],
  [50, 120.2, 128.6, 6.5],
] as const;

/** Greater latencies lie at or near saturation, where they depend on the length of the run. */
export const MOST_STEADY = 200;

/**
 * Our sampling error, as a share of the published latency. Over five seeds, a run's standard deviation is up to 0.7%
 * at light loads, 2% near 100 cycles and 3.5% near 170. The paper's runs are long enough to have next to none.
 */
const samplingError = (published: number): number =>
  published < 100 ? 0.02 : published < 150 ? 0.04 : 0.07;

export function latencyCheck(
  name: string,
  expected: number,
  measured: number,
  place: string,
  cause?: string,
): Check {
  const tolerance = expected * samplingError(expected);
  return check(name, { expected, measured, tolerance, origin: inPaper(place), cause });
}
