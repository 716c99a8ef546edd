/** Table III: the cycles that the parallel DTable takes to decide. */
import { type SchedulerCircuit, decisionCycles } from "../../analysis/index.js";
import type { Lab } from "../lab.js";
import { type Findings, type StudySeries, check, inPaper } from "../study.js";
import { CROSSBAR, departures } from "./bench.js";

const TABLE_III = [
  { entries: 32, parallel: 4, cycles: [6, 13] },
  { entries: 64, parallel: 8, cycles: [7, 14] },
  { entries: 128, parallel: 16, cycles: [8, 15] },
  { entries: 256, parallel: 32, cycles: [9, 16] },
  { entries: 512, parallel: 64, cycles: [10, 17] },
  { entries: 1024, parallel: 128, cycles: [11, 18] },
];

export function decisionRange(circuit: SchedulerCircuit): [least: number, most: number] {
  const entries = circuit.kind === "table" ? circuit.entries : 1;
  return [decisionCycles(circuit, 1), decisionCycles(circuit, entries)];
}

export function* timingFindings(lab: Lab): Findings {
  const measured: number[][] = [];
  for (const { entries, parallel } of TABLE_III) {
    // Packets of one flit leave as fast as decisions are made. B's next entry is the very next; A's is a whole table away.
    const packets = [1, 1, 0, 0].map((flow) => ({
      cycle: flow ? 0 : 100,
      source: flow,
      destination: 3,
      flits: 1,
      flow,
    }));
    const rows = yield* departures(lab, `decisions-${entries}`, {
      ...CROSSBAR,
      scheduler: "dtable",
      schedulerTable: `0,2,1*${entries - 2}`,
      decisionTime: `parallel=${parallel}`,
      traffic: { packets },
    });
    measured.push([rows[1].cycle - rows[0].cycle, rows[3].cycle - rows[2].cycle]);
  }
  const ranges = TABLE_III.map((row) => decisionRange({ kind: "table", ...row }));
  const series: StudySeries[] = [];
  for (const [end, group] of ["fewest", "most"].entries()) {
    for (const [at, { entries, parallel, cycles }] of TABLE_III.entries())
      yield check(`DTable of ${entries} entries, ${parallel} at once: ${group} cycles`, {
        expected: cycles[end],
        measured: measured[at][end],
        origin: inPaper("Table III"),
      });
    const pointsOf = (values: readonly (readonly number[])[]): StudySeries["points"] =>
      TABLE_III.map(({ entries }, at) => [entries, values[at][end]] as const);
    series.push(
      { label: `${group}, formula`, kind: "model", group, points: pointsOf(ranges) },
      { label: `${group}, runs`, kind: "runs", group, points: pointsOf(measured) },
      {
        label: `${group}, Table III`,
        kind: "published",
        group,
        points: pointsOf(TABLE_III.map(({ cycles }) => cycles)),
      },
    );
  }
  yield {
    name: "decision-time",
    title: "Cycles that DTable takes to pick a packet",
    x: {
      label: "Entries in the table",
      isLogarithmic: true,
      ticks: TABLE_III.map(({ entries }) => entries),
    },
    y: { label: "Cycles" },
    series,
    notes: [
      "An eighth of the table is read in a cycle, as in Table III; the paper's text says a sixteenth.",
      "A run is charged by the formula, for the entries that its scheduler really examines. Its marker lies under the paper's.",
    ],
  };
}
