/** The latency of whole messages against load, as in Figures 8 and 5. */
import type { Progress } from "../../analysis/index.js";
import { type Lab, keepsUp } from "../lab.js";
import { type Findings, type StudySeries, claim, inPaper } from "../study.js";
import {
  type Case,
  LONG_MESSAGES,
  type Method,
  buildExperiment,
  nameRun,
  permutation,
} from "./cases.js";

const x = { label: "Offered load (flits per sender per cycle)" };
const notes = [
  "Each curve ends at the last load that is carried. A flit is 8 bytes. Our copy of the paper lacks its curves.",
];

/** Loads go up from 0.1 by 0.1, and from `closerFrom` hundredths by 0.05. */
function* curve(
  lab: Lab,
  each: Case,
  method: Method,
  closerFrom: number,
): Generator<Progress, StudySeries> {
  const points: [number, number][] = [];
  for (let percent = 10; percent <= 100; percent += percent < closerFrom ? 10 : 5) {
    const load = percent / 100;
    const result = yield* lab.run(nameRun(each, method, load), buildExperiment(each, method, load));
    const latency = result.messages?.latency;
    if (!keepsUp(result) || !latency) break;
    points.push([load, latency.mean]);
  }
  return { label: method, kind: "joined runs", points };
}

export function* curveFindings(lab: Lab): Findings {
  const [long, transposed]: StudySeries[][] = [[], []];
  for (const each of LONG_MESSAGES)
    for (const method of ["adaptive", "4-route"] as const) {
      const { kind, points } = yield* curve(lab, each, method, each.bytes > 2000 ? 20 : 30);
      const label = `${method}, ${each.bytes} bytes`;
      long.push({ label, kind, points: points.map(([load, cycles]) => [load, cycles / 1000]) });
    }
  for (const method of ["adaptive", "16-route", "4-route"] as const)
    transposed.push(yield* curve(lab, permutation(64, "transpose"), method, 40));
  const [free, random, four] = transposed.map(({ points }) => points.at(-1)?.[0] ?? 0);
  yield claim(
    `64 terminals, transpose, last load carried: adaptive ${free} is above 16-route ${random} and 4-route ${four}`,
    free > Math.max(random, four),
    inPaper("order in Figure 5"),
  );
  yield {
    name: "long-messages",
    title: "Long messages to random destinations, on 128 terminals (Figure 8)",
    x,
    y: { label: "Message latency (thousands of cycles)" },
    series: long,
    notes,
  };
  yield {
    name: "transpose",
    title: "Transpose on 64 terminals (Figure 5)",
    x,
    y: { label: "Message latency (cycles)" },
    series: transposed,
    notes,
  };
}
