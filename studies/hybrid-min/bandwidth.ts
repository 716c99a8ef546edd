/** What the network carries at full load, beside the paper's model. */
import { type Progress, hybridBandwidth } from "../../analysis/index.js";
import type { ExperimentInput } from "../../experiments/index.js";
import { maxBy, toDecimals, toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import {
  type Check,
  type Findings,
  type StudyFigure,
  type StudyTable,
  byReference,
  check,
  claim,
  inPaper,
} from "../study.js";

const SIZES = [4, 6, 8, 10];
const OFFERED_PACKETS = 300_000;
const NO_DETOUR = "hybrid-min-no-detour";
const METHOD =
  "Switches have no buffers and drop the loser, every source offers a packet in every cycle, the window is 1, and the detour is off. Each run offers 300,000 packets.";

/** The paper's plot is lost. These are from a separate program: a locality, the model, and a simulation of each size. */
const LOCAL = [
  [0.2, 0.239, [0.364, 0.267, 0.214, 0.192]],
  [0.4, 0.376, [0.464, 0.39, 0.347, 0.33]],
  [0.6, 0.434, [0.526, 0.473, 0.443, 0.427]],
  [0.8, 0.422, [0.547, 0.518, 0.497, 0.486]],
  [1, 0.34, [0.5, 0.5, 0.5, 0.5]],
] as const;
const UNIFORM = [
  ["hybrid-min", [0.316, 0.135, 0.048, 0.016]],
  ["omega", [0.45, 0.359, 0.3, 0.259]],
] as const;

interface Row {
  readonly label: string;
  readonly expected: readonly number[];
  readonly measured: readonly number[];
}

function* bySize(
  lab: Lab,
  name: string,
  topology: string,
  rest: ExperimentInput,
): Generator<Progress, number[]> {
  const loads: number[] = [];
  for (const n of SIZES) {
    const { acceptedLoad } = yield* lab.run(`${name}-${2 ** n}`, {
      network: `${topology}:n=${n}`,
      ...(topology === "hybrid-min" && { program: NO_DETOUR }),
      queues: "none",
      load: 1,
      warmup: 40,
      cycles: Math.ceil(OFFERED_PACKETS / 2 ** n),
      ...rest,
    });
    loads.push(acceptedLoad);
  }
  return loads;
}

function* modelChecks(): Findings {
  for (const [locality, expected] of LOCAL)
    yield check(`Model's bandwidth at a locality of ${locality}, at the worst size`, {
      expected,
      measured: maxBy(
        SIZES.map((n) => hybridBandwidth(n, locality, 1)),
        (b) => Math.abs(b - expected),
      ),
      tolerance: 0.001,
      origin: byReference("reference calculation"),
    });
}

/** Three standard errors of the share of 300,000 packets that arrive. */
const SAMPLING = 0.003;

/** The paper takes its formula for the network's bandwidth, and says that this rises with locality. */
function* paperChecks(local: readonly Row[]): Findings {
  const runs = local.map(({ measured }) => measured[SIZES.indexOf(10)]);
  const rises = (what: string, bandwidths: readonly number[], cause?: string): Check =>
    check(`${what}: least rise in bandwidth from one locality to the next`, {
      relation: "above",
      expected: 0,
      measured: Math.min(...bandwidths.slice(1).map((each, at) => each - bandwidths[at])),
      tolerance: SAMPLING,
      origin: inPaper("the text on Figure 8"),
      cause,
    });
  const cause =
    "The paper's formula counts conflicts twice in a front switch, and takes only the busier input of a rear one. At a locality of 1 it gives 0.34, though one of every two packets wins the shortcut.";
  for (const [at, [locality, expected]] of LOCAL.entries())
    yield check(`Bandwidth by the paper's formula, locality ${locality}, 1024 terminals`, {
      expected,
      measured: runs[at],
      tolerance: SAMPLING,
      origin: inPaper("the formula behind Figure 8"),
      cause,
    });
  for (const [at, n] of SIZES.entries())
    yield rises(
      `Runs of ${2 ** n} terminals`,
      local.map(({ measured }) => measured[at]),
      n > 6
        ? undefined
        : "At a locality of 1, both sources of a switch need its one shortcut, so half of the packets are lost. A small network carries more when some take the long route.",
    );
  yield rises(
    "The formula for 1024 terminals",
    LOCAL.map(([locality]) => hybridBandwidth(10, locality, 1)),
    cause,
  );
}

function* runChecks({ label, expected, measured }: Row): Findings {
  for (const [at, n] of SIZES.entries())
    yield check(`Bandwidth, ${label}, ${2 ** n} terminals`, {
      expected: expected[at],
      measured: measured[at],
      tolerance: 0.01,
      origin: byReference(
        label.startsWith("omega") ? "Patel's recurrence" : "reference simulation",
      ),
    });
}

/** Only the root's link and one shortcut lead from one half to the other. */
function* losslessLimits(lab: Lab): Findings {
  for (const [program, links] of [
    ["hybrid-min", 2],
    [NO_DETOUR, 1],
  ] as const) {
    const { acceptedLoad } = yield* lab.run(`lossless-${program}`, {
      network: "hybrid-min:n=6",
      program,
      queues: "input",
      sourceQueue: "discard",
      load: 1,
      warmup: 1000,
      cycles: 10_000,
    });
    // Half of the packets cross, but in a finite run only about half.
    const holds = acceptedLoad <= (1.02 * 4 * links) / 64;
    const name = `With queues, ${program} carries at most ${4 * links}/N of uniform traffic, to 2%: ${(64 * acceptedLoad).toFixed(2)}/N`;
    yield claim(name, holds, byReference("the links between the halves"));
  }
}

function bandwidthTable(local: readonly Row[], others: readonly Row[]): StudyTable {
  const fixed = (value: number): number => toDecimals(value, 3);
  return {
    title: "Bandwidth for each terminal, in packets per cycle",
    columns: ["Traffic", "Model", ...SIZES.map((n) => `N = ${2 ** n}`)],
    rows: [...local, ...others].map(({ label, measured }, at) => [
      label,
      at < local.length ? fixed(hybridBandwidth(10, LOCAL[at][0], 1)) : "",
      ...measured.map(fixed),
    ]),
    notes: [METHOD],
  };
}

function bandwidthFigure(local: readonly Row[]): StudyFigure {
  const localities = Array.from({ length: 41 }, (_, at) => toDigits(0.2 + at / 50, 3));
  return {
    name: "bandwidth",
    title: "Bandwidth of an unbuffered Hybrid MIN",
    x: { label: "Locality (share of packets inside the window)", range: [0, 1] },
    y: { label: "Bandwidth (packets/terminal/cycle)" },
    series: [
      {
        label: "The paper's model, which hardly depends on the size",
        kind: "model",
        points: localities.map((locality) => [locality, hybridBandwidth(10, locality, 1)]),
      },
      ...SIZES.map((n, size) => ({
        label: `Runs, ${2 ** n} terminals`,
        kind: "joined runs" as const,
        points: local.map(({ measured }, at) => [LOCAL[at][0], measured[size]] as const),
      })),
    ],
    notes: [METHOD],
  };
}

export function* bandwidthFindings(lab: Lab): Findings {
  const [local, uniform]: Row[][] = [[], []];
  for (const [locality, , expected] of LOCAL) {
    const traffic = { pattern: "window", window: 1, locality };
    const measured = yield* bySize(lab, `locality-${locality}`, "hybrid-min", { traffic });
    local.push({ label: `locality ${locality}`, expected, measured });
  }
  for (const [topology, expected] of UNIFORM) {
    const measured = yield* bySize(lab, `uniform-${topology}`, topology, {});
    uniform.push({ label: `${topology}, uniform`, expected, measured });
  }
  yield* paperChecks(local);
  yield* modelChecks();
  for (const row of [...local, ...uniform]) yield* runChecks(row);
  yield* losslessLimits(lab);
  yield bandwidthTable(local, uniform);
  yield bandwidthFigure(local);
}
