/** Uniform traffic of four priorities: what forwarding costs in throughput, and how delay follows priority. */
import type { Progress } from "../../analysis/index.js";
import type { RunResult } from "../../experiments/index.js";
import type { Lab } from "../lab.js";
import { type Check, type Findings, byReference, check, claim, inPaper } from "../study.js";
import { type Mode, REFERENCE, codaNetwork } from "./setup.js";

const DELAYS = [47.9, 27.8, 21.8, 19.4];
const ROUND_ROBIN_DELAY = 32.9;
const SHARE = 0.15;

function uniformRun(lab: Lab, mode: Mode, load: number): Generator<Progress, RunResult> {
  return lab.run(`uniform-${mode}-${load}`, {
    ...codaNetwork(mode),
    traffic: { pattern: "uniform", priority: "1..4" },
    load,
    warmup: 1000,
    cycles: 10_000,
  });
}

const delaysOf = ({ priorities = [] }: RunResult): number[] =>
  priorities.map(({ meanLatency }) => meanLatency ?? NaN);

export function* uniform(lab: Lab): Findings {
  const most = (yield* uniformRun(lab, "forwarding", 1)).acceptedLoad;
  const plainMost = (yield* uniformRun(lab, "round-robin", 1)).acceptedLoad;
  const delays = delaysOf(yield* uniformRun(lab, "forwarding", 0.5));
  const plain = delaysOf(yield* uniformRun(lab, "round-robin", 0.5));
  const near = (name: string, expected: number, measured: number): Check =>
    check(name, { expected, measured, tolerance: SHARE * expected, origin: REFERENCE });
  const [least, greatest] = [Math.min(...plain), Math.max(...plain)];
  yield check(`Load carried under overload with forwarding, over round-robin's`, {
    relation: "at least",
    expected: 1,
    measured: most / plainMost,
    origin: inPaper("the paper's text"),
  });
  yield claim(
    "At load 0.5 with forwarding, mean delay falls with each step of priority",
    delays.slice(1).every((delay, before) => delay < delays[before]),
    inPaper("the paper's text"),
  );
  for (const [at, expected] of DELAYS.entries())
    yield near(`Mean delay at priority ${at + 1}, with forwarding`, expected, delays[at]);
  for (const [at, delay] of plain.entries())
    yield near(`Mean delay at priority ${at + 1}, with round-robin`, ROUND_ROBIN_DELAY, delay);
  yield claim(
    `With round-robin the four means, ${least.toFixed(1)} to ${greatest.toFixed(1)}, are within 2% of one another`,
    greatest <= 1.02 * least,
    byReference("round-robin ignores priority"),
  );
}
