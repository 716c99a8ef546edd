import { join } from "node:path";
import type { Command } from "commander";
import {
  type StudyResult,
  type StudyTable,
  checkCells,
  list,
  missLines,
  printExperiment,
  study,
  tableCells,
} from "../../../experiments/index.js";
import { InputError, aligned, counted } from "../../../support/index.js";
import { makeFolder } from "../output-files.js";
import { ProgressLine } from "../progress.js";
import { drawStudy } from "../reports/draw.js";
import { writeSealed } from "../reports/folder.js";
import { EXIT, print, printJson } from "../terminal.js";

export function addStudy(program: Command, exit: (code: number) => void): Command {
  return program
    .command("study [name]")
    .description("Reproduce a published result beside ours; with no name, list them")
    .option("--out <folder>", "Write its figures, a report, and each of its experiments there")
    .action((name: string | undefined, { json, out }: { json?: boolean; out?: string }) => {
      if (name === undefined && out !== undefined)
        throw new InputError("--out needs a study's name; flitwork study lists them");
      if (name === undefined) return listStudies(json);
      if (out !== undefined && list().studies.some((each) => each.name === name)) makeFolder(out);
      const progress = new ProgressLine();
      const result = study(name, {
        onProgress: ({ stage, done, total }) => progress.show(stage, done, total),
      });
      progress.clear();
      if (json) printJson(result);
      else print(studyReport(result));
      const written = out === undefined ? [] : write(result, out);
      if (!json && written.length > 0) print(["", ...written]);
      exit(result.passed ? EXIT.done : EXIT.fault);
    });
}

/** Returns what to say of it. */
function write(result: StudyResult, out: string): string[] {
  const figures = drawStudy(result);
  const experiments = result.experiments.map(
    ({ name, experiment }) => [`${name}.yaml`, printExperiment(experiment, "yaml")] as const,
  );
  const folder = join(out, "experiments");
  writeSealed(out, figures);
  if (experiments.length > 0) writeSealed(makeFolder(folder), experiments);
  return [
    ...figures.map(([name]) => `Wrote ${join(out, name)}`),
    ...(experiments.length > 0
      ? [
          `Wrote ${counted(experiments.length, "experiment")} in ${folder}, to change and give to flitwork run`,
        ]
      : []),
  ];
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

function tableLines(table: StudyTable): string[] {
  const { title, columns, rows, notes } = table;
  const numeric = [...columns.keys()].filter((at) =>
    rows.some((row) => typeof row[at] === "number"),
  );
  return [
    "",
    title,
    ...aligned([columns, ...tableCells(table)], numeric).map((line) => `  ${line}`),
    ...notes,
  ];
}

function studyReport({ name, summary, source, checks, tables }: StudyResult): string[] {
  return [
    `${name}: ${summary}`,
    source,
    ...tables.flatMap(tableLines),
    "",
    ...aligned(checkCells(checks), [1, 2, 3]),
    "",
    ...missLines(checks),
  ];
}
