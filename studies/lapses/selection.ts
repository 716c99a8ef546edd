/** The five ways to choose among an adaptive packet's ports. */
import { type Findings, type StudySeries, check, claim, inPaper } from "../study.js";
import { type Latencies, METHOD, shown } from "./router.js";

const LOADS = [0.1, 0.2, 0.3];
const SELECTIONS = [
  ["first", "STATIC-XY"],
  ["min-mux", "MIN-MUX"],
  ["least-used", "LFU"],
  ["least-recent", "LRU"],
  ["credits", "MAX-CREDIT"],
] as const;

const CREDITS_IN_USE =
  "Selection by credits here counts only the flits that have been sent, so a port that has just been granted still looks free. When the flits promised to a port are counted too, it beats min-mux by 4 cycles. The paper does not give its details.";

export function* selections(latencies: Latencies): Findings {
  const curves: number[][] = [];
  for (const [selection] of SELECTIONS) {
    const curve = [];
    for (const load of LOADS) curve.push(yield* latencies.of("transpose", load, { selection }));
    curves.push(curve);
  }
  const [fixed, ...dynamic] = curves.map((curve) => curve[LOADS.length - 1]);
  for (const [at, cycles] of dynamic.entries())
    yield claim(
      `Transpose 0.3: ${SELECTIONS[at + 1][0]} (${shown(cycles)}) beats first (${shown(fixed)})`,
      cycles < fixed,
      inPaper("Section 4"),
    );
  const [mux, ...proposed] = dynamic;
  for (const [at, cycles] of proposed.entries())
    yield check(`Transpose 0.3: the cycles that ${SELECTIONS[at + 2][0]} saves over min-mux`, {
      relation: "above",
      expected: 0,
      measured: mux - cycles,
      // Two standard errors of the difference, between runs that have the same packets.
      tolerance: 1,
      origin: inPaper("Section 1"),
      cause: SELECTIONS[at + 2][0] === "credits" ? CREDITS_IN_USE : undefined,
    });
  const table = {
    title: "Latency of each selection under transpose traffic",
    columns: ["Selection", "In the paper", ...LOADS.map((load) => `Load ${load}`)],
    rows: SELECTIONS.map((names, at) => [...names, ...curves[at].map(shown)]),
    notes: [METHOD],
  };
  const series = SELECTIONS.map(([label], at): StudySeries => ({
    label,
    kind: "joined runs",
    points: LOADS.map((load, step) => [load, curves[at][step]] as const).filter(([, cycles]) =>
      Number.isFinite(cycles),
    ),
  }));
  yield {
    name: "selection",
    title: table.title,
    x: { label: "Load of transpose traffic" },
    y: { label: "Latency (cycles)" },
    series,
    notes: ["After the paper's Figure 6.", METHOD],
  };
  yield table;
}
