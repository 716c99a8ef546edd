/** Source routes that leave a choice to each switch, against routes that leave none. */
import type { Progress } from "../../../analysis/index.js";
import type { Lab } from "../lab.js";
import type { Study, StudyFigure, StudySeries } from "../study.js";
import { type Case, type Method, experimentOf, nameOf, permutation } from "./cases.js";
import { headerFindings } from "./headers.js";
import { LONG_MESSAGES, throughputFindings } from "./throughput.js";
import { waitingFindings } from "./waiting.js";

const LOADS = [0.1, 0.2, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6];
const AXES = {
  x: { label: "Offered load (flits per sender per cycle)" },
  y: { label: "Mean latency of a message (cycles)" },
};
const NOTE =
  "Each curve ends at the last load that is carried. A flit is 8 bytes. Our copy of the paper lacks its curves.";

function* curve(lab: Lab, each: Case, method: Method, label: string): Generator<Progress, StudySeries> {
  const points: [number, number][] = [];
  for (const load of LOADS) {
    const { messages } = yield* lab.run(nameOf(each, method, load), experimentOf(each, method, load));
    if (!messages?.latency) break;
    points.push([load, messages.latency.mean]);
  }
  return { label, kind: "joined runs", points };
}

function* latencyFigures(lab: Lab): Generator<Progress, StudyFigure[]> {
  const [long, transposed]: StudySeries[][] = [[], []];
  for (const each of LONG_MESSAGES)
    for (const method of ["adaptive", "4-route"] as const)
      long.push(yield* curve(lab, each, method, `${method}, ${each.bytes} bytes`));
  for (const method of ["adaptive", "16-route", "4-route"] as const)
    transposed.push(yield* curve(lab, permutation(64, "transpose"), method, method));
  return [
    { name: "long-messages", title: "Long messages to random destinations, on 128 terminals (Figure 8)", series: long },
    { name: "transpose", title: "Transpose on 64 terminals (Figure 5)", series: transposed },
  ].map((figure) => ({ ...figure, ...AXES, notes: [NOTE] }));
}

export const adaptiveSourceRouting: Study = {
  name: "adaptive-source-routing",
  summary: "Source routes that leave each switch a set of ports to choose from",
  source:
    'Aydogan, Stunkel, Aykanat and Abali, "Adaptive Source Routing in Multistage Interconnection Networks"',
  *run(lab) {
    const parts = [headerFindings(lab), yield* waitingFindings(lab), yield* throughputFindings(lab)];
    return {
      checks: parts.flatMap(({ checks }) => checks),
      tables: parts.flatMap(({ tables }) => tables),
      figures: yield* latencyFigures(lab),
    };
  },
};
