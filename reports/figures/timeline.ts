/** A run that was measured in windows: how its latency and its queues went, and when its traffic or its form changed. */
import { frame, ruleX } from "@observablehq/plot";
import { type RunResult, trafficTraits } from "../../experiments/index.js";
import type { Window } from "../../network/index.js";
import { counted, joined, maximum, mean, sum } from "../../support/index.js";
import { roundedUp } from "./curves.js";
import { type Pair, Pen, addKey } from "./pen.js";
import { AXIS, type Sheet, yAxis } from "./sheet.js";

/** A longer series is drawn with several windows to a point. */
const MOST_POINTS = 400;

/** The mean latency over all terminals, or at one. */
function latencyIn(windows: readonly Window[], terminal?: number): number {
  let [flits, cycles] = [0, 0];
  for (const { received, latency } of windows)
    for (const at of terminal === undefined ? received.keys() : [terminal]) {
      flits += received[at];
      cycles += received[at] * (latency[at] ?? 0);
    }
  return cycles / flits;
}

export function addTimeline(
  sheet: Sheet,
  { experiment: { traffic, windowCycles = 1 }, reconfiguration }: RunResult,
  windows: readonly Window[],
): string {
  const each = Math.ceil(windows.length / MOST_POINTS);
  const series = (value: (some: readonly Window[]) => number): Pair[] =>
    Array.from({ length: Math.ceil(windows.length / each) }, (_, at) => {
      const some = windows.slice(at * each, (at + 1) * each);
      return [some[0].cycle + (some.length * windowCycles) / 2, value(some)];
    });
  const means = windows[0].received.map((_, terminal) => latencyIn(windows, terminal) || 0);
  const slowest = means.indexOf(maximum(means));
  const end = windows.length * windowCycles;
  const { phaseCycles = [] } = trafficTraits(traffic);
  const phases = phaseCycles.filter((at) => at > 0 && at < end);
  const changes = (reconfiguration?.changes ?? [])
    .map(({ startCycle }) => startCycle)
    .filter((at) => at < end)
    .slice(0, MOST_POINTS);
  const plot = (label: string, lines: readonly Pair[][]): void => {
    const most = Math.max(1, ...lines.flat().map(([, y]) => y || 0));
    sheet.plot({
      height: 170,
      marginRight: 20,
      x: { ...AXIS, label: "Cycle", domain: [0, end], ticks: 4 },
      y: yAxis(label, roundedUp(most), 4),
      marks: [
        ruleX(phases, { strokeDasharray: "3,2", strokeWidth: 0.8 }),
        ruleX(changes, { strokeWidth: 0.8, strokeOpacity: 0.5 }),
        ...lines.map((line, at) =>
          line.length > 1 ? new Pen(at).line(line) : new Pen(at).markers(line),
        ),
        frame({ strokeWidth: 0.7 }),
      ],
    });
  };
  plot("Latency (cycles)", [series(latencyIn), series((some) => latencyIn(some, slowest))]);
  ["All terminals", `Terminal ${slowest}, whose packets take longest`].forEach((label, at) =>
    addKey(sheet, label, (line) => [new Pen(at).line(line)]),
  );
  sheet.y += 6;
  plot("Flits in queues", [series((some) => mean(some.map(({ queues }) => sum(queues))))]);
  return joined(" ", [
    `Each point is the mean of ${counted(each * windowCycles, "cycle")}.`,
    phases.length > 0 && "Dashed rules mark changes of traffic.",
    changes.length > 0 && "Solid rules mark reconfigurations.",
  ]);
}
