/** The curves as the page shows them, in its own colours. What is exported is the figure that `sweep` draws. */
import { dot, line, plot, ruleX } from "@observablehq/plot";
import { latencyAxes } from "../../../experiments/figures/index.js";
import { type Curve, LOAD_UNIT } from "../../../experiments/index.js";
import type { Point } from "../../../topology/index.js";

const COLOURS = 6;

export const colourOfCurve = (number: number): string => `var(--curve-${(number - 1) % COLOURS})`;

export function latencyChart(
  curves: readonly Curve[],
  numbers: readonly number[],
  [width, height]: Point,
): Element {
  const [right, top] = latencyAxes(curves);
  const marks = curves.flatMap(({ rows, lowestSaturated }, at) => {
    const stroke = colourOfCurve(numbers[at]);
    const points = rows.filter(({ meanLatency }) => meanLatency !== null);
    const position = { x: "offeredLoad", y: "meanLatency", clip: true };
    const title = ({ offeredLoad, meanLatency }: Curve["rows"][number]): string =>
      `Load ${offeredLoad}: ${meanLatency?.toFixed(2)} cycles`;
    return [
      ruleX(lowestSaturated === null ? [] : [lowestSaturated], { stroke, strokeDasharray: "2,4" }),
      line(points, { ...position, stroke, strokeWidth: 1.8 }),
      dot(points, { ...position, fill: stroke, r: 3, title }),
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
