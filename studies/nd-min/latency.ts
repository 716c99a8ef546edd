/** The round trip of a read, in a machine whose processors stall for it. */
import type { Progress } from "../../analysis/index.js";
import { toDecimals } from "../../support/index.js";
import type { Lab } from "../lab.js";
import {
  type Check,
  type Findings,
  type StudyFigure,
  byReference,
  check,
  claim,
  inPaper,
  printedTo,
} from "../study.js";
import { meanDistance } from "./distances.js";
import { PROGRAM, SHAPES, nameOf, networkOf, rowsOf } from "./shapes.js";

const [SERVICE_CYCLES, LOCALITY] = [3, 0.5];
/** The paper runs each size for 100,000 cycles. Here every size gets about as many reads, some 4,000. */
const PROCESSOR_CYCLES = 512_000;
const WARMUP = 200;

/** Two standard errors of a gain, in points, with so many reads. */
const SAMPLING = 1;
/** The shapes that the paper names as clearly faster than an omega network without locality. */
const MATCHED = ["8x8", "16x16", "32x32", "4x4x4", "8x8x8", "8x8x4x4"];
const NO_CONTENTION =
  "The paper puts this down to contention in the omega network. At its load, waiting adds only about 0.3 cycles to either network here, so only shorter routes win. Why it saw more contention is not known.";

interface Point {
  readonly radices: readonly number[];
  readonly omega: number;
  readonly uniform: number;
  readonly local: number;
  /** With locality, in an empty network. */
  readonly unloadedGain: number;
}

function* roundTrip(
  lab: Lab,
  name: string,
  {
    processors,
    local,
    ...routing
  }: { network: string; program?: string; processors: number; local: number },
): Generator<Progress, number> {
  const { machine, status } = yield* lab.run(`latency-${name}`, {
    ...routing,
    queues: "input-output",
    bufferPackets: 3,
    outputPackets: 1,
    arbiter: "ageing",
    traffic: {
      machine: {
        read: 0.01,
        write: 0.04,
        service: SERVICE_CYCLES,
        replyDelay: 0,
        memoryQueue: 3,
        local,
      },
    },
    warmup: WARMUP,
    cycles: PROCESSOR_CYCLES / processors,
  });
  return status !== "deadlocked" && status !== "faulted"
    ? (machine?.reads.roundTrip?.mean ?? NaN)
    : NaN;
}

function* measure(lab: Lab): Generator<Progress, Point[]> {
  const omegas = new Map<number, number>();
  const points: Point[] = [];
  for (const { radices } of SHAPES) {
    const processors = rowsOf(radices);
    const bits = Math.log2(processors);
    const omega =
      omegas.get(processors) ??
      (yield* roundTrip(lab, `omega-${processors}`, {
        network: `cedar:k=2,n=${bits}`,
        processors,
        local: 0,
      }));
    omegas.set(processors, omega);
    const ours = { network: `${networkOf(radices)},networks=2`, program: PROGRAM.free, processors };
    const onePass = Math.log2(radices[0]) + 1;
    const nearby = LOCALITY * onePass + (1 - LOCALITY) * meanDistance(lab, radices, "free");
    points.push({
      radices,
      omega,
      uniform: yield* roundTrip(lab, `${nameOf(radices)}-uniform`, { ...ours, local: 0 }),
      local: yield* roundTrip(lab, `${nameOf(radices)}-local`, { ...ours, local: LOCALITY }),
      unloadedGain: 1 - (2 * nearby + SERVICE_CYCLES) / (2 * bits + SERVICE_CYCLES),
    });
  }
  return points;
}

function plotLatency(points: readonly Point[], traffic: "local" | "uniform"): StudyFigure {
  const curve = (dimensions: number, of: "omega" | typeof traffic): [number, number][] =>
    points
      .filter(({ radices }) => radices.length === dimensions)
      .map((each) => [rowsOf(each.radices), each[of]]);
  return {
    name: `latency-${traffic}`,
    title: `Round trip of a read, ${traffic === "local" ? "with" : "without"} locality`,
    x: { label: "Processors", isLogarithmic: true, ticks: [64, 128, 256, 512, 1024] },
    y: { label: "Latency (cycles)", range: [10, 30] },
    series: [
      { label: "Omega network", kind: "joined runs", points: curve(2, "omega") },
      ...[2, 3, 4].map((n) => ({
        label: `${n + 1}D-MIN`,
        kind: "joined runs" as const,
        points: curve(n, traffic),
      })),
    ],
    notes: [
      traffic === "local"
        ? "The paper's Figure 6. Half of an nD-MIN's accesses go to the processor's own row. The omega network's are uniform."
        : "The paper's Figure 5. Accesses are uniform.",
      "Routing is dimension-free. The paper's own curves were not to hand.",
    ],
  };
}

export function* latencyFindings(lab: Lab): Findings {
  const points = yield* measure(lab);
  const inPercent = (share: number): number => toDecimals(100 * share, 1);
  const gains = points.map(({ local, omega }) => inPercent(1 - local / omega));
  const unloaded = points.map(({ unloadedGain }) => 100 * unloadedGain);
  const best = Math.max(...gains);
  const estimate = (name: string, expected: number, measured: number, tolerance: number): Check =>
    check(`${name} with locality in an empty network (%)`, {
      expected,
      measured,
      tolerance,
      origin: byReference("2 × distance + 3"),
    });
  yield check("The best gain with locality (%)", {
    expected: 24,
    measured: best,
    tolerance: printedTo(0) + SAMPLING,
    origin: inPaper("section 3.2"),
    cause:
      "The cause is not known. The paper's wording leaves open which memories are local, and we take the nearest one alone.",
  });
  yield check("Shapes that beat an omega network without locality", {
    expected: points.length,
    measured: points.filter(({ uniform, omega }) => uniform < omega).length,
    origin: inPaper("section 3.2"),
    cause: NO_CONTENTION,
  });
  const matched = points.filter(({ radices }) => MATCHED.includes(nameOf(radices)));
  for (const { radices, uniform, omega } of matched)
    yield check(`${nameOf(radices)}: gain without locality (%)`, {
      relation: "above",
      expected: 0,
      measured: inPercent(1 - uniform / omega),
      tolerance: SAMPLING,
      origin: inPaper("section 3.2"),
      cause: NO_CONTENTION,
    });
  yield claim(
    `The best gain with locality is 20% to 35%: it is ${best}%`,
    best >= 20 && best <= 35,
    byReference("the gains in an empty network"),
  );
  yield estimate("Least gain", 7, Math.min(...unloaded), 0.5);
  yield estimate("Greatest gain", 28, Math.max(...unloaded), 0.5);
  yield estimate(
    "8x8x8: gain",
    24.7,
    unloaded[points.findIndex(({ radices }) => nameOf(radices) === "8x8x8")],
    0.05,
  );
  yield {
    title: "Round trip of a read (cycles), and gain over an omega network (%)",
    columns: ["Shape", "Omega", "Uniform", "gain", "Local", "gain", "if empty"],
    rows: points.map(({ radices, omega, uniform, local }, at) => [
      nameOf(radices),
      toDecimals(omega, 2),
      toDecimals(uniform, 2),
      inPercent(1 - uniform / omega),
      toDecimals(local, 2),
      gains[at],
      toDecimals(unloaded[at], 1),
    ]),
    notes: [
      "The paper measures 90,000 cycles after 10,000. These runs measure from 8,000 for 64 processors down to 500 for 1,024, after 200.",
    ],
  };
  yield plotLatency(points, "local");
  yield plotLatency(points, "uniform");
}
