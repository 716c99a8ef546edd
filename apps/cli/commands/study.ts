import type { Command } from "commander";
import { listCatalogue } from "../../../commands/index.js";
import { numberOrText } from "../../../reports/index.js";
import {
  STUDIES,
  type StudyResult,
  agreementOf,
  findStudy,
  isUnexpectedMiss,
  study,
} from "../../../studies/index.js";
import { InputError, aligned } from "../../../support/index.js";
import { jobsOf } from "../flags/jobs.js";
import { makeFolder } from "../host/output-files.js";
import { ProgressLine } from "../host/progress.js";
import { EXIT, print, printJson } from "../host/terminal.js";
import { writeStudies, writeStudy } from "../studies/files.js";
import { runStudies } from "../studies/pool.js";
import { agreementReport, studyReport } from "../studies/text.js";

interface StudyFlags {
  readonly all?: boolean;
  readonly jobs?: unknown;
  readonly out?: string;
  readonly json?: boolean;
}

export function addStudy(program: Command, exit: (code: number) => void): Command {
  return program
    .command("study [names...]")
    .description("Compare a paper's results with ours; with no name, list them")
    .option("--all", "Run every study, which takes some minutes")
    .option("--jobs <n>", "Studies to run at once (default: one for each core)", numberOrText)
    .option("--out <folder>", "Write figures, one HTML report, and each experiment there")
    .action(async (given: string[], flags: StudyFlags) => {
      const { all, out, json } = flags;
      if (all && given.length > 0)
        throw new InputError("--all runs every study, so give it no name");
      if (!all && given.length === 0) {
        if (out === undefined) return listStudies(json);
        throw new InputError("--out needs a study's name, or --all; flitwork study lists them");
      }
      const names = all
        ? listCatalogue(STUDIES).studies.map(({ name }) => name)
        : [...new Set(given)];
      names.forEach(findStudy);
      const jobs = jobsOf(flags.jobs);
      if (out !== undefined) makeFolder(out);
      const results =
        given.length === 1 ? [runOne(names[0], flags)] : await runMany(names, jobs, flags);
      exit(results.some(({ checks }) => checks.some(isUnexpectedMiss)) ? EXIT.fault : EXIT.done);
    });
}

function runOne(name: string, { json, out }: StudyFlags): StudyResult {
  const progress = new ProgressLine();
  const result = study(name, {
    onProgress: ({ stage, done, total }) => progress.show(stage, done, total),
  });
  progress.clear();
  if (json) printJson(result);
  else print(studyReport(result));
  const written = out === undefined ? [] : writeStudy(result, out);
  if (!json && written.length > 0) print(["", ...written]);
  return result;
}

async function runMany(
  names: string[],
  jobs: number,
  { json, out }: StudyFlags,
): Promise<StudyResult[]> {
  const results = await runStudies(names, jobs);
  const passed = results.every((result) => result.passed);
  const agreement = agreementOf(results.flatMap(({ checks }) => checks));
  if (json) printJson({ passed, agreement, studies: results });
  else print(agreementReport(results));
  const written = out === undefined ? [] : writeStudies(results, out);
  if (!json && written.length > 0) print(["", ...written]);
  return results;
}

function listStudies(json = false): void {
  const { studies } = listCatalogue(STUDIES);
  if (json) printJson({ studies });
  else
    print([
      ...aligned(studies.map(({ name, summary }) => [name, summary])),
      "",
      "Run one with: flitwork study NAME",
      "Or all, into one report: flitwork study --all --out FOLDER",
    ]);
}
