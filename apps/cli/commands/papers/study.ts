import { listCatalogue } from "../../../../commands/index.js";
import { numberOrText } from "../../../../reports/index.js";
import {
  STUDIES,
  type StudyResult,
  agreementOf,
  findStudy,
  isUnexpectedMiss,
  study,
} from "../../../../studies/index.js";
import { InputError, aligned } from "../../../../support/index.js";
import { jobsOf } from "../../flags/jobs.js";
import type { Flags } from "../../flags/table.js";
import { makeFolder } from "../../host/output-files.js";
import { withProgress } from "../../host/progress.js";
import { EXIT, print, printJson } from "../../host/terminal.js";
import { writeStudies, writeStudy } from "../../studies/files.js";
import { runStudies } from "../../studies/pool.js";
import { agreementReport, studyReport } from "../../studies/text.js";
import { type Subcommand, showResult } from "../../subcommand.js";

interface StudyFlags extends Flags {
  readonly all?: boolean;
  readonly jobs?: unknown;
  readonly out?: string;
  readonly json?: boolean;
}

const studyNames = (): string[] => STUDIES.map(({ name }) => name);

export const STUDY_COMMAND: Subcommand<StudyFlags> = {
  name: "study",
  arguments: "[names...]",
  values: studyNames,
  group: "papers",
  summary: "Compare a paper's results with ours; with no name, list them",
  examples: ["study", "study collinear-matrix-array"],
  flags: () => ({
    "--all": "Run every study, which takes some minutes",
    "--jobs <n>": {
      help: "Studies to run at once (default: one for each core)",
      parse: numberOrText,
    },
    "--out <folder>": "Write figures, one HTML report, and each experiment there",
  }),
  async run(flags, ...given) {
    const { all, out } = flags;
    if (all && given.length > 0) throw new InputError("--all runs every study, so give it no name");
    if (!all && given.length === 0) {
      if (out === undefined) return listStudies(flags);
      throw new InputError("--out needs a study's name, or --all; flitwork study lists them");
    }
    const names = all ? studyNames() : [...new Set(given)];
    names.forEach(findStudy);
    const jobs = jobsOf(flags.jobs);
    if (out !== undefined) makeFolder(out);
    const results =
      given.length === 1 ? [runOne(names[0], flags)] : await runMany(names, jobs, flags);
    return results.some(({ checks }) => checks.some(isUnexpectedMiss)) ? EXIT.fault : EXIT.done;
  },
};

function runOne(name: string, { json, out }: StudyFlags): StudyResult {
  const result = withProgress((onProgress) => study(name, { onProgress }));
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

function listStudies(flags: Flags): number {
  const { studies } = listCatalogue(STUDIES);
  return showResult(flags, { studies }, () => [
    ...aligned(studies.map(({ name, summary }) => [name, summary])),
    "",
    "Run one with: flitwork study NAME",
    "Or all, into one report: flitwork study --all --out FOLDER",
  ]);
}
