/** The three modes under load, at N = 256: the reference simulation's table, the paper's claims, and the curves. */
import type { Progress } from "../../analysis/index.js";
import type { RunResult } from "../../experiments/index.js";
import { toDecimals } from "../../support/index.js";
import { type Lab, keepsUp } from "../lab.js";
import {
  type Check,
  type Findings,
  type StudyFigure,
  type StudyTable,
  byReference,
  check,
} from "../study.js";
import { MODES, type Mode, PACKET_FLITS, buildExperiment } from "./modes.js";
import { paperChecks } from "./published.js";

const STAGES = 8;
const REFERENCE = byReference("reference simulation");

/** The paper's name for each pattern, and ours. */
const TRAFFIC = {
  Uniform: "uniform",
  SSSD: "derangement",
  "Hot spot": "hot-spot:fraction=0.01",
  Horizontal: "horizontal",
  Diagonal: "opposite",
  CR: "consecutive",
};
type Traffic = keyof typeof TRAFFIC;

/** A latency, or else the load that is accepted. */
type Expected = number | { readonly saturatesAt: number } | { readonly carries: number };

interface Case {
  readonly traffic: Traffic;
  readonly load: number;
  /** The reference simulation's: for each mode, and the buffer use of the two that have buffers. */
  readonly outcomes: readonly [Expected, Expected, Expected];
  readonly buffers?: readonly [number, number];
}

// prettier-ignore
const CASES: readonly Case[] = [
  { traffic: "Uniform", load: 0.1, outcomes: [38.7, 37, 37], buffers: [0.02, 0.02] },
  { traffic: "Uniform", load: 0.2, outcomes: [58.6, 44.5, 44.5], buffers: [0.1, 0.1] },
  { traffic: "Uniform", load: 0.4, outcomes: [{ saturatesAt: 0.295 }, 74.4, 73.5], buffers: [0.69, 0.68] },
  { traffic: "Uniform", load: 0.6, outcomes: [{ saturatesAt: 0.296 }, { saturatesAt: 0.545 }, { carries: 0.6 }] },
  { traffic: "SSSD", load: 0.4, outcomes: [{ saturatesAt: 0.294 }, 77.8, 76.9], buffers: [0.76, 0.75] },
  { traffic: "Hot spot", load: 0.2, outcomes: [61, 44.7, 44.6], buffers: [0.1, 0.1] },
  { traffic: "Horizontal", load: 0.4, outcomes: [39, 36.3, 36.3], buffers: [0.12, 0.17] },
  { traffic: "Diagonal", load: 0.4, outcomes: [40.3, 40.4, 40.2], buffers: [0, 0] },
  { traffic: "CR", load: 0.4, outcomes: [{ saturatesAt: 0.26 }, 90.8, 99.1], buffers: [1.02, 1.2] },
];

/** Further uniform loads, which fill in the curves with shorter runs. */
const CURVE_LOADS: Record<Mode, readonly number[]> = {
  Wormhole: [0.02, 0.15, 0.25],
  HWCR: [0.02, 0.3, 0.5],
  "Cut-through": [0.02, 0.3, 0.5],
};

/** A case, with a result for each mode. */
type Row = Case & { readonly results: readonly RunResult[] };

function* measured(
  lab: Lab,
  mode: Mode,
  { traffic, load }: Pick<Case, "traffic" | "load">,
  [warmup, cycles] = [3000, 9000],
): Generator<Progress, RunResult> {
  return yield* lab.run(`${traffic}-${load}-${mode}`.toLowerCase().replace(" ", "-"), {
    ...buildExperiment(mode, STAGES),
    traffic: TRAFFIC[traffic],
    load,
    warmup,
    cycles,
    ...(mode !== "Wormhole" && { occupancy: true }),
  });
}

/** Packets' worth of flits outside the flit buffers, for each terminal. */
const bufferUse = ({ occupancy }: RunResult): number =>
  (occupancy?.flitsBeyondFirst ?? NaN) / (PACKET_FLITS * 2 ** STAGES);

const labelOf = ({ traffic, load }: Case): string => `${traffic} ${load}`;

function outcomeCheck(label: string, expected: Expected, result: RunResult): Check {
  if (typeof expected === "number")
    return check(`${label}: latency`, {
      expected,
      measured: result.meanLatency,
      tolerance: 0.1 * expected,
      origin: REFERENCE,
    });
  const saturates = "saturatesAt" in expected;
  return check(`${label}: ${saturates ? "throughput at saturation" : "load carried"}`, {
    expected: saturates ? expected.saturatesAt : expected.carries,
    measured: keepsUp(result) !== saturates ? result.acceptedLoad : NaN,
    tolerance: 0.02,
    origin: REFERENCE,
  });
}

