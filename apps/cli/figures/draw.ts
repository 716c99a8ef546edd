/** Loads the second bundle, and draws with it. */
import { createRequire } from "node:module";
import type { RunResult, SweepResult } from "../../../experiments/index.js";
import { figureSources } from "../../../reports/index.js";
import type { StudyResult } from "../../../studies/index.js";
import { InputError, quote } from "../../../support/index.js";
import { installation } from "../startup/installation.js";
import type * as Drawing from "./drawing-bundle.js";

export type NamedText = readonly [name: string, text: string];

const load = (): typeof Drawing =>
  createRequire(installation.bundle)(installation.figures) as typeof Drawing;

export function checkReportFlag(path: string | undefined): void {
  if (path === undefined || !/^-?$|\.(?:svg|pdf|png|csv|json|ya?ml)$/i.test(path)) return;
  throw new InputError(
    `--report: found ${quote(path)}, but a report is an HTML file; use a name such as report.html`,
  );
}

/** `summary` is the run as a terminal shows it. */
export function drawRun(result: RunResult, summary: readonly string[]): string {
  const { runPage, newDocument } = load();
  return runPage(result, summary, { document: newDocument(), figureSources });
}

function listFiles({ figures, page }: ReturnType<typeof Drawing.studyFigures>): NamedText[] {
  return [
    ...figures.map(({ name, svg }): NamedText => [`${name}.svg`, svg]),
    ["report.html", page],
  ];
}

export function drawSweep(result: SweepResult, isBare: boolean): NamedText[] {
  const { sweepFigures, newDocument } = load();
  return listFiles(sweepFigures(result, { document: newDocument(), figureSources }, isBare));
}

export function drawStudy(result: StudyResult): NamedText[] {
  const { studyFigures, newDocument } = load();
  return listFiles(studyFigures(result, newDocument()));
}

export function drawStudies(results: readonly StudyResult[]): string {
  const { studiesPage, newDocument } = load();
  return studiesPage(results, newDocument());
}
