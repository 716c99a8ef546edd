import { listCatalogue } from "../../../../commands/list.js";
import {
  STUDIES,
  countAgreement,
  findStudy,
  isUnexpectedMiss,
  study,
} from "../../../../studies/index.js";
import { InputError, aligned } from "../../../../support/index.js";
import { checkJobs } from "../../flags/jobs.js";
import { type Flags, numeric } from "../../flags/table.js";
import { makeFolder } from "../../host/output-files.js";
import { withProgress } from "../../host/progress.js";
import { EXIT, print } from "../../host/terminal.js";
import { writeStudies, writeStudy } from "../../study/files.js";
import { runStudies } from "../../study/pool.js";
import { agreementReport, studyReport } from "../../study/text.js";
import { defineCommand, showResult } from "../../subcommand.js";

const studyNames = (): string[] => STUDIES.map(({ name }) => name);

export const STUDY_COMMAND = defineCommand({
  name: "study",
  arguments: "[names...]",
  values: studyNames,
  group: "papers",
  summary: "Compare a paper's results with ours; with no name, list them",
  examples: ["study", "study collinear-matrix-array"],
  flags: () => ({
    "--all": "Run every study, which takes some minutes",
    "--jobs <n>": numeric("Studies to run at once (default: one for each core)"),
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
    const jobs = checkJobs(flags.jobs);
    if (out !== undefined) makeFolder(out);
    const isOne = given.length === 1;
    const results = isOne
      ? [withProgress(({ onProgress }) => study(names[0], { onProgress }))]
      : await runStudies(names, jobs);
    const checks = results.flatMap((result) => result.checks);
    const passed = results.every((result) => result.passed);
    if (isOne) showResult(flags, results[0], studyReport);
    else
      showResult(flags, { passed, agreement: countAgreement(checks), studies: results }, () =>
        agreementReport(results),
      );
    if (out !== undefined) {
      const written = isOne ? writeStudy(results[0], out) : writeStudies(results, out);
      if (!flags.json) print(["", ...written]);
    }
    return checks.some(isUnexpectedMiss) ? EXIT.fault : EXIT.done;
  },
});

function listStudies(flags: Flags): number {
  const { studies } = listCatalogue(STUDIES);
  return showResult(flags, { studies }, () => [
    ...aligned(studies.map(({ name, summary }) => [name, summary])),
    "",
    "Run one with: flitwork study NAME",
    "Or all, into one report: flitwork study --all --out FOLDER",
  ]);
}
