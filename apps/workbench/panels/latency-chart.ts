/** The curves as the page shows them, in its own colours. What is exported is the figure that `sweep` draws. */
import { dot, line, plot, ruleX } from "@observablehq/plot";
import type { Curve } from "../../../experiments/index.js";
import { latencyAxes, markedLimit } from "../../../reports/figures/index.js";
import { LOAD_UNIT } from "../../../support/index.js";
import type { Point } from "../../../topology/index.js";

const COLOURS = 6;

export const colourOfCurve = (number: number): string => `var(--curve-${(number - 1) % COLOURS})`;

export function latencyChart(
  curves: readonly Curve[],
  numbers: readonly number[],
  [width, height]: Point,
): Element {
  const [right, top] = latencyAxes(curves);
  const marks = curves.flatMap((curve, at) => {
    const limit = markedLimit(curve);
    const stroke = colourOfCurve(numbers[at]);
    const points = curve.rows.filter(({ meanLatency }) => meanLatency !== null);
    const settled = points.filter(({ status }) => status !== "inconclusive");
    const doubtful = points.filter((row) => !settled.includes(row));
    const position = { x: "offeredLoad", y: "meanLatency", clip: true };
    const title = ({ offeredLoad, meanLatency, status }: Curve["rows"][number]): string =>
      `Load ${offeredLoad}: ${meanLatency?.toFixed(2)} cycles, ${status}`;
    return [
      ruleX(limit === null ? [] : [limit], { stroke, strokeDasharray: "2,4" }),
      line(settled, { ...position, stroke, strokeWidth: 1.8 }),
      dot(settled, { ...position, fill: stroke, r: 3, title }),
      dot(doubtful, { ...position, stroke, r: 3, title }),
    ];
  });
  const chart = plot({
    width,
    height,
    marginTop: 22,
    marginBottom: 34,
    style: { fontSize: "11px", fontFamily: "inherit" },
    x: {
      label: `Offered load (${LOAD_UNIT})`,
      labelAnchor: "center",
      labelArrow: "none",
      domain: [0, right],
    },
    y: { label: "Mean latency (cycles)", labelArrow: "none", domain: [0, top], grid: true },
    marks,
  });
  // Plot labels its groups, which have no role that could take a label.
  for (const group of chart.querySelectorAll("[aria-label]")) group.removeAttribute("aria-label");
  chart.setAttribute("role", "img");
  chart.setAttribute("aria-label", "Latency against load");
  return chart;
}
