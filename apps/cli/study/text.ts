/** Studies as a terminal shows them. */
import {
  type StudyResult,
  type StudyTable,
  agreementCells,
  checkCells,
  missLines,
  tableCells,
} from "../../../studies/index.js";
import { aligned } from "../../../support/index.js";

function tableLines(table: StudyTable): string[] {
  const { title, columns, rows, notes } = table;
  const numeric = [...columns.keys()].filter((at) =>
    rows.some((row) => typeof row[at] === "number"),
  );
  const lines = aligned([columns, ...tableCells(table)], numeric);
  return ["", title, ...lines.map((line) => `  ${line}`), ...notes];
}

export function studyReport({ name, summary, source, checks, tables }: StudyResult): string[] {
  return [
    `${name}: ${summary}`,
    source,
    ...tables.flatMap(tableLines),
    "",
    ...aligned(checkCells(checks), [1, 2, 3]),
    "",
    ...aligned(agreementCells([{ name, checks }]), [1, 2, 3]),
    ...missLines(checks).flatMap((line) => ["", line]),
  ];
}

export function agreementReport(results: readonly StudyResult[]): string[] {
  const misses = results.filter(({ passed }) => !passed);
  return [
    ...aligned(agreementCells(results), [1, 2, 3]),
    ...misses.flatMap(({ name, checks }) => [
      "",
      `${name}:`,
      ...missLines(checks).map((line) => `  ${line}`),
    ]),
  ];
}
