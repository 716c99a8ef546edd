/** What `study --out` writes. Each function returns what to say of it. */
import { join } from "node:path";
import { printExperiment } from "../../../experiments/index.js";
import type { StudyResult } from "../../../studies/index.js";
import { counted } from "../../../support/index.js";
import { drawStudies, drawStudy } from "../figures/draw.js";
import { writeWithDigests } from "../figures/folder.js";
import { makeFolder } from "../host/output-files.js";

export function writeStudy(result: StudyResult, out: string): string[] {
  const figures = drawStudy(result);
  const experiments = result.experiments.map(
    ({ name, experiment }) => [`${name}.yaml`, printExperiment(experiment, "yaml")] as const,
  );
  const folder = join(out, "experiments");
  writeWithDigests(out, figures);
  if (experiments.length > 0) writeWithDigests(makeFolder(folder), experiments);
  return [
    ...figures.map(([name]) => `Wrote ${join(out, name)}`),
    ...(experiments.length > 0
      ? [
          `Wrote ${counted(experiments.length, "experiment")} in ${folder}, to change and give to flitwork run`,
        ]
      : []),
  ];
}

export function writeStudies(results: readonly StudyResult[], out: string): string[] {
  for (const result of results) writeStudy(result, makeFolder(join(out, result.name)));
  writeWithDigests(out, [["report.html", drawStudies(results)]]);
  return [
    `Wrote ${join(out, "report.html")}, and a folder of figures and experiments for each study`,
  ];
}
