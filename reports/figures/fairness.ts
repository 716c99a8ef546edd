/** Each source's accepted load. */
import type { Fairness } from "../../network/index.js";
import { LOAD_UNIT, counted, joined, largestOf } from "../../support/index.js";
import { roundedUp } from "./curves.js";
import { AXIS, BLUE, type Sheet, VERMILION, yAxis } from "./sheet.js";
import { dot, frame, rectY } from "@observablehq/plot";

/** With more sources, a bar stands for the least served of several. */
const MOST_BARS = 256;

export function addFairness(sheet: Sheet, { accepted, index, starved }: Fairness): string {
  const each = Math.ceil(accepted.length / MOST_BARS);
  const bars = Array.from({ length: Math.ceil(accepted.length / each) }, (_, at) => {
    const loads = accepted.slice(at * each, (at + 1) * each).filter((load) => load !== null);
    return { middle: (at + 0.5) * each - 0.5, load: Math.min(...loads) };
  }).filter(({ load }) => load < Infinity);
  type Bar = (typeof bars)[number];
  const top = roundedUp(largestOf(bars, ({ load }) => load) || 1);
  const half = (bars.length > 64 ? 0.5 : 0.4) * each;
  sheet.plot({
    height: 200,
    marginRight: 20,
    x: {
      ...AXIS,
      label: "Source",
      domain: [-0.5, accepted.length - 0.5],
      ticks: Math.min(8, accepted.length),
      tickFormat: (source: number) => (Number.isInteger(source) ? `${source}` : ""),
    },
    y: yAxis(`Accepted (${LOAD_UNIT})`, top, 4),
    marks: [
      rectY(bars, {
        x1: ({ middle }: Bar) => middle - half,
        x2: ({ middle }: Bar) => middle + half,
        y: "load",
        fill: BLUE,
      }),
      dot(
        bars.filter(({ load }) => load === 0),
        { x: "middle", y: "load", dy: -6, r: 2.5, symbol: "times", stroke: VERMILION },
      ),
      frame({ strokeWidth: 0.7 }),
    ],
  });
  return joined(" ", [
    index !== null && `Jain's index is ${index.toFixed(3)}.`,
    each > 1 && `Each bar is the least of ${each} sources.`,
    starved.length > 0 && `Crosses mark the ${counted(starved.length, "source")} that starved.`,
  ]);
}
