/** The latency that each kind of table gives. */
import type { Progress } from "../../../analysis/index.js";
import { type Check, type Findings, type StudySeries, claim } from "../study.js";
import { LATENCIES, MOST_STEADY, SCHEMES, type SchemeName, latencyCheck } from "./published.js";
import { type Latencies, METHOD, type PatternName, shown } from "./router.js";

/** The pattern, the load, and the schemes that must do better than the last. */
const ORDERS: readonly (readonly [PatternName, number, readonly SchemeName[], SchemeName])[] = [
  ["transpose", 0.3, ["adaptive"], "rows"],
  ["bit-reverse", 0.3, ["adaptive"], "rows"],
  ["uniform", 0.3, ["adaptive", "rows"], "blocks"],
  ["transpose", 0.1, ["adaptive", "rows"], "blocks"],
];

const BLOCKS_MISS =
  "the paper does not say how its blocks use the virtual channels, and this load is near their saturation. With one escape class, which has a cycle, we measure 90; at a quarter more load, 100.";

export function* schemes(latencies: Latencies): Generator<Progress, Findings> {
  const latencyOf = (
    pattern: PatternName,
    load: number,
    scheme: SchemeName,
  ): Generator<Progress, number> => latencies.of(pattern, load, { program: SCHEMES[scheme] });
  const checks: Check[] = [];
  const unsteady: (string | number)[][] = [];
  const series: StudySeries[] = [];
  for (const [pattern, scheme, figures] of LATENCIES) {
    const [ours, theirs]: [number, number][][] = [[], []];
    let measured = 0;
    for (const [at, expected] of figures.entries()) {
      const load = (at + 1) / 10;
      if (Number.isFinite(measured)) measured = yield* latencyOf(pattern, load, scheme);
      if (expected > MOST_STEADY) {
        unsteady.push([pattern, scheme, load, shown(expected), shown(measured)]);
        continue;
      }
      const origin = pattern === "shuffle" ? "Figure 5" : "Table 4";
      const cause = scheme === "blocks" ? BLOCKS_MISS : undefined;
      const name = `Latency of ${scheme}, ${pattern} ${load}`;
      checks.push(latencyCheck(name, expected, measured, origin, cause));
      ours.push([load, measured]);
      theirs.push([load, expected]);
    }
    if (pattern === "uniform")
      series.push(
        { label: scheme, group: scheme, kind: "joined runs", points: ours },
        { label: `${scheme}, published`, group: scheme, kind: "published", points: theirs },
      );
  }
  for (const [pattern, load, better, worst] of ORDERS) {
    const most = yield* latencyOf(pattern, load, worst);
    for (const scheme of better) {
      const cycles = yield* latencyOf(pattern, load, scheme);
      const name = `At ${pattern} ${load}, ${scheme} (${shown(cycles)}) beats ${worst} (${shown(most)})`;
      checks.push(claim(name, cycles < most, "Table 4"));
    }
  }
  const table = {
    title: "Latencies at or past saturation",
    columns: ["Traffic", "Table", "Load", "Published", "Here"],
    rows: unsteady,
    notes: [
      METHOD,
      `Published figures over ${MOST_STEADY} cycles are no checks: they grow with the length of the run, and ours are shorter.`,
      "Ours also leave out the wait at the source. A load above one that saturates is not run.",
    ],
  };
  const figure = {
    name: "tables",
    title: "Latency with each kind of table",
    x: { label: "Load of uniform traffic" },
    y: { label: "Latency (cycles)" },
    series,
    notes: [`The paper's Table 4, up to ${MOST_STEADY} cycles.`, METHOD],
  };
  return { checks, tables: [table], figures: [figure] };
}
