/** The paper's Table 1: throughput with no buffers at full load, by its model and by simulation. */
import { type Progress, rzetaThroughput } from "../../analysis/index.js";
import { toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import {
  type Check,
  type Findings,
  type Origin,
  type StudySeries,
  byReference,
  check,
  inPaper,
} from "../study.js";
import { rzetaOf } from "./zeta.js";

/** `paper` is Table 1. The others are from a reference simulation. */
export const TABLE_1 = [
  { n: 3, paper: 0.716, rzeta: 0.656, zeta: 0.628 },
  { n: 4, paper: 0.712, rzeta: 0.643, zeta: 0.58 },
  { n: 5, paper: 0.709, rzeta: 0.635, zeta: 0.538 },
  { n: 6, paper: 0.706, rzeta: 0.63, zeta: 0.503 },
  { n: 7, paper: 0.703, rzeta: 0.627, zeta: 0.472 },
  { n: 8, paper: 0.7, rzeta: 0.623, zeta: 0.444 },
  { n: 9, paper: 0.697, rzeta: 0.62, zeta: 0.419 },
  { n: 10, paper: 0.694, rzeta: 0.617, zeta: 0.398 },
];
/** The least and greatest sizes, with what Table 1 gives for the best of RZETA's rivals. */
const KAPPA = [
  [3, 0.656],
  [10, 0.596],
];
const OFFERED_PACKETS = 200_000;
/** The rounding of Table 1, and two standard errors of the share of those packets that arrive. */
const SAMPLING = 0.003;
const INDEPENDENCE =
  "The paper's figures pass an ideal crossbar, which no network can. Its model takes a switch's inputs to be independent, but an alternate link is busy only when its regular link is.";

type Row = Record<"size" | "paper" | "model" | "rzeta" | "zeta" | "crossbar" | "bound", number>;

function* saturated(
  lab: Lab,
  name: string,
  network: string,
  size: number,
): Generator<Progress, number> {
  const { acceptedLoad } = yield* lab.run(`${name}-${size}`, {
    network,
    queues: "none",
    load: 1,
    warmup: 20,
    cycles: Math.ceil(OFFERED_PACKETS / size),
  });
  return acceptedLoad;
}

export function* throughputFindings(lab: Lab): Findings {
  const rows: Row[] = [];
  for (const { n, paper } of TABLE_1) {
    const size = 2 ** n;
    rows.push({
      size,
      paper,
      model: rzetaThroughput(n, 1),
      rzeta: yield* saturated(lab, "rzeta", rzetaOf(n), size),
      zeta: yield* saturated(lab, "modified-zeta", rzetaOf(n, 0), size),
      crossbar: yield* saturated(lab, "crossbar", `crossbar:k=${size}`, size),
      bound: 1 - (1 - 1 / size) ** size,
    });
  }
  /** Holds a column of figures to the expected ones, at every size. */
  const checks = (
    label: string,
    column: keyof Row,
    expected: readonly number[],
    terms: Pick<Check, "tolerance" | "cause"> & { origin: Origin },
  ): Check[] =>
    rows.map((row, at) =>
      check(`N = ${row.size}: ${label}`, {
        expected: expected[at],
        measured: row[column],
        ...terms,
      }),
    );
  const series = (
    label: string,
    kind: StudySeries["kind"],
    group: string,
    column: keyof Row,
  ): StudySeries => ({ label, kind, group, points: rows.map((row) => [row.size, row[column]]) });
  const [paper, rzeta, zeta] = (["paper", "rzeta", "zeta"] as const).map((name) =>
    TABLE_1.map((row) => row[name]),
  );
  const reference = { tolerance: 0.005, origin: byReference("reference simulation") };
  const origin = inPaper("Table 1");
  const columns = ["paper", "model", "rzeta", "zeta", "crossbar", "bound"] as const;
  yield* checks("the model's throughput", "model", paper, { tolerance: 0.0005, origin });
  yield* checks("RZETA's throughput, simulated", "rzeta", paper, {
    tolerance: SAMPLING,
    origin,
    cause: INDEPENDENCE,
  });
  for (const [n, expected] of KAPPA)
    yield check(`N = ${2 ** n}: RZETA's throughput, against the Kappa network's`, {
      relation: "above",
      expected,
      measured: rows[TABLE_1.findIndex((row) => row.n === n)].rzeta,
      tolerance: SAMPLING,
      origin: inPaper("Table 1, and the conclusion"),
      cause: INDEPENDENCE,
    });
  yield* checks("RZETA's throughput", "rzeta", rzeta, reference);
  yield* checks("modified Zeta's throughput", "zeta", zeta, reference);
  const bounds = rows.map(({ bound }) => bound);
  yield* checks("a crossbar's throughput", "crossbar", bounds, {
    ...reference,
    origin: byReference("closed form"),
  });
  yield {
    title: "Packets delivered per terminal per cycle, with no buffers, at full load",
    columns: ["N", "Table 1", "Model", "RZETA", "Modified Zeta", "Crossbar", "1-(1-1/N)^N"],
    rows: rows.map((row) => [row.size, ...columns.map((column) => toDigits(row[column], 3))]),
    notes: [
      "RZETA, modified Zeta and the crossbar are simulated, each with 200,000 packets of uniform traffic.",
      "The model is the paper's, with misprints in its equations 3 and 9 repaired.",
    ],
  };
  yield {
    name: "throughput",
    title: "Throughput with no buffers, at full load",
    x: { label: "Terminals", isLogarithmic: true, ticks: rows.map(({ size }) => size) },
    y: { label: "Packets/terminal/cycle", range: [0.35, 0.75] },
    series: [
      series("RZETA: the paper's Table 1", "published", "paper", "paper"),
      series("RZETA: the paper's model", "model", "paper", "model"),
      series("RZETA, simulated", "joined runs", "rzeta", "rzeta"),
      series("Modified Zeta, simulated", "joined runs", "zeta", "zeta"),
      series("Crossbar, simulated", "runs", "crossbar", "crossbar"),
      series("Crossbar: 1 - (1 - 1/N)^N", "model", "crossbar", "bound"),
    ],
    notes: [
      "Uniform traffic; a packet that loses is dropped.",
      "The paper's model passes the crossbar, which no network can, because it takes a switch's inputs to be independent.",
    ],
  };
}
