/** What look-ahead saves, beside what adaptive routing does. */
import { type Findings, type StudySeries, check, inPaper } from "../study.js";
import { LENGTHS, latencyCheck } from "./published.js";
import { type Latencies, METHOD } from "./router.js";

const LOADS = [0.1, 0.3, 0.5, 0.7];
const RIVALS = [
  ["Dimension order", { program: "mesh", lookAhead: false }],
  ["Adaptive", { lookAhead: false }],
  ["Dimension order with look-ahead", { program: "mesh" }],
] as const;

export function* lookAhead(latencies: Latencies): Findings {
  for (const [packetFlits, ahead, plain, gain] of LENGTHS) {
    const name = `${packetFlits} flits at uniform 0.2`;
    const fast = yield* latencies.of("uniform", 0.2, { packetFlits });
    const slow = yield* latencies.of("uniform", 0.2, { packetFlits, lookAhead: false });
    yield latencyCheck(`${name}: latency with look-ahead`, ahead, fast, "Table 3");
    yield latencyCheck(`${name}: latency without`, plain, slow, "Table 3");
    yield check(`${name}: gain in percent`, {
      expected: gain,
      measured: 100 * (1 - fast / slow),
      // The two runs have the same packets, so most of their sampling error cancels.
      tolerance: 0.5,
      origin: inPaper("Table 3"),
    });
  }
  const series: StudySeries[] = [];
  for (const [label, changes] of RIVALS) {
    const points: [number, number][] = [];
    for (const load of LOADS) {
      const best = yield* latencies.of("uniform", load);
      points.push([load, 100 * ((yield* latencies.of("uniform", load, changes)) / best - 1)]);
    }
    series.push({ label, kind: "joined runs", points });
  }
  yield {
    name: "look-ahead",
    title: "Latency beside that of adaptive routing with look-ahead",
    x: { label: "Load of uniform traffic" },
    y: { label: "Extra latency (%)" },
    series,
    notes: ["After the paper's Figure 5, with 20-flit messages on a 16×16 mesh.", METHOD],
  };
}
