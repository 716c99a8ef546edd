/** The latency that each kind of table gives. */
import type { Progress } from "../../analysis/index.js";
import { type Findings, type StudySeries, claim, inPaper } from "../study.js";
import { LATENCIES, MOST_STEADY, SCHEMES, type SchemeName, latencyCheck } from "./published.js";
import { type Latencies, METHOD, type PatternName, shown } from "./router.js";

/** The pattern, the load, and the schemes that must do better than the last. */
const ORDERS: readonly (readonly [PatternName, number, readonly SchemeName[], SchemeName])[] = [
  ["transpose", 0.3, ["adaptive"], "rows"],
  ["bit-reverse", 0.3, ["adaptive"], "rows"],
  ["uniform", 0.3, ["adaptive", "rows"], "blocks"],
  ["transpose", 0.1, ["adaptive", "rows"], "blocks"],
];

const CAUSES = {
  escapeLast:
    "Our adaptive routing is faster than the paper's. A head here turns to Y before it takes X's escape channel, and the paper's STATIC-XY seems to keep to X while any of its four channels is free. A program that does so closes about half of the gap; the cause of the rest is not known.",
  sampling:
    "This is sampling error, which exceeds its tolerance in about one run of twenty. With 80,000 cycles, the latency is within it.",
  overloaded:
    "The cause is not known. The paper gives a latency at a load that saturates the network here, so we have none to compare.",
  nearSaturation:
    "The cause is not known. The paper's network is at the edge of saturation at this load, and ours still has room. Neither longer runs nor buffers of 20 flits bring our latency near the paper's.",
};

function explainMiss(scheme: SchemeName, expected: number, measured: number): string {
  if (expected > MOST_STEADY)
    return Number.isFinite(measured) ? CAUSES.nearSaturation : CAUSES.overloaded;
  return scheme === "rows" ? CAUSES.sampling : CAUSES.escapeLast;
}

export function* schemes(latencies: Latencies): Findings {
  const latencyOf = (
    pattern: PatternName,
    load: number,
    scheme: SchemeName,
  ): Generator<Progress, number> => latencies.of(pattern, load, { program: SCHEMES[scheme] });
  const series: StudySeries[] = [];
  for (const [pattern, scheme, figures] of LATENCIES) {
    const [ours, theirs]: [number, number][][] = [[], []];
    let measured = 0;
    for (const [at, expected] of figures.entries()) {
      const load = (at + 1) / 10;
      if (Number.isFinite(measured)) measured = yield* latencyOf(pattern, load, scheme);
      const place = pattern === "shuffle" ? "Figure 5" : "Table 4";
      const name = `${scheme}, ${pattern} ${load}`;
      const cause = explainMiss(scheme, expected, measured);
      yield Number.isFinite(expected)
        ? latencyCheck(`Latency of ${name}`, expected, measured, place, cause)
        : claim(`Saturation of ${name}`, !Number.isFinite(measured), inPaper(place));
      if (expected > MOST_STEADY) continue;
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
      yield claim(name, cycles < most, inPaper("Table 4"));
    }
  }
  yield {
    name: "tables",
    title: "Latency with each kind of table",
    x: { label: "Load of uniform traffic" },
    y: { label: "Latency (cycles)" },
    series,
    notes: [
      `The paper's Table 4, up to ${MOST_STEADY} cycles.`,
      METHOD,
      "A load above one that saturates is not run.",
    ],
  };
}
