/** The order in which backlogged classes are served, their shares, and how long one waits. */
import type { DepartureRow } from "../../network/index.js";
import { maximum, sum, toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Findings, type StudySeries, byReference, check, claim, inPaper } from "../study.js";
import { CONFIGURATIONS, CROSSBAR, type Label, backlogged, departures } from "./bench.js";

const origin = byReference("reference simulation");

const EXPECTED: Record<Label, { order: string; shares: number[]; gap: number }> = {
  "DRR-CA": { order: "10A B C 11A B", shares: [0.5, 0.25, 0.25], gap: 72 },
  DTable: { order: "5A B 5A C 6A 2B", shares: [0.5, 0.25, 0.25], gap: 40 },
  "SCFQ-CA": { order: "6A B 4A C 3A B 7A B", shares: [0.5, 0.25, 0.25], gap: 52 },
  "Advanced Switching": { order: "A B A C", shares: [0.1875, 0.3125, 0.5], gap: 32 },
  InfiniBand: { order: "6A 2B 6A C", shares: [0.5, 0.2778, 0.2222], gap: 40 },
};
const LABELS = Object.keys(EXPECTED) as Label[];
const DUE = [0.5, 0.25, 0.25];
/** A run ends in the middle of a round. */
const SHARE_ERROR = 0.002;
const DRAWN_CYCLES = 512;

/** How far A is ahead of half the link, at the end of each packet. */
function traceLead(rows: readonly DepartureRow[]): [number, number][] {
  const points: [number, number][] = [[0, 0]];
  let [sent, lead] = [0, 0];
  for (const row of rows) {
    if ((sent += row.flits) > DRAWN_CYCLES) break;
    points.push([sent, (lead += (row.class === 0 ? row.flits : -row.flits) / 2)]);
  }
  return points;
}

export function* shareFindings(lab: Lab, packets: number): Findings {
  const series: StudySeries[] = [];
  for (const label of LABELS) {
    const { order, shares, gap } = EXPECTED[label];
    const configuration = CONFIGURATIONS[label];
    // Packets average 16 flits where each class sends as often as its entries come, and under 10 otherwise.
    const cycles = packets * (label === "Advanced Switching" ? 16 : 10) + 100;
    const experiment = { ...CROSSBAR, ...configuration, traffic: { flows: backlogged(3) }, cycles };
    const rows = (yield* departures(lab, `shares-${configuration.scheduler}`, experiment)).slice(
      0,
      packets,
    );
    const wanted = order.replace(/(\d*)(\w) ?/g, (_, times: string, name: string) =>
      name.repeat(Number(times || 1)),
    );
    const begins = rows
      .slice(0, wanted.length)
      .map((row) => "ABC"[row.class])
      .join("");
    const total = rows.length === packets ? sum(rows.map(({ flits }) => flits)) : NaN;
    const starts = rows.filter((row) => row.class === 0);
    const waits = starts
      .slice(1)
      .map(({ cycle }, at) => cycle - starts[at].cycle - starts[at].flits);
    const shareOf = (vcClass: number): number =>
      toDigits(sum(rows.map((row) => (row.class === vcClass ? row.flits : 0))) / total, 4);
    const isFair = label !== "Advanced Switching" && label !== "InfiniBand";
    yield check(`${label}: the furthest that a share is from 2:1:1, with packets of three sizes`, {
      relation: isFair ? "equal" : "above",
      expected: 0,
      measured: Math.max(...DUE.map((due, vcClass) => Math.abs(shareOf(vcClass) - due))),
      tolerance: SHARE_ERROR,
      origin: inPaper("Sections I to V, in words"),
    });
    yield claim(
      `${label}: the order begins ${order}${begins === wanted ? "" : `, not ${begins}`}`,
      begins === wanted,
      origin,
    );
    for (const [vcClass, expected] of shares.entries())
      yield check(`${label}: share of ${"ABC"[vcClass]}`, {
        expected,
        measured: shareOf(vcClass),
        tolerance: SHARE_ERROR,
        origin,
      });
    yield check(`${label}: longest gap between packets of A (flits)`, {
      expected: gap,
      measured: maximum(waits, 0),
      origin,
    });
    if (isFair) series.push({ label, kind: "joined runs", points: traceLead(rows) });
  }
  yield {
    name: "service",
    title: "How evenly class A gets its half of the link",
    x: { label: "Flits sent on the link" },
    y: { label: "Flits by which A is ahead of its half" },
    series,
    notes: [
      "A, B and C are backlogged with packets of 6, 20 and 32 flits, and are due 2:1:1. A marker is the end of a packet.",
    ],
  };
}

/** The same flows, over four to six links of a mesh. */
export function* meshShares(lab: Lab): Findings {
  const mesh = {
    network: "mesh:k=4",
    program: "mesh-by-flow",
    traffic: { flows: backlogged(15) },
    warmup: 2000,
    cycles: 20_000,
  };
  const plain = {
    scheduler: "none",
    switching: "cut-through",
    routingDelay: 1,
    vcs: 12,
    bufferFlits: 82,
  } as const;
  const rows: string[][] = [];
  for (const [label, configuration] of Object.entries({ ...CONFIGURATIONS, None: plain })) {
    const { flows = [] } = yield* lab.run(`mesh-${configuration.scheduler}`, {
      ...mesh,
      ...configuration,
    });
    rows.push([label, ...flows.map(({ acceptedLoad }) => acceptedLoad.toFixed(3))]);
  }
  yield {
    title: "Flits per cycle that each class gets across a 4 × 4 mesh",
    columns: ["Scheduler", "A", "B", "C"],
    rows,
    notes: [
      "A, B and C start at routers 0, 1 and 2, and all go to router 15. The paper has no network results.",
    ],
  };
}
