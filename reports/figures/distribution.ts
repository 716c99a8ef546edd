/** The latency distribution of one run. */
import { frame, rectY, ruleX, text } from "@observablehq/plot";
import type { RunResult } from "../../experiments/index.js";
import type { Details } from "../../network/index.js";
import { counted, grouped, largestOf, sum } from "../../support/index.js";
import { roundedUp } from "./curves.js";
import { AXIS, BLUE, type Sheet, yAxis } from "./sheet.js";

export function addDistribution(
  sheet: Sheet,
  { latency }: RunResult,
  { histogram }: Details,
): string {
  const { least, width, packets, beyond } = histogram;
  const total = sum(packets) + beyond;
  if (total === 0) return "No measured packet arrived, so there is no distribution.";
  const bins = packets.map((count, at) => ({
    x1: least + at * width - 0.5,
    x2: least + (at + 1) * width - 0.5,
    y: (100 * count) / total,
  }));
  const end = least + packets.length * width;
  const top = roundedUp(1.05 * largestOf(bins, ({ y }) => y));
  const right = roundedUp(end);
  const names = ["p50", "p95", "p99"] as const;
  const marked = latency ? names.map((name) => [name, latency[name]] as const) : [];
  // Where names would collide, only the higher percentile is marked.
  const rules = marked.filter(([, x], at) => (marked.at(at + 1)?.[1] ?? Infinity) - x > right / 15);
  sheet.plot({
    height: 220,
    marginTop: 20,
    x: { ...AXIS, label: "Packet latency (cycles)", domain: [0, right], ticks: 6 },
    y: yAxis("Share of packets (%)", top, 5),
    marks: [
      rectY(bins, { x1: "x1", x2: "x2", y: "y", fill: BLUE, stroke: "white", strokeWidth: 0.3 }),
      ruleX(rules, { x: "1", strokeDasharray: "3,2", strokeWidth: 0.8 }),
      text(rules, { x: "1", text: "0", frameAnchor: "top", dy: -12, fontSize: 10 }),
      frame({ strokeWidth: 0.7 }),
    ],
  });
  return [
    `${counted(total, "packet")}, in bins of ${counted(width, "cycle")}${beyond > 0 ? `; ${grouped(beyond)} past the last bin` : ""}.`,
    latency
      ? `Mean ${latency.mean.toFixed(1)}, median ${latency.p50}, p95 ${latency.p95}, p99 ${latency.p99}, worst ${latency.max} cycles.`
      : "These are only those that had arrived when the run ended, and not a steady state.",
  ].join(" ");
}