function* referenceChecks(row: Row): Findings {
  const { outcomes, buffers = [], results } = row;
  for (const [at, mode] of MODES.entries())
    yield outcomeCheck(`${labelOf(row)}, ${mode}`, outcomes[at], results[at]);
  for (const [at, expected] of buffers.entries())
    yield check(`${labelOf(row)}, ${MODES[at + 1]}: buffer use`, {
      expected,
      measured: bufferUse(results[at + 1]),
      tolerance: Math.max(0.02, 0.2 * expected),
      origin: REFERENCE,
    });
}

function* claimChecks(row: Row): Findings {
  const latencies = row.results.map(({ status, meanLatency }) =>
    status === "saturated" ? Infinity : (meanLatency ?? NaN),
  );
  yield* paperChecks(labelOf(row), latencies, row.results.slice(1).map(bufferUse));
}

function latencyText({ meanLatency, status, acceptedLoad }: RunResult): string {
  return (
    meanLatency?.toFixed(1) ?? (status === "saturated" ? `sat ${acceptedLoad.toFixed(3)}` : status)
  );
}

function tabulate(rows: readonly Row[]): StudyTable[] {
  return [
    {
      title: "Mean latency at N = 256",
      columns: ["Traffic, load", ...MODES],
      rows: rows.map((row) => [labelOf(row), ...row.results.map(latencyText)]),
      notes: [
        "Latency is in cycles, over 9,000 after 3,000 of warm-up; sat x is saturated, with a throughput of x.",
      ],
    },
    {
      title: "Buffer use: packets' worth of flits outside the flit buffers, for each terminal",
      columns: ["Traffic, load", ...MODES.slice(1)],
      rows: rows.map((row) => [
        labelOf(row),
        ...row.results.slice(1).map((result) => toDecimals(bufferUse(result), 2)),
      ]),
      notes: [
        "The paper's hot spot at 0.4 is not run. That terminal is offered 3.55 times the load, so it saturates at 0.28.",
      ],
    },
  ];
}

/** `curves` has each mode's runs of uniform traffic. */
function plotCurves(curves: readonly (readonly RunResult[])[]): StudyFigure[] {
  const series = (
    modes: readonly Mode[],
    y: (result: RunResult) => number,
  ): StudyFigure["series"] =>
    modes.map((mode) => ({
      label: mode,
      kind: "joined runs",
      points: curves[MODES.indexOf(mode)]
        .filter(keepsUp)
        .map((result) => [result.offeredLoad, y(result)] as const)
        .sort(([a], [b]) => a - b),
    }));
  const x = { label: "Offered load (flits/terminal/cycle)", range: [0, 0.65] } as const;
  const setup = "256 terminals, uniform traffic of 20-flit packets.";
  const limits = MODES.flatMap((mode, at) => {
    const saturated = curves[at].find(({ status }) => status === "saturated");
    return saturated ? `${mode} saturates at ${saturated.acceptedLoad.toFixed(2)}.` : [];
  });
  return [
    {
      name: "latency",
      title: "Latency against load, by switching mode",
      x,
      y: { label: "Mean latency (cycles)" },
      series: series([...MODES.slice(1), MODES[0]], ({ meanLatency }) => meanLatency ?? NaN),
      notes: [setup, ...limits],
    },
    {
      name: "buffers",
      title: "Buffer use against load",
      x,
      y: { label: "Packets queued per terminal" },
      series: series(MODES.slice(1), bufferUse),
      notes: [setup, "Flits outside the flit buffers are counted, in packets' worth."],
    },
  ];
}

export function* loadedFindings(lab: Lab): Findings {
  const rows: Row[] = [];
  for (const each of CASES) {
    const results: RunResult[] = [];
    for (const mode of MODES) results.push(yield* measured(lab, mode, each));
    rows.push({ ...each, results });
  }
  const uniform = rows.filter(({ traffic }) => traffic === "Uniform");
  const curves = MODES.map((_, at) => uniform.map(({ results }) => results[at]));
  for (const [at, mode] of MODES.entries())
    for (const load of CURVE_LOADS[mode])
      curves[at].push(yield* measured(lab, mode, { traffic: "Uniform", load }, [2000, 3000]));
  for (const row of rows) yield* claimChecks(row);
  for (const row of rows) yield* referenceChecks(row);
  yield* tabulate(rows);
  yield* plotCurves(curves);
}
