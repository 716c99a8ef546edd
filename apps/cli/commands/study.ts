import type { Command } from "commander";
import { type StudyResult, type StudyTable, list, study } from "../../../experiments/index.js";
import { aligned } from "../../../support/index.js";
import { ProgressLine } from "../progress.js";
import { EXIT, print, printJson } from "../terminal.js";

export function addStudy(program: Command, exit: (code: number) => void): Command {
  return program
    .command("study [name]")
    .description("Reproduce a published result beside ours; with no name, list them")
    .action((name: string | undefined, { json }: { json?: boolean }) => {
      if (name === undefined) return listStudies(json);
      const progress = new ProgressLine();
      const result = study(name, {
        onProgress: ({ stage, done, total }) => progress.show(stage, done, total),
      });
      progress.clear();
      if (json) printJson(result);
      else print(studyReport(result));
      exit(result.passed ? EXIT.done : EXIT.fault);
    });
}

function listStudies(json = false): void {
  const { studies } = list();
  if (json) printJson({ studies });
  else
    print([
      ...aligned(studies.map(({ name, summary }) => [name, summary])),
      "",
      "Run one with: flitwork study NAME",
    ]);
}

/** A column of numbers is aligned to the right, with as many decimals as its longest has. */
function tableLines({ title, columns, rows, notes }: StudyTable): string[] {
  const numeric = [...columns.keys()].filter((at) =>
    rows.some((row) => typeof row[at] === "number"),
  );
  const decimals = columns.map((_, at) =>
    rows.reduce((most, row) => Math.max(most, String(row[at]).split(".")[1]?.length ?? 0), 0),
  );
  const cells = rows.map((row) =>
    row.map((cell, at) => (typeof cell === "number" ? cell.toFixed(decimals[at]) : cell)),
  );
  return ["", title, ...aligned([columns, ...cells], numeric).map((line) => `  ${line}`), ...notes];
}

function studyReport({ name, summary, source, checks, tables }: StudyResult): string[] {
  const misses = checks.filter(({ pass }) => !pass).length;
  const rows = checks.map(({ name, expected, measured, tolerance, origin, pass }) => [
    name,
    ...[expected, measured, tolerance].map((figure) => String(Number(figure.toPrecision(5)))),
    pass ? "pass" : "MISS",
    origin,
  ]);
  return [
    `${name}: ${summary}`,
    source,
    ...tables.flatMap(tableLines),
    "",
    ...aligned([["Check", "Expected", "Measured", "Tolerance", "", "Origin"], ...rows], [1, 2, 3]),
    "",
    misses === 0
      ? `All ${checks.length} checks pass.`
      : `${misses} of the ${checks.length} checks miss.`,
  ];
}
