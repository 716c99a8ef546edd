/** Table 3.1: a message through two stages, where each wire and each router takes a cycle. */
import type { ExperimentInput } from "../../experiments/index.js";
import { toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Findings, type StudySeries, byReference, check, exact, inPaper } from "../study.js";

/** Times are in ns. Each routing word that is swallowed is one more flit ahead of the data. */
const DESIGNS = [
  { name: "general", matching: "general", clock: 14, swallows: 1, first: 84, whole: 182 },
  { name: "fixed wave", matching: "wave", clock: 5.2, swallows: 1, first: 31.2, whole: 67.6 },
  {
    name: "fixed parallel",
    matching: "parallel",
    clock: 4.3,
    swallows: 1,
    first: 25.8,
    whole: 55.9,
  },
  {
    name: "pipelined fixed",
    matching: "parallel",
    clock: 2.7,
    swallows: 2,
    first: 18.9,
    whole: 35.1,
  },
  {
    name: "pipelined dynamic",
    matching: "dynamic",
    clock: 2.7,
    swallows: 2,
    first: 18.9,
    whole: 35.1,
  },
] as const;
const DATA_WORDS = 8;
const CYCLE_SHORT =
  "The published 35.1 ns is a cycle short: eight words cannot arrive in cycles 7 to 13.";

export const TWO_STAGES: ExperimentInput = {
  network: {
    name: "two-stages",
    links: [
      [0, 1],
      [0, 1],
    ],
    terminals: [0, 1].map((router) => ({ router, latency: 1 })),
  },
  program: {
    name: "either-link.rasm",
    source: [
      "; Cross by either of the two links.",
      ".extension adaptive",
      "        CMP  R1, #router",
      "        BEQ  here",
      "        ALT  0",
      "        OUT  1",
      "here:   OUT  local",
      "",
    ].join("\n"),
  },
  queues: "circuit",
  routingDelay: 1,
  traffic: { packets: [{ cycle: 0, source: 0, destination: 1 }] },
};

export function* latencyFindings(lab: Lab): Findings {
  const rows: (string | number)[][] = [];
  const series: StudySeries[] = [];
  for (const { name, matching, clock, swallows, first, whole } of DESIGNS) {
    const cycles: number[] = [];
    for (let words = DATA_WORDS; words >= 1; words--) {
      const experiment = { ...TWO_STAGES, matching, packetFlits: swallows + words };
      const { meanLatency } = yield* lab.run(`latency-${name.replace(" ", "-")}`, experiment);
      cycles.unshift(meanLatency ?? NaN);
    }
    const times = cycles.map((count) => toDigits(count * clock, 6));
    const isShort = swallows === 2;
    yield exact(`First word, ${name} (ns)`, first, times[0], inPaper("Table 3.1"));
    yield check(`Whole message, ${name} (ns)`, {
      expected: whole,
      measured: times[DATA_WORDS - 1],
      origin: inPaper("Table 3.1"),
      cause: isShort ? CYCLE_SHORT : undefined,
    });
    if (isShort)
      yield check(`Whole message, ${name}, with the cycle that Table 3.1 lacks (ns)`, {
        expected: toDigits(whole + clock, 6),
        measured: times[DATA_WORDS - 1],
        origin: byReference("hand calculation"),
      });
    rows.push([name, clock, cycles[0], times[0], first, cycles[7], times[7], whole]);
    if (matching === "dynamic") continue;
    const group = isShort ? "pipelined fixed or dynamic" : name;
    series.push(
      { label: group, kind: "joined runs", group, points: times.map((ns, at) => [at + 1, ns]) },
      {
        label: `${group}, Table 3.1`,
        kind: "published",
        group,
        points: [
          [1, first],
          [DATA_WORDS, whole],
        ],
      },
    );
  }
  yield {
    title: "A message of eight words through two stages",
    columns: [
      ...["Allocator", "Clock, ns"],
      ...["First word, cycles", "ns", "Published"],
      ...["Whole, cycles", "ns", "Published"],
    ],
    rows,
    notes: [
      "The clock periods are the thesis's. Two stages, and one routing word or two when pipelined, are our reading of its examples.",
    ],
  };
  yield {
    name: "latency",
    title: "When each word of a message arrives, by allocator",
    x: { label: "Data word", range: [0, 9], ticks: [1, 2, 3, 4, 5, 6, 7, 8] },
    y: { label: "Arrival (ns)" },
    series,
    notes: ["Simulated cycles through two stages, times the thesis's clock periods."],
  };
}
