/** What a sweep leaves in its folder, besides its points. */
import { join } from "node:path";
import { type SweepResult, curveTable, sweepTable } from "../../../experiments/index.js";
import { csvLine } from "../../../support/index.js";
import { type NamedText, drawSweep } from "../figures/draw.js";
import { replaceFigures, setAside, tidying } from "../figures/folder.js";
import { isFile, readPiece } from "../host/files.js";
import { withLock } from "../host/lock.js";
import { jsonText } from "../host/terminal.js";

/** Details are bulky, so only the saved points and the figures have them. */
export function withoutDetails(result: SweepResult): SweepResult {
  return { ...result, points: result.points.map((point) => ({ ...point, details: undefined })) };
}

const OPENINGS = {
  "points.csv": /^(?:curve,network,program,|\s*$)/,
  "curves.csv": /^(?:curve,offeredLoad,|\s*$)/,
  "sweep.json": /^\{\s*"format": "flitwork-sweep"/,
};

/** A user's own file may have one of these names. */
function setAsideUserFiles(folder: string): void {
  for (const [name, opening] of Object.entries(OPENINGS)) {
    const path = join(folder, name);
    if (isFile(path) && !opening.test(new TextDecoder().decode(readPiece(path, 0))))
      setAside(folder, name);
  }
}

/** Returns the paths of the files written. */
export async function writeOutputs(
  folder: string,
  result: SweepResult,
  isBare: boolean,
): Promise<string[]> {
  const data: NamedText[] = [
    ["points.csv", sweepTable(result).map(csvLine).join("")],
    ["curves.csv", curveTable(result).map(csvLine).join("")],
    ["sweep.json", jsonText(withoutDetails(result))],
  ];
  let figures: NamedText[] = [];
  try {
    figures = drawSweep(result, isBare);
  } finally {
    // The numbers are written even if they cannot be drawn.
    await withLock(join(folder, ".writing"), () => {
      tidying(folder, () => setAsideUserFiles(folder));
      replaceFigures(folder, figures, data);
    });
  }
  return [...data, ...figures].map(([name]) => join(folder, name));
}
