/** What `study --out` writes. Each function returns the lines to print. */
import { join } from "node:path";
import { printExperiment } from "../../../experiments/index.js";
import type { StudyResult } from "../../../studies/index.js";
import { counted } from "../../../support/index.js";
import { drawStudies, drawStudy } from "../figures/draw.js";
import { writeWithDigests } from "../figures/folder.js";
import { makeFolder, wrote } from "../host/output-files.js";

export function writeStudy(result: StudyResult, out: string): string[] {
  const figures = drawStudy(result);
  const experiments = result.experiments.map(
    ({ name, experiment }) => [`${name}.yaml`, printExperiment(experiment, "yaml")] as const,
  );
  writeWithDigests(out, figures);
  const lines = wrote(figures.map(([name]) => join(out, name)));
  if (experiments.length === 0) return lines;
  const folder = makeFolder(join(out, "experiments"));
  writeWithDigests(folder, experiments);
  const count = counted(experiments.length, "experiment");
  return [...lines, `Wrote ${count} in ${folder}, to change and give to flitwork run`];
}

export function writeStudies(results: readonly StudyResult[], out: string): string[] {
  for (const result of results) writeStudy(result, makeFolder(join(out, result.name)));
  writeWithDigests(out, [["report.html", drawStudies(results)]]);
  return [
    `Wrote ${join(out, "report.html")}, and a folder of figures and experiments for each study`,
  ];
}
